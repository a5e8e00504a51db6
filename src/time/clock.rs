//! The present, as something that is handed in rather than looked up.

use std::sync::Arc;

use super::Timestamp;

/// What a computer knows that its wall clock can be held against.
pub trait Computer: Send + Sync {
    /// Milliseconds since it booted, sleep included. Setting the clock does not change this.
    fn uptime(&self) -> i64;
    /// Whether a time server is keeping its wall clock right.
    fn is_synchronised(&self) -> bool;
    /// A text that differs after each boot, on systems that have one.
    fn boot(&self) -> Option<String>;
}

/// Tells the time. `service` makes the real one; tests and the simulator make their own.
#[derive(Clone)]
pub struct Clock {
    read: Arc<dyn Fn() -> Timestamp + Send + Sync>,
    computer: Option<Arc<dyn Computer>>,
}

impl Clock {
    /// A made-up clock, which is right by definition.
    pub fn new(read: impl Fn() -> Timestamp + Send + Sync + 'static) -> Self {
        Self { read: Arc::new(read), computer: None }
    }

    /// Makes this a computer's wall clock, which may be wrong.
    pub fn on(self, computer: Arc<dyn Computer>) -> Self {
        Self { computer: Some(computer), ..self }
    }

    pub fn now(&self) -> Timestamp {
        (self.read)()
    }

    pub fn computer(&self) -> Option<&dyn Computer> {
        self.computer.as_deref()
    }
}

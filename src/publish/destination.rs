//! The two halves of a destination. One makes messages and never waits for a server; the other
//! sends them, on a thread of its own.

use super::Fault;
use super::schedule::Moment;
use crate::config::Secret;
use crate::store::outbox::Message;
use crate::weather::Snapshot;

/// Makes the messages that are due. It is called several times a second.
pub type Maker = Box<dyn FnMut(&Moment) -> Vec<Message> + Send>;

/// What became of a message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Sent,
    /// There was no need to ask the server.
    Skipped,
    /// A part was sent, and the rest takes another turn.
    #[cfg(any(feature = "mysql", feature = "postgres"))]
    Unfinished,
}

pub trait Sender: Send {
    fn send(&mut self, message: &Message, snapshot: &Snapshot) -> Result<Outcome, Fault>;

    /// Tries the settings, and says what was done.
    fn test(&mut self, snapshot: &Snapshot) -> Result<String, Fault>;

    /// Called every few seconds while there is nothing to send.
    fn idle(&mut self) {}

    /// What it owes apart from its messages.
    fn backlog(&self) -> u32 {
        0
    }
}

pub struct Destination {
    pub maker: Maker,
    pub sender: Box<dyn Sender>,
    /// To be struck out of whatever its server says.
    pub secrets: Vec<Secret>,
    /// What is wrong with the parts of it that are left out, such as one of several statements.
    pub flaws: Vec<String>,
    /// Each server and table of ours whose changes it needs noted.
    pub mirrors: Vec<(String, &'static str)>,
    /// Whether it tells the owner of alarms, and so goes on while the clock is in doubt.
    pub tells_of_alarms: bool,
}

impl Destination {
    pub fn new(
        maker: impl FnMut(&Moment) -> Vec<Message> + Send + 'static,
        sender: impl Sender + 'static,
        secrets: &[&Secret],
    ) -> Self {
        Self {
            maker: Box::new(maker),
            sender: Box::new(sender),
            secrets: secrets.iter().copied().cloned().collect(),
            flaws: Vec::new(),
            mirrors: Vec::new(),
            tells_of_alarms: false,
        }
    }
}

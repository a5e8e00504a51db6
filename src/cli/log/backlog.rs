//! Lines on their way to a reader that may be slow, or may never read.

use std::io::Write;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Bytes that may wait. Later lines are counted and dropped.
const LIMIT: usize = 256 << 10;
/// How long the program's end waits for the reader.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub struct Backlog(Arc<(Mutex<Lines>, Condvar)>);

#[derive(Default)]
struct Lines {
    text: String,
    dropped: u64,
    is_writing: bool,
}

impl Backlog {
    /// `None` if no thread can be started.
    pub fn start(mut out: impl Write + Send + 'static) -> Option<Self> {
        let backlog = Self(Arc::default());
        let own = backlog.clone();
        // With stderr closed or its disk full there is nowhere left to say so.
        let write = move || loop {
            let _ = out.write_all(own.take().as_bytes());
        };
        std::thread::Builder::new().name("log".into()).spawn(write).ok().map(|_| backlog)
    }

    pub fn push(&self, line: String) {
        let mut lines = self.lock();
        if lines.text.len() < LIMIT {
            lines.text.push_str(&line);
        } else {
            lines.dropped += 1;
        }
        self.0.1.notify_all();
    }

    pub fn flush(&self) {
        let is_busy = |lines: &mut Lines| lines.is_writing || !lines.text.is_empty();
        drop(self.0.1.wait_timeout_while(self.lock(), PATIENCE, is_busy));
    }

    /// Waits for something to write.
    fn take(&self) -> String {
        let mut lines = self.lock();
        lines.is_writing = false;
        self.0.1.notify_all();
        let waited = self.0.1.wait_while(lines, |lines| lines.text.is_empty());
        let writing = Lines { is_writing: true, ..Lines::default() };
        let Lines { text, dropped, .. } =
            std::mem::replace(&mut *waited.unwrap_or_else(PoisonError::into_inner), writing);
        if dropped == 0 {
            return text;
        }
        format!(
            "{text}warning: {dropped} lines are missing here, because nothing was reading the log\n"
        )
    }

    fn lock(&self) -> MutexGuard<'_, Lines> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[test]
fn a_pipe_that_nobody_reads_holds_nothing_up_and_the_loss_is_told() {
    use std::io::{BufRead, BufReader};
    let (reader, writer) = std::io::pipe().unwrap();
    let backlog = Backlog::start(writer).unwrap();
    (0..2000).for_each(|_| backlog.push(format!("{:999}\n", "")));
    let mut lines = BufReader::new(reader).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.ends_with("because nothing was reading the log")));
}

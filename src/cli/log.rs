//! Our own `tracing` events, as plain lines on stderr.

mod backlog;

use std::fmt::{Debug, Write as _};
use std::io::{self, IsTerminal, Write as _};

use backlog::Backlog;
use tracing::field::Field;
use tracing::{Event, Level, Metadata, Subscriber, span};

use crate::service::clock;
use crate::time::{Clock, Zone};

struct Log {
    most: Level,
    stamp: Option<(Clock, Zone)>,
    /// Set in a service, which must never wait for whatever reads its log.
    backlog: Option<Backlog>,
}

/// Dropped at the end, to let the last lines out.
pub struct Logging(Option<Backlog>);

impl Drop for Logging {
    fn drop(&mut self) {
        self.0.iter().for_each(Backlog::flush);
    }
}

/// Starts logging. A service's lines carry the time, unless the journal adds it.
/// `WEBTAG_LOG=debug` shows more, and `WEBTAG_LOG=warn` less.
pub fn start(service: bool) -> Logging {
    let most = std::env::var("WEBTAG_LOG").ok().and_then(|level| level.parse().ok());
    let journal = std::env::var_os("JOURNAL_STREAM").is_some() && !io::stderr().is_terminal();
    let stamp = (service && !journal).then(|| (clock::system(), Zone::system()));
    let backlog = service.then(|| Backlog::start(io::stderr())).flatten();
    if backlog.is_some() {
        // The usual hook writes straight to stderr.
        std::panic::set_hook(Box::new(|panic| {
            tracing::error!("{}: {panic}", std::thread::current().name().unwrap_or_default());
        }));
    }
    let log = Log { most: most.unwrap_or(Level::INFO), stamp, backlog: backlog.clone() };
    let _ = tracing::subscriber::set_global_default(log);
    Logging(backlog)
}

impl Subscriber for Log {
    // Libraries' events are left out: they may hold a URL or command with a password in it.
    fn enabled(&self, about: &Metadata) -> bool {
        about.is_event() && *about.level() <= self.most && about.target().starts_with("webtag")
    }

    fn event(&self, event: &Event) {
        let mut line = String::new();
        if let Some((clock, zone)) = &self.stamp {
            let _ = write!(line, "{} ", zone.local(clock.now().floor(1)));
        }
        line.push_str(match *event.metadata().level() {
            Level::ERROR => "error: ",
            Level::WARN => "warning: ",
            _ => "",
        });
        event.record(&mut |_: &Field, value: &dyn Debug| {
            let _ = write!(line, "{value:?}");
        });
        // Text from a file or a station must not drive the terminal.
        line.retain(|letter| !letter.is_control() || letter == '\n' || letter == '\t');
        line.push('\n');
        match &self.backlog {
            Some(backlog) => backlog.push(line),
            // With stderr closed or its disk full there is nowhere left to say so.
            None => drop(io::stderr().write_all(line.as_bytes())),
        }
    }

    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

//! Sends the files that have changed, to any kind of host.

use std::fs::File;
use std::io::{self, Cursor};
use std::path::Path;

use super::host::{self, Host};
use super::ledger::{self, Known, Ledger};
use super::rules::{Files, within};
use crate::config::{Cadence, Secret};
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::schedule::Moment;
use crate::publish::{Fault, net};
use crate::site::{Kind, Output};
use crate::store::outbox::{Keep, Message};
use crate::time::DAY;
use crate::weather::Snapshot;

/// Seconds for which an end-of-day file is owed.
const OWED_FOR: i64 = 90 * DAY;

pub type Open = Box<dyn Fn() -> Result<Box<dyn Host>, Fault> + Send>;

pub fn destination(rules: &Files, open: Open, ledger: Ledger, secrets: &[&Secret]) -> Destination {
    let uploader = Uploader { rules: rules.clone(), open, host: None, ledger };
    let rules = rules.clone();
    let maker = move |moment: &Moment| {
        let expires = moment.snapshot.now.plus(OWED_FOR);
        let passes = moment.passes.iter();
        let files = passes.flat_map(|(cadence, files)| files.iter().map(move |it| (*cadence, it)));
        files
            .filter_map(|(cadence, it)| Some(message(&rules, cadence, it)?.until(expires)))
            .collect()
    };
    Destination::new(maker, uploader, secrets)
}

/// A message names a file without holding it, so that its newest version is the one that is sent.
fn message(rules: &Files, cadence: Cadence, file: &Output) -> Option<Message> {
    let (scheduled, extras) = match cadence {
        Cadence::Realtime => (rules.realtime, rules.realtime_extras),
        _ => (rules.interval, rules.interval_extras),
    };
    let stem = file.remote.rsplit_once('.').map_or(&*file.remote, |(stem, _)| stem);
    let path = match file.kind {
        Kind::Web if scheduled && !rules.withheld.contains(&stem.to_ascii_lowercase()) => {
            within(&rules.folder, &file.remote)
        }
        Kind::Report => within(rules.reports.as_ref()?, &file.remote),
        Kind::Extra if extras => file.remote.clone(),
        _ => return None,
    };
    let keep = if cadence == Cadence::EndOfDay { Keep::Owed } else { Keep::Passing };
    Some(Message::new(keep, path, file.local.to_string_lossy()))
}

struct Uploader {
    rules: Files,
    open: Open,
    host: Option<Box<dyn Host>>,
    ledger: Ledger,
}

impl Sender for Uploader {
    fn send(&mut self, message: &Message, _: &Snapshot) -> Result<Outcome, Fault> {
        let (local, path) = (Path::new(&message.body), message.subject.as_str());
        if path.contains(char::is_control) {
            return Err(Fault::refused("the name has a line break or control character in it"));
        }
        let unreadable = |cause| Fault::refused(format_args!("{}: {cause}", local.display()));
        // Pages are replaced by renaming, so what is open stays whole however long it takes.
        let mut file = match File::open(local) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(Outcome::Skipped),
            opened => opened.map_err(unreadable)?,
        };
        let (digest, length) = ledger::digest(&mut file).map_err(unreadable)?;
        let known = self.ledger.compare(path, digest);
        if known == Known::Same {
            return Ok(Outcome::Skipped);
        }
        net::reusing(&mut self.host, &self.open, |host| {
            // The server may have been emptied, or used by another program, since the last run.
            if known == Known::SameLastRun && host.size(path)? == Some(length) {
                return Ok(());
            }
            self.ledger.sending(path);
            host::put(host.as_mut(), &self.rules, &mut file, path)
        })?;
        self.ledger.sent(path, digest);
        Ok(Outcome::Sent)
    }

    fn test(&mut self, _: &Snapshot) -> Result<String, Fault> {
        let (rules, mut host) = (&self.rules, (self.open)()?);
        let site = Some(&rules.folder).filter(|_| rules.realtime || rules.interval);
        let mut done = "connected".to_owned();
        for folder in site.into_iter().chain(&rules.reports) {
            let path = within(folder, "webtag-test.txt");
            host::put(host.as_mut(), rules, &mut Cursor::new("A test by webtag.\n"), &path)
                .and_then(|()| host.remove(&path))
                .map_err(|fault| fault.during(&path))?;
            done += &format!(", wrote and removed {path}");
        }
        Ok(done)
    }
}

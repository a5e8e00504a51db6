//! DMPAFT: fetching the records that the logger made while nobody was reading.

use std::time::Duration;

use super::archive;
use super::console::{ACK, Attempt, Console, ESCAPE, NAK, TRIES};
use super::crc;
use super::dial::Dial;
use super::setup::Hardware;
use crate::error::Result;
use crate::station::outlet::Outlet;
use crate::time::Timestamp;
use crate::weather::Reading;

/// A sequence number, five records and four spare bytes.
const PAGE: usize = 265;
/// The ring has 512 pages, and the one that it joins up in is sent twice.
const PAGE_LIMIT: u16 = 513;

pub struct Download<'a> {
    pub hardware: Hardware,
    /// Seconds between records.
    pub interval: u32,
    pub dial: Dial<'a>,
}

impl Download<'_> {
    /// Sends on every record after the outlet's newest. One that breaks off is taken up again from
    /// the last record that got through.
    pub fn run(&self, console: &mut Console, outlet: &mut Outlet) -> Result<()> {
        let mut count = 0;
        let outcome = console.insist("DMPAFT", |console| self.attempt(console, outlet, &mut count));
        if count > 0 {
            tracing::info!("read {count} records from the console's logger");
        }
        outcome
    }

    fn attempt(&self, console: &mut Console, outlet: &mut Outlet, count: &mut u32) -> Attempt<()> {
        let after = outlet.newest().map(|newest| self.dial.request(newest, self.interval.into()));
        let stamp = after.and_then(archive::stamp_bytes).unwrap_or_default();
        if !(console.send(b"DMPAFT\n")? && console.send(&crc::sealed(&stamp))?) {
            return Ok(None);
        }
        let Some(head) = console.checked(4)? else { return cancel(console).map(|()| None) };
        let pages = u16::from_le_bytes([head[0], head[1]]).min(PAGE_LIMIT);
        let mut unwanted = usize::from(head[2]);
        let mut previous = None;
        for _ in 0..pages {
            let Some(page) = next_page(console)? else { return cancel(console).map(|()| None) };
            for bytes in page[1..].as_chunks().0.iter().skip(std::mem::take(&mut unwanted)) {
                let Some(reading) = self.reading(bytes, previous, outlet.now()) else { continue };
                previous = Some(reading.time);
                // Old records come when the console does not hold the stamp that was asked for, and
                // at the end of the last page. Neither says that there are no new ones to follow.
                if outlet.newest() < Some(reading.time) {
                    *count += 1;
                    outlet.send(reading);
                }
            }
            if !outlet.is_open() {
                break;
            }
        }
        cancel(console).map(Some)
    }

    /// A record from the future is left out: it would hide every true one after it.
    fn reading(
        &self,
        bytes: &[u8; archive::LENGTH],
        previous: Option<Timestamp>,
        now: Timestamp,
    ) -> Option<Reading> {
        let record = archive::decode(bytes, self.hardware, self.interval)?;
        let time = self.dial.instant(record.stamp, previous);
        let logged = Some(Box::new(record.logged));
        (time <= now).then(|| Reading { values: record.values, logged, ..Reading::new(time) })
    }
}

fn next_page(console: &mut Console) -> Attempt<Vec<u8>> {
    let mut prompt = ACK;
    for _ in 0..TRIES {
        console.link.write(&[prompt])?;
        if let Some(page) = console.checked(PAGE)? {
            return Ok(Some(page));
        }
        console.drain(Duration::from_millis(60))?;
        prompt = NAK;
    }
    Ok(None)
}

/// Ends the download, whether or not the console has more.
fn cancel(console: &mut Console) -> Result<()> {
    console.link.write(&[ESCAPE])
}

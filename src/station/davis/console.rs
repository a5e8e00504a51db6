//! Talking to a Vantage console, by Davis's serial communication reference, revision 2.6.1.

use std::time::Duration;

use super::crc;
use super::link::Link;
use super::options::Cable;
use crate::error::{Error, Result};

pub const ACK: u8 = 0x06;
/// "Send that again." The reference prints 0x21 for what is 21 in decimal.
pub const NAK: u8 = 0x15;
pub const ESCAPE: u8 = 0x1B;
pub const TRIES: usize = 3;

/// The reference allows this long for an answer to a wake-up.
const WAKE_TIME: Duration = Duration::from_millis(1200);
const ANSWER_TIME: Duration = Duration::from_secs(4);
/// A gap that means that the console has finished talking.
const QUIET: Duration = Duration::from_millis(60);
/// Bytes that are skipped in search of a quiet line, and bytes in a line of text.
const NOISE_LIMIT: usize = 16 << 10;
const LINE_LIMIT: usize = 80;

/// A step that the console may fumble without the link being lost: then it gives `Ok(None)`.
pub type Attempt<T> = Result<Option<T>>;

pub struct Console {
    pub(super) link: Link,
    /// Answers with a bad CRC, since the driver last collected the count.
    pub(super) damaged: u64,
    is_awake: bool,
}

impl Console {
    pub fn open(cable: &Cable) -> Result<Self> {
        Ok(Self { link: Link::open(cable)?, damaged: 0, is_awake: false })
    }

    /// Has the next command begin with a wake-up, as it must after a pause or a run of packets.
    pub fn doze(&mut self) {
        self.is_awake = false;
    }

    /// Wakes the console, which also ends any packets that it was sending.
    fn wake(&mut self) -> Result<()> {
        for _ in 0..TRIES {
            self.link.write(b"\n")?;
            let mut heard = self.drain(WAKE_TIME)?;
            // The answer may be hidden behind a packet that was on its way.
            if heard.len() > 2 {
                self.link.write(b"\n")?;
                heard = self.drain(WAKE_TIME)?;
            }
            if heard.ends_with(b"\n\r") {
                return Ok(());
            }
        }
        Err(Error::new(format_args!(
            "no Davis console answers on {}; check the port, the cable, the logger's seating and \
             [Station] DavisBaudRate, and that the console is not in its setup screens",
            self.link.name
        )))
    }

    /// Everything that comes until the line goes quiet.
    pub(super) fn drain(&mut self, first_wait: Duration) -> Result<Vec<u8>> {
        let (mut heard, mut buffer, mut wait) = (Vec::new(), [0; 512], first_wait);
        while heard.len() < NOISE_LIMIT {
            match self.link.read(&mut buffer, wait)? {
                0 => break,
                count => heard.extend_from_slice(&buffer[..count]),
            }
            wait = QUIET;
        }
        Ok(heard)
    }

    /// Runs an exchange, and starts it again from a wake-up if it goes wrong.
    pub(super) fn attempt<T>(
        &mut self,
        mut exchange: impl FnMut(&mut Self) -> Attempt<T>,
    ) -> Attempt<T> {
        for _ in 0..TRIES {
            if !self.is_awake {
                self.wake()?;
            }
            let outcome = exchange(self)?;
            self.is_awake = outcome.is_some();
            if outcome.is_some() {
                return Ok(outcome);
            }
        }
        Ok(None)
    }

    /// As `attempt`, for what every console can do.
    pub(super) fn insist<T>(
        &mut self,
        what: &str,
        exchange: impl FnMut(&mut Self) -> Attempt<T>,
    ) -> Result<T> {
        let outcome = self.attempt(exchange)?;
        outcome.ok_or_else(|| self.refusal(what))
    }

    pub(super) fn refusal(&self, what: &str) -> Error {
        Error::new(format_args!(
            "the console on {} failed {what} {TRIES} times; check the cable, and that no other \
             program is using it",
            self.link.name
        ))
    }

    pub(super) fn exactly(&mut self, count: usize) -> Attempt<Vec<u8>> {
        let (mut bytes, mut filled) = (vec![0; count], 0);
        while filled < count {
            match self.link.read(&mut bytes[filled..], ANSWER_TIME)? {
                0 => return Ok(None),
                more => filled += more,
            }
        }
        Ok(Some(bytes))
    }

    /// Sends bytes, and says whether they were acknowledged.
    pub(super) fn send(&mut self, bytes: &[u8]) -> Result<bool> {
        self.link.write(bytes)?;
        // A WeatherLinkIP can deliver the answer to a wake-up late.
        for _ in 0..8 {
            match self.exactly(1)?.as_deref() {
                Some([b'\n' | b'\r']) => {}
                answer => return Ok(answer == Some(&[ACK])),
            }
        }
        Ok(false)
    }

    /// `count` bytes, if the CRC after them is right.
    pub(super) fn checked(&mut self, count: usize) -> Attempt<Vec<u8>> {
        let Some(mut bytes) = self.exactly(count + 2)? else { return Ok(None) };
        let is_sound = crc::is_sound(&bytes);
        self.damaged += u64::from(!is_sound);
        bytes.truncate(count);
        Ok(is_sound.then_some(bytes))
    }

    /// The next line that has any text.
    fn line(&mut self) -> Attempt<String> {
        let mut line = String::new();
        for _ in 0..LINE_LIMIT {
            match self.exactly(1)?.as_deref() {
                Some([b'\r']) if !line.is_empty() => return Ok(Some(line)),
                Some([byte @ b' '..=b'~']) => line.push(char::from(*byte)),
                Some([b'\n' | b'\r']) => {}
                _ => break,
            }
        }
        Ok(None)
    }

    /// A command that is answered by an acknowledgement alone.
    pub(super) fn command(&mut self, text: &str) -> Result<()> {
        self.insist(text, |console| Ok(console.send(format!("{text}\n").as_bytes())?.then_some(())))
    }

    /// A command that is answered by bytes and their CRC.
    pub(super) fn fetch(&mut self, text: &str, count: usize) -> Result<Vec<u8>> {
        self.insist(text, |console| {
            if console.send(format!("{text}\n").as_bytes())? {
                console.checked(count)
            } else {
                Ok(None)
            }
        })
    }

    /// A command that is followed by bytes and their CRC.
    pub(super) fn store(&mut self, text: &str, bytes: &[u8]) -> Result<()> {
        self.insist(text, |console| {
            let ready = console.send(format!("{text}\n").as_bytes())?;
            Ok((ready && console.send(&crc::sealed(bytes))?).then_some(()))
        })
    }

    /// A command that is answered by `OK` and so many lines. Older consoles lack some.
    pub(super) fn ask(&mut self, text: &str, lines: usize) -> Attempt<Vec<String>> {
        self.attempt(|console| {
            console.link.write(format!("{text}\n").as_bytes())?;
            if console.line()?.as_deref() != Some("OK") {
                return Ok(None);
            }
            (0..lines).map(|_| console.line()).collect()
        })
    }

    /// A command that changes something. The reference has some answered by an acknowledgement
    /// where consoles say `OK`, so either will do.
    pub(super) fn order(&mut self, text: &str) -> Result<()> {
        self.insist(text, |console| {
            console.link.write(format!("{text}\n").as_bytes())?;
            let answer = console.drain(ANSWER_TIME)?;
            Ok((answer == [ACK] || answer.trim_ascii().starts_with(b"OK")).then_some(()))
        })
    }
}

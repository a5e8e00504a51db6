//! What `init` asks on a terminal.

use std::io::{BufRead, Write};

use crate::config::Row;
use crate::config::station::{ALTITUDE, LATITUDE, LONGITUDE, NAME};
use crate::config::units::{PRESSURE, RAIN, TEMPERATURE, WIND};
use crate::error::{Context, Error, Result};
use crate::station::{Needs, TYPE, TYPES};
use crate::text;

/// A section, a key and its value.
type Answer = (&'static str, &'static str, String);

/// `TempUnit`, `WindUnit`, `PressureUnit` and `RainUnit`.
const UNITS: &[(&str, [u8; 4])] = &[
    ("°C, km/h, hPa, mm", [0, 2, 1, 0]),
    ("°C, m/s, hPa, mm", [0, 0, 1, 0]),
    ("°C, mph, mb, mm", [0, 1, 0, 0]),
    ("°F, mph, inHg, inches", [1, 1, 2, 1]),
];

pub fn ask(input: impl BufRead, output: impl Write) -> Result<Vec<Answer>> {
    let mut talk = Talk { input, output };
    let mut answers = Vec::new();
    for row in [NAME.row, LATITUDE.row, LONGITUDE.row, ALTITUDE.row] {
        answers.push((row.section, row.key, talk.setting(&row)?));
    }
    let rows = [TEMPERATURE.row, WIND.row, PRESSURE.row, RAIN.row];
    for (row, unit) in rows.iter().zip(talk.choice("Units", UNITS)?) {
        answers.push((row.section, row.key, unit.to_string()));
    }
    let types: Vec<_> = TYPES.iter().map(|it| (it.name, it)).collect();
    let chosen = talk.choice("Station", &types)?;
    answers.push((TYPE.row.section, TYPE.row.key, chosen.number.to_string()));
    match chosen.needs {
        Needs::Nothing => {}
        Needs::Settings(rows) => {
            for row in rows {
                answers.push((row.section, row.key, talk.setting(row)?));
            }
        }
        Needs::Uploads => {
            talk.say(
                "The server will listen on your network. What to set on the station follows.\n",
            )?;
            answers.push(("Server", "Bind", "0.0.0.0".to_owned()));
        }
    }
    Ok(answers)
}

struct Talk<I, O> {
    input: I,
    output: O,
}

impl<I: BufRead, O: Write> Talk<I, O> {
    fn say(&mut self, words: &str) -> Result<()> {
        self.output
            .write_all(words.as_bytes())
            .and_then(|()| self.output.flush())
            .context("terminal")
    }

    /// Asks until `read` takes the answer, and says what it `wants` in between.
    fn until<T>(
        &mut self,
        question: &str,
        default: &str,
        wants: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<T> {
        let offer = if default.is_empty() { String::new() } else { format!(" [{default}]") };
        loop {
            self.say(&format!("{question}{offer}: "))?;
            let mut line = Vec::new();
            if self.input.read_until(b'\n', &mut line).context("terminal")? == 0 {
                return Err(Error::new("no answer, so nothing was written"));
            }
            let line = text::decode(&line).text;
            match read(if line.trim().is_empty() { default } else { line.trim() }) {
                Some(answer) => return Ok(answer),
                None => self.say(&format!("Write {wants}.\n"))?,
            }
        }
    }

    fn text(&mut self, question: &str, default: &str) -> Result<String> {
        let plain = |text: &str| (!text.contains(char::is_control)).then(|| text.to_owned());
        self.until(question, default, "plain text", plain)
    }

    fn setting(&mut self, row: &Row) -> Result<String> {
        self.say(&format!("\n{}\n", row.help))?;
        let default = row.example.unwrap_or(row.default);
        if row.kind.range().is_none() {
            return self.text(row.label, default);
        }
        // A new station's altitude is in metres.
        let question =
            format!("{}{}", row.label, if row.scale.is_some() { " in metres" } else { "" });
        let number = |text: &str| Some(row.kind.number(text)?.to_string());
        self.until(&question, default, &row.kind.expected(), number)
    }

    fn choice<'a, T>(&mut self, question: &str, options: &'a [(&str, T)]) -> Result<&'a T> {
        self.say("\n")?;
        for (number, (words, _)) in (1..).zip(options) {
            self.say(&format!("  {number}  {words}\n"))?;
        }
        let pick = |text: &str| Some(&options.get(text.parse::<usize>().ok()?.checked_sub(1)?)?.1);
        self.until(question, "1", &format!("a number from 1 to {}", options.len()), pick)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bad_answer_is_asked_for_again() {
        let mut said = Vec::new();
        let typed = "Hill Farm\n95\n-33,9\n151.2\n\n4\n0\n2\n\n";
        let answers = ask(typed.as_bytes(), &mut said).unwrap();
        let values: Vec<_> =
            answers.iter().map(|(_, key, value)| format!("{key}={value}")).collect();
        let expected = "LocName=Hill Farm Latitude=-33.9 Longitude=151.2 Altitude=45 TempUnit=1 \
            WindUnit=1 PressureUnit=2 RainUnit=1 Type=1 ComportName=/dev/ttyUSB0";
        assert_eq!(values.join(" "), expected);
        assert!(String::from_utf8(said).unwrap().contains("from -90 to 90"));
        assert!(ask("Hill Farm\n".as_bytes(), Vec::new()).is_err());
    }
}

//! External programs, after a pass or on an alarm. No shell is involved.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::Fault;
use super::destination::{Destination, Outcome, Sender};
use super::plan::{Kind, Plan, plan};
use super::schedule::Moment;
use super::tagged::Tagged;
use crate::config::{Cadence, Reader, Secret, Settings, settings};
use crate::error::{Context, Result};
use crate::hub::Area;
use crate::store::outbox::{Keep, Message};
use crate::weather::Snapshot;

const POLL: Duration = Duration::from_millis(100);

settings! {
    SETTINGS;
    ["FTP site", Publishing, "External programs", file_only()]
    /// A program to run after each realtime pass, each interval pass (`External`) or the end-of-day
    /// pass. It is looked for in the station folder, and then on the PATH.
    PROGRAM: String = "{}Program", "Program", text().each(&["Realtime", "External", "Daily"]);
    /// What that program is given. It may hold tags, and is split at spaces outside double quotes.
    ARGUMENTS: Secret = "{}Params", "Its arguments", secret().each(&["Realtime", "External", "Daily"]);
    /// A program that runs for longer than this is ended.
    TIME_LIMIT: u32 = "ProgramTimeLimit", "Time limit", whole(1, 86_400).unit("seconds").default("3600");
}

pub const PROGRAMS: Kind = Kind { settings: &[SETTINGS], plan: programs };

struct Program {
    name: String,
    path: String,
    arguments: Secret,
    seconds: u32,
}

impl Program {
    fn plan(self, due: impl Fn(&Moment) -> bool + Send + 'static) -> Vec<Plan> {
        let (name, wanted) = (self.name.clone(), (!self.path.is_empty()).then_some(Ok(self)));
        plan(Area::Other, &name, wanted, |it, settings, _| destination(it, due, settings))
    }
}

fn programs(reader: &Reader, settings: &Settings) -> Vec<Plan> {
    let seconds = reader.get(&TIME_LIMIT);
    let passes = [
        ("Realtime", Cadence::Realtime),
        ("External", Cadence::Interval),
        ("Daily", Cadence::EndOfDay),
    ];
    let after_passes = passes.into_iter().flat_map(|(pass, cadence)| {
        let reader = reader.at(pass);
        let (path, arguments) = (reader.get(&PROGRAM), reader.get(&ARGUMENTS));
        Program { name: reader.name(&PROGRAM).1, path, arguments, seconds }
            .plan(move |moment| moment.passes.iter().any(|(passed, _)| *passed == cadence))
    });
    let on_alarms = settings.alarms.rules.iter().flat_map(|rule| {
        let (alarm, name) = (rule.alarm, format!("Alarm action {}", rule.alarm.name()));
        let (path, arguments) = (rule.action.clone(), Secret::new(&rule.action_parameters));
        Program { name, path, arguments, seconds }
            .plan(move |moment| moment.fired().any(|raised| raised.alarm == alarm))
    });
    after_passes.chain(on_alarms).collect()
}

fn destination(
    program: &Program,
    due: impl Fn(&Moment) -> bool + Send + 'static,
    settings: &Settings,
) -> Result<Destination> {
    let arguments = Tagged::local(&program.name, program.arguments.expose(), settings)?;
    let root = settings.folder.root();
    let folder = std::path::absolute(root.join(".")).in_file(root)?;
    let path = program.path.trim_matches('"').to_owned();
    let runner = Runner { path, folder, seconds: program.seconds };
    // Arguments may hold a password, so they are never stored.
    let maker = move |moment: &Moment| {
        let words = due(moment).then(|| words(&arguments, moment.snapshot));
        let message =
            |words| Message::new(Keep::Passing, "run", serde_json::json!(words).to_string());
        words.map(message).into_iter().collect()
    };
    Ok(Destination { tells_of_alarms: true, ..Destination::new(maker, runner, &[]) })
}

/// Splits the owner's text at spaces outside double quotes, as Cumulus does. A tag's value is
/// never split, and its quotes are its own.
fn words(arguments: &Tagged, snapshot: &Snapshot) -> Vec<String> {
    let (mut words, mut word, mut quoted) = (Vec::new(), None::<String>, false);
    let mut take = |value: Option<&str>, text: &str| {
        if let Some(value) = value {
            word.get_or_insert_default().extend(value.chars().filter(|letter| *letter != '\0'));
        }
        for letter in text.chars() {
            match letter {
                ' ' | '\t' if !quoted => words.extend(word.take()),
                '"' => (quoted, _) = (!quoted, word.get_or_insert_default()),
                _ => word.get_or_insert_default().push(letter),
            }
        }
    };
    take(None, &arguments.head);
    for (tag, value) in arguments.tags.iter().zip(arguments.values(snapshot)) {
        take(Some(value.as_ref().unwrap_or(&snapshot.settings.site.missing_value)), &tag.after);
    }
    words.extend(word);
    words
}

struct Runner {
    path: String,
    folder: PathBuf,
    seconds: u32,
}

impl Runner {
    /// The program in the station folder, or else on the PATH.
    fn find(&self) -> Result<PathBuf, Fault> {
        let search = std::env::var_os("PATH").unwrap_or_default();
        let folders = std::iter::once(self.folder.clone()).chain(std::env::split_paths(&search));
        let names = [self.path.clone(), format!("{}{}", self.path, std::env::consts::EXE_SUFFIX)];
        let mut places = folders.flat_map(|folder| names.clone().map(|name| folder.join(name)));
        places.find(|place| place.is_file()).ok_or_else(|| self.fault("was not found"))
    }

    fn fault(&self, what: impl std::fmt::Display) -> Fault {
        Fault::refused(format_args!("{} {what}", self.path))
    }
}

impl Sender for Runner {
    fn send(&mut self, message: &Message, _: &Snapshot) -> Result<Outcome, Fault> {
        let words: Vec<String> = serde_json::from_str(&message.body).map_err(Fault::refused)?;
        let mut command = Command::new(self.find()?);
        // What it prints may hold its arguments, so it stays out of our log.
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let failed = |cause| self.fault(format_args!("cannot be run: {cause}"));
        let mut child = command.args(words).current_dir(&self.folder).spawn().map_err(failed)?;
        for _ in 0..=Duration::from_secs(self.seconds.into()).div_duration_f64(POLL) as u32 {
            match child.try_wait().map_err(failed)? {
                Some(status) if status.success() => return Ok(Outcome::Sent),
                Some(status) => return Err(self.fault(format_args!("ended with {status}"))),
                None => std::thread::sleep(POLL),
            }
        }
        let _ = child.kill().and_then(|()| child.wait());
        Err(self.fault(format_args!("was ended after {} s (see ProgramTimeLimit)", self.seconds)))
    }

    /// The program is not started, because it may do anything.
    fn test(&mut self, _: &Snapshot) -> Result<String, Fault> {
        let path = self.find()?;
        is_executable(&path)
            .then(|| format!("found {}", self.path))
            .ok_or(self.fault("is not executable"))
    }
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|about| about.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_executable(_: &Path) -> bool {
    true
}

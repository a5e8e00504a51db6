//! `webtag fix`

mod args;
mod parse;

use std::process::ExitCode;
use std::sync::Arc;

use args::Action;
pub use args::Args;

use super::Context;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::export::cumulus::correcting;
use crate::service::lock::{self, Lock};
use crate::site::reports;
use crate::store::{Gap, Store};
use crate::time::{MINUTE, Timestamp};
use crate::weather::fix::{Fix, period_name, shown};

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let (settings, now) = (context.settings()?, context.clock.now());
    let (action, database) = (args.action.unwrap_or(Action::List), settings.folder.database());
    let fix = parse::correction(action.clone(), &settings)?;
    let is_served = lock::is_held(&settings.folder);
    let is_cut = matches!(fix, Some(Fix::Cut { .. })) && !args.dry_run;
    let _lock = is_cut.then(|| Lock::take(&settings.folder)).transpose()?;
    let store = match fix {
        Some(Fix::DayRain { .. }) if !args.dry_run => Store::open(&database)?,
        _ => Store::open_or_empty(&database)?,
    };
    // A running service brings the reports up to date itself.
    let change = |work: &dyn Fn() -> Result<String>| match is_served {
        true => work(),
        false => reports::changing(&store, &settings, now, work),
    };
    let correct =
        |work: &dyn Fn() -> Result<String>| change(&|| correcting(&store, &settings, now, work));
    let lines = match (fix, action) {
        (Some(fix), _) if args.dry_run => {
            let mut lines = store.preview_fix(&fix, &settings, now)?.lines(&settings);
            lines.insert(0, format!("would have {}", fix.summary(&settings)));
            lines
        }
        (Some(fix), _) => vec![correct(&|| {
            let (made, effect) = store.fix(&fix, &settings, now)?;
            effect.lines(&settings).iter().for_each(|line| tracing::info!("{line}"));
            Ok(made.summary)
        })?],
        (None, Action::Undo { .. } | Action::Regroup) if args.dry_run => {
            return Err(Error::new("--dry-run is only for making a correction"));
        }
        (None, Action::Undo { number }) => {
            vec![correct(&|| {
                Ok(format!("undone: {}", store.undo_fix(number, &settings)?.summary))
            })?]
        }
        (None, Action::Regroup) => vec![change(&|| {
            let regrouped = store.follow_calendar(&settings)?;
            Ok(regrouped
                .map_or("the days are as the settings say", |_| "regrouped the days")
                .into())
        })?],
        (None, action) => list(&action, &store, &settings)?,
    };
    context.print(lines.into_iter().map(|line| line + "\n").collect::<String>())?;
    Ok(ExitCode::SUCCESS)
}

/// A line for each thing, with tabs between its parts.
fn list(action: &Action, store: &Store, settings: &Arc<Settings>) -> Result<Vec<String>> {
    let iso = |time| settings.zone().iso(time);
    Ok(match action {
        Action::Rejected => {
            Vec::from_iter(store.rejected(Timestamp::MIN..=Timestamp::MAX)?.iter().map(|it| {
                let what = it.sensor.zip(it.value).map(|(sensor, value)| {
                    format!("{sensor}\t{}", shown(value, sensor.measure(), settings))
                });
                format!("{}\t{}\t{}", iso(it.time), what.as_deref().unwrap_or("-\t-"), it.reason)
            }))
        }
        Action::Gaps { sensor, minutes } => {
            let sensor = sensor.as_deref().map(parse::named).transpose()?;
            let line = |gap: &Gap| {
                let kind = if gap.has_days { "daily figures only" } else { "no readings" };
                let length = length(gap.to.since(gap.from) as i64 / MINUTE);
                format!("{}\t{}\t{length}\t{kind}", iso(gap.from), iso(gap.to))
            };
            store.gaps(sensor, i64::from(*minutes) * MINUTE, settings)?.iter().map(line).collect()
        }
        Action::Record { .. } => Vec::from_iter(store.imported_records()?.iter().map(|it| {
            let (period, value) =
                (period_name(it.period), shown(it.record.value, it.kind.measure(), settings));
            format!("{period}\t{}\t{value}\t{}", it.kind.name(), iso(it.record.time))
        })),
        Action::Log => Vec::from_iter(
            store.fixes()?.iter().map(|it| format!("{}\t{}\t{}", iso(it.time), it.summary, it.id)),
        ),
        _ => Vec::from_iter(store.suspects(settings)?.iter().map(|it| {
            let value = shown(it.value, it.sensor.measure(), settings);
            format!("{}\t{}\t{value}\t{}", iso(it.time), it.sensor, it.reason)
        })),
    })
}

fn length(minutes: i64) -> String {
    let parts = [(minutes / 1440, "d"), (minutes / 60 % 24, "h"), (minutes % 60, "min")];
    let parts = parts.iter().filter(|(count, _)| *count > 0);
    parts.map(|(count, unit)| format!("{count} {unit}")).collect::<Vec<_>>().join(" ")
}

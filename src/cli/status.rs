//! `webtag status`

use std::fmt::Write;
use std::net::SocketAddr;
use std::process::ExitCode;
use std::time::Duration;

use super::Context;
use crate::config::Settings;
use crate::error::{Context as _, Error, Result};
use crate::publish;
use crate::server::api::status::{Part, Status};
use crate::service::lock;
use crate::store::{Needs, Store, Table};
use crate::time::roughly;

/// How long the service may take to answer.
const ANSWER_TIME: Duration = Duration::from_secs(15);

/// Show the health of the running service. Exits 1 if anything is failing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webtag --dir ~/CumulusMX status")]
pub struct Args {
    /// Print it as JSON
    #[arg(long)]
    json: bool,
    /// Try each upload destination and service instead, and say how each fared
    #[arg(long, conflicts_with = "json")]
    test: bool,
}

pub fn run(context: &Context, args: Args) -> Result<ExitCode> {
    let healthy = if args.test { test(context)? } else { show(context, args.json)? };
    Ok(if healthy { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn test(context: &Context) -> Result<bool> {
    let settings = context.settings()?;
    let store = Store::open_or_empty(&settings.folder.database())?;
    let outcomes = publish::test(&store.snapshot(&settings, context.clock.now(), Needs::ALL)?);
    if outcomes.is_empty() {
        tracing::info!("no destination is switched on in {}", settings.folder.settings().display());
    }
    for (name, outcome) in &outcomes {
        context.print(match outcome {
            Ok(detail) => format!("ok      {name}: {detail}\n"),
            Err(cause) => format!("FAILED  {name}: {cause}\n"),
        })?;
    }
    Ok(outcomes.iter().all(|(_, outcome)| outcome.is_ok()))
}

fn show(context: &Context, json: bool) -> Result<bool> {
    let Some(address) = lock::running(&context.folder) else {
        if lock::is_held(&context.folder) {
            let cause = "the service is running, but has not said where it listens. It may still be \
                         starting, or the disk may be full; see its log";
            return Err(Error::file(context.folder.root(), cause));
        }
        let stored = last_stored(&*context.settings()?)?;
        let folder = context.folder.root();
        return Err(Error::file(
            folder,
            format_args!("no service is running here, and {stored}; start one with `webtag run`"),
        ));
    };
    let doing = format!("asking the service at {address}");
    let body = ask(address).context(&doing)?;
    let status: Status = serde_json::from_str(&body).context(&doing)?;
    context.print(if json { body + "\n" } else { describe(&status) })?;
    Ok(status.healthy)
}

fn ask(address: SocketAddr) -> Result<String, ureq::Error> {
    let config = ureq::Agent::config_builder().proxy(None).timeout_global(Some(ANSWER_TIME));
    let request = config.build().new_agent().get(format!("http://{address}/api/status"));
    request.call()?.body_mut().read_to_string()
}

fn last_stored(settings: &Settings) -> Result<String> {
    let store = Store::open_or_empty(&settings.folder.database())?;
    let spans = [store.span(Table::Minute)?, store.span(Table::Archive)?];
    Ok(match spans.into_iter().flatten().map(|span| *span.end()).max() {
        Some(time) => format!("the last stored reading is from {}", settings.zone().iso(time)),
        None => "no reading has been stored".into(),
    })
}

fn describe(status: &Status) -> String {
    let mut out = String::new();
    let mut line = |heading: &str, text: String| {
        // A template's fault comes with the lines that show it.
        let _ =
            writeln!(out, "{heading:16}{}", text.trim_end().replace('\n', &format!("\n{:18}", "")));
    };
    let (station, started) = (&status.station, status.started.as_deref().unwrap_or("-"));
    line("service", format!("webtag {}, running since {started}", status.version));
    let reading = station.last_reading.as_ref().zip(station.age_seconds);
    line(
        "last reading",
        reading.map_or("none yet".into(), |(time, age)| format!("{time}, {} ago", roughly(age))),
    );
    status.alarms.iter().for_each(|alarm| line("alarm", alarm.message.clone()));
    // A danger or a notice that is all there is to a part comes at the end, in full.
    let is_listed =
        |part: &&Part| part.area != "data" && (part.last_run.is_some() || part.notice.is_none());
    let listed: Vec<_> = status.parts.iter().filter(is_listed).collect();
    for parts in listed.chunk_by(|a, b| a.area == b.area && a.area == "template") {
        let [part] = parts else {
            let working = parts.iter().filter(|part| part.error.is_none()).count();
            line("template", format!("{working} of {} ok", parts.len()));
            continue;
        };
        let state = if part.error.is_some() { "failing" } else { "ok" };
        let worked = part.last_success.iter().map(|time| format!(", last worked {time}"));
        let counts = part.counts.iter().map(|(what, count)| format!(", {count} {what}"));
        let details: String = worked.chain(counts).collect();
        line(&part.area.replace('_', " "), format!("{}: {state}{details}", part.name));
    }
    status.problems.iter().for_each(|problem| line("PROBLEM", problem.clone()));
    status.notices.iter().for_each(|notice| line("notice", notice.clone()));
    if status.healthy && status.notices.is_empty() {
        line("health", "all is well".into());
    }
    out
}

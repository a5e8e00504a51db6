//! The `webtag station` commands that change a console, each after asking.

use std::io::{self, BufRead, Read, Write};

use super::info::{altitude, month, pressure};
use crate::cli::Context;
use crate::config::Settings;
use crate::error::{Context as _, Error, Result};
use crate::station::davis::{Bucket, INTERVALS};
use crate::text;
use crate::units::{Measure, Unit};

#[derive(clap::Subcommand, Clone, Copy)]
pub enum Change {
    /// Set the minutes between the logger's records, which clears it
    #[command(after_help = "Example:\n  webtag station interval 5")]
    Interval {
        #[arg(value_parser = interval)]
        minutes: u8,
    },
    /// Set the altitude, in the unit of [Station] Altitude
    #[command(
        allow_negative_numbers = true,
        after_help = "Example:\n  webtag station altitude 120"
    )]
    Altitude {
        #[arg(value_parser = number)]
        height: f64,
    },
    /// Correct the barometer to a known sea-level pressure, in the station's unit; 0 undoes that
    #[command(after_help = "Example:\n  webtag station barometer 1013.2")]
    Barometer {
        #[arg(value_parser = number)]
        pressure: f64,
    },
    /// Set the rain collector's size: 0.01in, 0.2mm or 0.1mm
    #[command(after_help = "Example:\n  webtag station bucket 0.2mm")]
    Bucket {
        #[arg(value_parser = bucket)]
        size: Bucket,
    },
    /// Set the month, from 1 to 12, in which the console's rain year starts
    #[command(after_help = "Example:\n  webtag station rain-year 10")]
    RainYear {
        #[arg(value_parser = clap::value_parser!(u8).range(1..=12))]
        month: u8,
    },
    /// Set the console's clock to this computer's, in the station's zone
    #[command(after_help = "Example:\n  webtag station time")]
    Time,
    /// Have the logger make records
    #[command(after_help = "Example:\n  webtag station start")]
    Start,
    /// Have the logger stop making records
    #[command(after_help = "Example:\n  webtag station stop")]
    Stop,
    /// Erase the logger's records
    #[command(after_help = "Example:\n  webtag station clear")]
    Clear,
}

const ERASES: &str = "Records that `webtag run` has not yet fetched will be lost.";

pub fn run(context: &Context, settings: &Settings, change: Change, yes: bool) -> Result<()> {
    let mut console = super::console(settings)?;
    let setup = console.setup()?;
    let local_time = || settings.zone().local(context.clock.now().floor(1));
    // The console falls asleep while the owner thinks.
    let agree = |console: &mut crate::station::davis::Console, question: String| {
        console.doze();
        if yes { Ok(()) } else { confirm(&question) }
    };
    match change {
        Change::Interval { minutes } if minutes == setup.interval_minutes => {
            return context.print(format!("The interval is {minutes} minutes already.\n"));
        }
        Change::Interval { minutes } => {
            let old = setup.interval_minutes;
            let question = format!("{ERASES} Change the interval from {old} to {minutes} minutes?");
            agree(&mut console, question)?;
            console.set_interval(minutes)?;
        }
        Change::Altitude { height } => {
            let feet = Unit::Foot.express(settings.station.altitude_unit.to_base(height));
            let show = |feet| altitude(feet, settings);
            within(feet, -2000.0, 15_000.0, show)?;
            let old = console.barometer()?;
            // A barometer that was corrected to a known pressure keeps showing that pressure.
            let kept = (old.correction != 0.0).then_some(old.reading);
            let (from, to) = (show(old.altitude_feet), show(feet));
            agree(&mut console, format!("Change the altitude from {from} to {to}?"))?;
            console.set_barometer(kept, feet)?;
        }
        Change::Barometer { pressure: known } => {
            let inches =
                Unit::InchOfMercury.express(settings.units.store(Measure::Pressure, known));
            let show = |inches| pressure(inches, settings);
            let old = console.barometer()?;
            let question = if known == 0.0 {
                format!("Remove the barometer's correction of {}?", show(old.correction))
            } else {
                within(inches, 20.0, 32.5, show)?;
                format!("Change the barometer from {} to {}?", show(old.reading), show(inches))
            };
            agree(&mut console, question)?;
            console.set_barometer((known != 0.0).then_some(inches), old.altitude_feet)?;
        }
        Change::Bucket { size } => {
            let old = setup.hardware.bucket;
            agree(&mut console, format!("Change the rain collector from {old} to {size}?"))?;
            console.set_bucket(size)?;
        }
        Change::RainYear { month: new } => {
            let (from, to) = (month(setup.rain_year_month), month(new));
            agree(&mut console, format!("Start the rain year in {to}, not {from}?"))?;
            console.set_rain_year(new)?;
        }
        Change::Time => {
            let old = console.time()?.map_or("no time".to_owned(), |shown| shown.to_string());
            agree(&mut console, format!("Change the clock from {old} to {}?", local_time()))?;
            console.set_time(local_time())?;
        }
        Change::Start => {
            agree(&mut console, "Have the logger make records?".into())?;
            console.set_logging(true)?;
        }
        Change::Stop => {
            agree(&mut console, "Have the logger stop making records?".into())?;
            console.set_logging(false)?;
        }
        Change::Clear => {
            agree(&mut console, format!("{ERASES} Erase the logger?"))?;
            console.clear_logger()?;
        }
    }
    context.print("Done.\n")
}

fn confirm(question: &str) -> Result<()> {
    write!(io::stderr(), "{question} [y/N] ").context("standard error")?;
    let mut answer = String::new();
    io::stdin().lock().take(100).read_line(&mut answer).context("standard input")?;
    match answer.trim().to_ascii_lowercase().as_str() {
        "y" | "yes" => Ok(()),
        _ => Err(Error::new("nothing was changed; answer y, or give --yes")),
    }
}

fn within(value: f64, least: f64, most: f64, show: impl Fn(f64) -> String) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::new(format_args!("a console takes from {} to {}", show(least), show(most))))
}

fn number(given: &str) -> Result<f64, &'static str> {
    text::number(given).ok_or("not a number")
}

fn interval(given: &str) -> Result<u8, String> {
    let minutes = given.parse().ok().filter(|minutes| INTERVALS.contains(minutes));
    minutes.ok_or_else(|| format!("a logger takes one of {INTERVALS:?} minutes"))
}

fn bucket(given: &str) -> Result<Bucket, &'static str> {
    let given = given.replace(' ', "").replace(',', ".").to_ascii_lowercase();
    let sizes = [Bucket::HundredthInch, Bucket::FifthMillimetre, Bucket::TenthMillimetre];
    sizes.into_iter().find(|size| size.to_string() == given).ok_or("write 0.01in, 0.2mm or 0.1mm")
}

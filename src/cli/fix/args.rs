//! The words of `webtag fix`, and its help.

/// Correct stored values, and find those that need it
///
/// Every period, derived value and report follows at once, also while the service is running.
/// Values are in the station's units, and times are local.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webtag fix list\n  webtag fix drop temperature --at 2024-06-01T14:02\n  webtag fix undo"
)]
pub struct Args {
    #[command(subcommand)]
    pub action: Option<Action>,
    /// Say what a correction would change, down to the records, and change nothing
    #[arg(long, global = true)]
    pub dry_run: bool,
}

#[derive(Clone, clap::Subcommand)]
pub enum Action {
    /// List stored values that look wrong
    #[command(after_help = "Example:\n  webtag fix list")]
    List,
    /// List the readings that quality control did not use
    #[command(after_help = "Example:\n  webtag fix rejected")]
    Rejected,
    /// List the stretches of time that have no readings
    #[command(after_help = "Example:\n  webtag fix gaps temperature --minutes 60")]
    Gaps {
        /// Look for gaps in this sensor alone
        sensor: Option<String>,
        /// The shortest gap to list
        #[arg(long, default_value_t = 10)]
        minutes: u32,
    },
    /// Drop a sensor's value, all its values between two times, or whole days of every sensor
    #[command(
        after_help = "Examples:\n  webtag fix drop rain --from 2024-06-01T14:00 --to 2024-06-01T14:10\n  webtag fix drop all --at 2024-06-01"
    )]
    Drop {
        /// Such as temperature, wind_gust or soil_moisture_2, or `all`
        sensor: String,
        #[command(flatten)]
        times: Times,
    },
    /// Set a sensor's value, or all its values between two times
    #[command(
        allow_negative_numbers = true,
        after_help = "Example:\n  webtag fix set temperature 12.2 --at 2024-06-01T14:02"
    )]
    Set {
        /// Such as temperature, wind_gust or soil_moisture_2
        sensor: String,
        /// For rain, the total of the whole time
        value: String,
        #[command(flatten)]
        times: Times,
    },
    /// Add an amount to a sensor's values between two times
    #[command(
        allow_negative_numbers = true,
        after_help = "Example:\n  webtag fix offset temperature -0.8 --from 2024-03-01 --to 2024-05-31"
    )]
    Offset {
        /// Such as temperature or pressure
        sensor: String,
        /// In the station's units
        amount: String,
        #[command(flatten)]
        times: Times,
    },
    /// Multiply a sensor's values between two times
    #[command(
        after_help = "Example:\n  webtag fix factor rain 1.05 --from 2024-01-01 --to 2024-12-31"
    )]
    Factor {
        /// Such as rain or wind_gust
        sensor: String,
        factor: String,
        #[command(flatten)]
        times: Times,
    },
    /// Set a day's rain
    #[command(after_help = "Example:\n  webtag fix rain 2024-06-01 12.4")]
    Rain {
        /// The date on which the day starts
        date: String,
        amount: String,
    },
    /// Set or drop a record that was imported from a record file; alone, list them
    #[command(
        allow_negative_numbers = true,
        after_help = "Example:\n  webtag fix record high_temperature drop"
    )]
    Record {
        /// Such as high_temperature
        #[arg(requires = "value")]
        kind: Option<String>,
        /// A number, or `drop`
        value: Option<String>,
        /// 2024-03 for a month, 2024 for a year, 03 for every March, or all
        #[arg(long, default_value = "all")]
        period: String,
    },
    /// Remove everything after a time, as after a wrong clock; stop the service first
    #[command(after_help = "Example:\n  webtag fix cut 2024-06-01T14:00")]
    Cut { time: String },
    /// Regroup past days now, after a change of the rollover or the time zone
    #[command(after_help = "Example:\n  webtag fix regroup")]
    Regroup,
    /// List the corrections and imports that have been made, with their numbers
    #[command(after_help = "Example:\n  webtag fix log")]
    Log,
    /// Take back the latest correction or import
    #[command(after_help = "Example:\n  webtag fix undo")]
    Undo {
        /// Its number in `fix log`, to be sure of undoing no other
        number: Option<i64>,
    },
}

#[derive(Clone, clap::Args)]
pub struct Times {
    /// The time of the value, as a page or `fix list` gives it
    #[arg(long, value_name = "TIME", required_unless_present = "from", conflicts_with_all = ["from", "to"])]
    pub at: Option<String>,
    /// The first time, or the first whole day
    #[arg(long, value_name = "TIME", requires = "to")]
    pub from: Option<String>,
    /// The last time, or the last whole day
    #[arg(long, value_name = "TIME")]
    pub to: Option<String>,
}

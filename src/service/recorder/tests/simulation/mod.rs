//! The whole recorder, under random faults, against a known true weather.
//!
//! Each seed is a quarter of a year in the life of one station. `WEBTAG_SEEDS=100..200` chooses
//! other seeds, and with a single one, `WEBTAG_SEEDS=107`, every reading is printed.

mod checks;
mod life;
mod station;
mod troubles;
mod truth;

use std::ops::Range;

use life::Life;

use crate::hub::caught;

/// SplitMix64, so that a seed means the same on every computer and in every release.
pub struct Dice(u64);

impl Dice {
    fn within(&mut self, range: Range<i64>) -> i64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        range.start + ((mixed ^ (mixed >> 31)) % (range.end - range.start) as u64) as i64
    }

    fn one_in(&mut self, count: i64) -> bool {
        self.within(0..count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within(0..choices.len() as i64) as usize]
    }
}

/// What the lives came to.
#[derive(Debug, Default)]
struct Totals {
    days: i64,
    troubles: usize,
    readings: usize,
    /// Millimetres that fell, and that were stored.
    fallen: f64,
    stored: f64,
}

fn seeds() -> Vec<u64> {
    // One of each kind of station, then two that need a rare order of events.
    let text = std::env::var("WEBTAG_SEEDS").unwrap_or("0..4,445,2041".into());
    let number = |text: &str| text.parse().expect("WEBTAG_SEEDS is like 7,9 or 0..4000");
    let range = |part: &str| match part.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(part)..number(part) + 1,
    };
    text.split(',').flat_map(range).collect()
}

#[test]
fn no_mix_of_faults_loses_history_or_invents_weather() {
    let (mut totals, mut failures) = (Totals::default(), Vec::new());
    for seed in seeds() {
        let outcome = caught(|| checks::all(Life::lived(seed, seeds().len() == 1), &mut totals));
        if let Err(fault) = outcome.unwrap_or_else(|_| Err("it panicked".into())) {
            failures.push(format!("WEBTAG_SEEDS={seed}: {fault}"));
        }
    }
    println!("{totals:.0?}");
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

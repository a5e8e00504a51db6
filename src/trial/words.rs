//! Whether two pieces of output say nearly the same.

use crate::text;

pub const ROUNDING: &str = "The last digit differs, because Cumulus rounds what it logs.";

/// The same but for the last digit of a number, or a minute of a time.
pub fn is_rounding(theirs: &str, ours: &str) -> bool {
    let (theirs, ours) = (pieces(theirs), pieces(ours));
    let is_near = |(a, b): (&&str, &&str)| match (text::number(a), text::number(b)) {
        (Some(first), Some(second)) => {
            let places = |number: &str| number.split([',', '.']).nth(1).map_or(0, str::len);
            let digit = 10_f64.powi(-(places(a) as i32));
            places(a) == places(b) && (first - second).abs() < 1.001 * digit
        }
        _ => a == b,
    };
    // In a date or a time, only the last number may be off.
    let numbers: Vec<_> =
        theirs.iter().zip(&ours).filter(|it| text::number(it.0).is_some()).collect();
    theirs.len() == ours.len()
        && theirs.iter().zip(&ours).all(is_near)
        && numbers.iter().rev().skip(1).all(|(a, b)| a == b)
}

/// The numbers of a text, and what lies between them.
fn pieces(text: &str) -> Vec<&str> {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let in_number = |at: usize| match bytes[at] {
        b'-' => is_digit(at + 1) && (at == 0 || !is_digit(at - 1)),
        b'.' | b',' => is_digit(at + 1) && at > 0 && is_digit(at - 1),
        _ => is_digit(at),
    };
    let cuts = (1..bytes.len()).filter(|at| in_number(*at) != in_number(at - 1));
    let cuts: Vec<_> = [0].into_iter().chain(cuts).chain([bytes.len()]).collect();
    cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]).collect()
}

#[test]
fn only_a_last_digit_is_rounding() {
    for (theirs, ours) in
        [("12,4 °C", "12,5 °C"), ("-0.1", "0.0"), ("14:02", "14:03"), ("9.9", "10.0")]
    {
        assert!(is_rounding(theirs, ours), "{theirs} {ours}");
    }
    for (theirs, ours) in
        [("12.4", "12.6"), ("12", "12.4"), ("14:02", "15:02"), ("N", "NE"), ("-", "0")]
    {
        assert!(!is_rounding(theirs, ours), "{theirs} {ours}");
    }
}

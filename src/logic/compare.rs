//! Comparisons that know figures and dates. Nothing is more or less than a missing value.

use std::cmp::Ordering;

use minijinja::value::{Rest, ValueKind};
use minijinja::{Environment, ErrorKind, State, Value};

use super::values::{Moment, Shown};
use super::{Fault, Outcome, fault};

/// Each sign, and the names of MiniJinja's tests for it, which `select` and its like take.
const TESTS: [(&str, &[&str]); 6] = [
    ("<", &["lt", "lessthan"]),
    ("<=", &["le"]),
    (">", &["gt", "greaterthan"]),
    (">=", &["ge"]),
    ("==", &["eq", "equalto"]),
    ("!=", &["ne"]),
];

pub fn declare(environment: &mut Environment) {
    for (sign, names) in TESTS {
        for name in names.iter().chain([&sign]) {
            environment
                .add_test(*name, move |left: &Value, right: &Value| holds(left, sign, right));
        }
    }
    environment.add_test("in", is_in);
    environment.add_test("none", |value: &Value| number_or_same(value).map(|it| it.is_none()));
    environment.add_function("_compare", |state: &State, parts: Rest<Value>| {
        for [left, sign, right] in parts.array_windows().step_by(2) {
            let is_so = match sign.as_str().unwrap_or_default() {
                "in" => is_in(state, left, right)?,
                "not in" => !is_in(state, left, right)?,
                sign => {
                    // As MiniJinja charges its own comparisons of long texts and lists.
                    state.consume_fuel(size(left).min(size(right)))?;
                    holds(left, sign, right)?
                }
            };
            if !is_so {
                return Ok(false);
            }
        }
        Ok::<_, Fault>(true)
    });
}

fn size(value: &Value) -> u64 {
    value.as_str().map_or_else(|| value.len().unwrap_or(0), |text| text.len() / 64) as u64
}

fn is_in(state: &State, item: &Value, list: &Value) -> Outcome<bool> {
    if item.as_object().is_none() || !matches!(list.kind(), ValueKind::Seq | ValueKind::Iterable) {
        return minijinja::tests::is_in(state, item, list);
    }
    state.consume_fuel(size(list))?;
    list.try_iter()?.try_fold(false, |found, other| Ok(found || holds(item, "==", &other)?))
}

/// A figure as its number, or none. Anything else stays as it is.
pub fn number_or_same(value: &Value) -> Outcome {
    Ok(Shown::of(value)?.map_or_else(|| value.clone(), |figure| figure.value().into()))
}

pub fn holds(left: &Value, sign: &str, right: &Value) -> Outcome<bool> {
    if left.is_undefined() || right.is_undefined() {
        return Err(ErrorKind::UndefinedError.into());
    }
    let (left, right) = (number_or_same(left)?, number_or_same(right)?);
    let is_equality = matches!(sign, "==" | "!=");
    let order = match (Moment::compare(&left, &right)?, left.kind(), right.kind()) {
        (Some(order), ..) => order,
        (None, ValueKind::Plain, ValueKind::Number)
        | (None, ValueKind::Number, ValueKind::Plain) => {
            return Err(fault(
                "only a figure can be compared with a number; write one like `today.rain.total.value`",
            ));
        }
        _ if is_equality => (left == right).then_some(Ordering::Equal),
        (None, ValueKind::None, _) | (None, _, ValueKind::None) => None,
        (None, ValueKind::String, ValueKind::Number)
        | (None, ValueKind::Number, ValueKind::String) => {
            return Err(fault(
                "text cannot be compared with a number; take off its quotes, or use a figure's `.value`",
            ));
        }
        _ => Some(left.cmp(&right)),
    };
    meets(sign).map(|test| order.map_or(sign == "!=", test))
}

pub fn meets(sign: &str) -> Outcome<fn(Ordering) -> bool> {
    Ok(match sign {
        "<" => Ordering::is_lt,
        "<=" => Ordering::is_le,
        ">" => Ordering::is_gt,
        ">=" => Ordering::is_ge,
        "==" => Ordering::is_eq,
        "!=" => Ordering::is_ne,
        _ => {
            return Err(fault(format_args!(
                "`{sign}` is not a comparison; write `<`, `<=`, `>`, `>=`, `==` or `!=`"
            )));
        }
    })
}

//! `/api/query`: any sensors over any period.

use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use clap::ValueEnum;

use super::{Refusal, Reply, parameter, reply};
use crate::hub::Hub;
use crate::logic::Limited;
use crate::logic::query::{Format, Query};
use crate::server::turns;

/// Bytes in an answer, which stays in memory for as long as its client leaves it unread.
const ANSWER_LIMIT: usize = 4 << 20;

pub async fn get(State(hub): State<Hub>, query: RawQuery) -> Reply {
    let text = |name| parameter::<String>(&query, name, "text");
    let format = choice(&query, "format", "json or csv")?.unwrap_or(Format::Json);
    let by = choice(&query, "by", "row, hour, day, week, month, season or year")?;
    let asked = Query {
        names: Vec::from_iter(text("of")?),
        from: text("from")?,
        to: text("to")?,
        by,
        format,
    };
    let answer = turns::take(move || {
        let mut out = Limited::new(ANSWER_LIMIT);
        Ok((asked.write(&hub.snapshot(), &mut out), out))
    });
    match answer.await {
        Ok((Ok(()), out)) if format == Format::Csv => {
            Ok(reply("text/csv; charset=utf-8", out.into_text()))
        }
        Ok((Ok(()), out)) => Ok(super::json_reply(out.into_text())),
        Ok((_, out)) if out.is_full => {
            let cause = format!(
                "An answer may have {} MiB at most. Ask for less, or use `webtag query`.",
                ANSWER_LIMIT >> 20
            );
            Err(Refusal(StatusCode::PAYLOAD_TOO_LARGE, cause))
        }
        Ok((Err(cause), _)) => Err(Refusal(StatusCode::NOT_ACCEPTABLE, cause.to_string())),
        Err(cause) => Err(Refusal(StatusCode::INTERNAL_SERVER_ERROR, cause.to_string())),
    }
}

fn choice<T: ValueEnum>(
    query: &RawQuery,
    name: &str,
    expected: &str,
) -> Result<Option<T>, Refusal> {
    let word = parameter::<String>(query, name, expected)?;
    word.map(|word| T::from_str(&word, true).map_err(|_| Refusal::invalid(name, expected)))
        .transpose()
}

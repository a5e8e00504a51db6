//! What is remembered of Cumulus's own files.

use std::ops::RangeInclusive;

use rusqlite::OptionalExtension;

use super::Store;
use crate::error::Result;
use crate::time::Timestamp;

const LOGGED: &str = "cumulus_logged";

impl Store {
    /// The time up to which Cumulus's logs hold nothing that we have not taken or written.
    pub fn cumulus_logged(&self) -> Result<Option<Timestamp>> {
        let noted = self.state(LOGGED)?.and_then(|seconds| seconds.parse().ok());
        noted.map_or_else(|| self.newest_row(), |it| Ok(Some(Timestamp::from_seconds(it))))
    }

    pub fn put_cumulus_logged(&self, time: Timestamp) -> Result<()> {
        self.put_state(LOGGED, &time.seconds().to_string())
    }

    /// Runs `change`, and gives the span of the archive rows that it wrote or removed through this
    /// connection.
    pub fn noting_rows<T>(
        &self,
        change: impl FnOnce() -> Result<T>,
    ) -> Result<(T, Option<RangeInclusive<Timestamp>>)> {
        let mut start =
            "CREATE TEMP TABLE IF NOT EXISTS touched (time); DELETE FROM touched;".to_owned();
        for (event, row) in [("insert", "new"), ("update", "new"), ("delete", "old")] {
            start += &format!(
                "CREATE TEMP TRIGGER IF NOT EXISTS touched_by_{event} AFTER {event} ON main.archive
                 BEGIN INSERT INTO touched VALUES ({row}.time); END;"
            );
        }
        self.sql(|db| db.execute_batch(&start))?;
        let outcome = change()?;
        let select = "SELECT min(time), max(time) FROM touched";
        let ends: (Option<i64>, Option<i64>) =
            self.sql(|db| db.query_row(select, [], |row| row.try_into()))?;
        let [first, last] = [ends.0, ends.1].map(|end| end.map(Timestamp::from_seconds));
        Ok((outcome, first.zip(last).map(|(first, last)| first..=last)))
    }

    /// Keeps a line of a file as it stood while webtag would have written it as `rendered`.
    pub fn keep_cumulus_line(&self, file: &str, rendered: &str, line: &str) -> Result<()> {
        let insert = "REPLACE INTO cumulus_line VALUES (?, ?, ?)";
        self.sql(|db| db.prepare_cached(insert)?.execute([file, rendered, line]).map(drop))
    }

    /// Gives a kept line back, and forgets it.
    pub fn take_cumulus_line(&self, file: &str, rendered: &str) -> Result<Option<String>> {
        let take = "DELETE FROM cumulus_line WHERE (file, rendered) = (?, ?) RETURNING line";
        self.sql(|db| {
            db.prepare_cached(take)?.query_row([file, rendered], |row| row.get(0)).optional()
        })
    }
}

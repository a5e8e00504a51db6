//! Puts lines in order of time, in a scratch file, so that memory stays flat however many there are.

use std::path::{Path, PathBuf};

use rusqlite::{Connection, params};

use super::Intake;
use crate::error::{Context, Result};
use crate::formats::Place;
use crate::formats::text::Cadence;
use crate::time::Timestamp;
use crate::weather::Row;

const DOING: &str = "sorting rows in a temporary file (SQLITE_TMPDIR names its folder)";
/// A cell's column and value.
const CELL_BYTES: usize = 10;

/// One line's numbers by column, and how its file is laid out.
pub type Line<'a, L> = (&'a L, Vec<Option<f64>>);

/// Files with different layouts, `L`, hold different sensors.
pub struct Spool<L> {
    db: Connection,
    files: Vec<(PathBuf, L)>,
    count: u64,
}

impl<L: PartialEq> Spool<L> {
    pub fn new() -> Result<Self> {
        // SQLite holds a database with no name in its cache until that is full, and deletes it.
        let db = Connection::open("").context(DOING)?;
        db.execute_batch(
            "PRAGMA journal_mode = OFF;
             CREATE TABLE line (time, file, line, cells, PRIMARY KEY (time, file, line)) WITHOUT ROWID;
             BEGIN",
        )
        .context(DOING)?;
        Ok(Self { db, files: Vec::new(), count: 0 })
    }

    /// Starts the file that the next lines are from.
    pub fn start(&mut self, path: &Path, layout: L) {
        self.files.push((path.to_owned(), layout));
    }

    pub fn push(&mut self, time: Timestamp, line: usize, numbers: &[Option<f64>]) -> Result<()> {
        let mut cells = Vec::with_capacity(numbers.len() * CELL_BYTES);
        for (column, value) in (0..=u16::MAX).zip(numbers).filter_map(|(at, it)| Some((at, (*it)?)))
        {
            cells.extend(column.to_le_bytes());
            cells.extend(value.to_le_bytes());
        }
        let values = params![time.seconds(), self.files.len() as i64 - 1, line as i64, cells];
        let insert = self.db.prepare_cached("INSERT INTO line VALUES (?, ?, ?, ?)");
        insert.and_then(|mut insert| insert.execute(values)).context(DOING)?;
        self.count += 1;
        Ok(())
    }

    /// Gives `take` an empty row for each time, with its line from each layout of file. A lone row
    /// stands for the `usual` seconds.
    pub fn each(
        &self,
        usual: i64,
        intake: &mut Intake,
        mut take: impl FnMut(&mut Intake, Row, Place, &[Line<L>]) -> Result<()>,
    ) -> Result<()> {
        let first = "SELECT min(gap) FROM (SELECT time - lag(time) OVER (ORDER BY time) AS gap
                     FROM (SELECT DISTINCT time FROM line ORDER BY time LIMIT 4))";
        let first: Option<i64> = self.db.query_row(first, [], |row| row.get(0)).context(DOING)?;
        let mut cadence = Cadence::new(first.unwrap_or(usual));
        let select = self.db.prepare("SELECT * FROM line ORDER BY time, file, line");
        let mut select = select.context(DOING)?;
        let mut all = select.query_map([], read).context(DOING)?.zip(1..).peekable();
        let (mut lines, mut places) = (Vec::<Line<L>>::new(), Vec::new());
        while let Some((next, done)) = all.next() {
            (intake.progress)("storing", done, self.count);
            let (time, file, number, cells) = next.context(DOING)?;
            let (path, layout) = &self.files[file];
            match lines.iter().zip(&places).find(|((other, _), _)| *other == layout) {
                Some(((_, held), _)) if *held == cells => {}
                Some((_, first)) => {
                    let cause = format_args!("{first} has the same time; is the time zone right?");
                    intake.notes.skip(Place::line(path, number), cause);
                }
                None => {
                    lines.push((layout, cells));
                    places.push(Place::line(path, number));
                }
            }
            if !matches!(all.peek(), Some((Ok((next, ..)), _)) if *next == time) {
                let row = Row { time, seconds: cadence.seconds(time), ..Row::default() };
                take(intake, row, places[0], &lines)?;
                lines.clear();
                places.clear();
            }
        }
        Ok(())
    }
}

/// A line's time, file, number and cells.
fn read(row: &rusqlite::Row) -> rusqlite::Result<(Timestamp, usize, usize, Vec<Option<f64>>)> {
    let (stored, mut cells) = (row.get_ref(3)?.as_blob()?, Vec::with_capacity(32));
    for [low, high, value @ ..] in stored.as_chunks::<CELL_BYTES>().0 {
        cells.resize(u16::from_le_bytes([*low, *high]).into(), None);
        cells.push(Some(f64::from_le_bytes(*value)));
    }
    let index = |at| row.get::<_, i64>(at).map(|it| it as usize);
    Ok((Timestamp::from_seconds(row.get(0)?), index(1)?, index(2)?, cells))
}

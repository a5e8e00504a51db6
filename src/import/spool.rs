//! Puts lines in order of time, in a scratch file, so that memory stays flat however many there are.

use rusqlite::{Connection, params};

use crate::error::{Context, Result};
use crate::time::Timestamp;

const DOING: &str = "sorting rows in a temporary file (SQLITE_TMPDIR names its folder)";
/// A cell's column and value.
const CELL_BYTES: usize = 10;

/// One line's numbers.
#[derive(Debug, Clone, Default)]
pub struct Spooled {
    pub time: Timestamp,
    /// Which of the caller's files it is from.
    pub file: usize,
    pub line: usize,
    /// By column.
    pub cells: Vec<Option<f64>>,
}

pub struct Spool {
    db: Connection,
    count: u64,
}

impl Spool {
    pub fn new() -> Result<Self> {
        // SQLite holds a database with no name in its cache until that is full, and deletes it.
        let db = Connection::open("").context(DOING)?;
        db.execute_batch(
            "PRAGMA journal_mode = OFF;
             CREATE TABLE line (time, file, line, cells, PRIMARY KEY (time, file, line)) WITHOUT ROWID;
             BEGIN",
        )
        .context(DOING)?;
        Ok(Self { db, count: 0 })
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn push(&mut self, line: &Spooled) -> Result<()> {
        let mut cells = Vec::with_capacity(line.cells.len() * CELL_BYTES);
        for (column, value) in (0..=u16::MAX).zip(&line.cells) {
            if let Some(value) = value {
                cells.extend(column.to_le_bytes());
                cells.extend(value.to_le_bytes());
            }
        }
        let values = params![line.time.seconds(), line.file as i64, line.line as i64, cells];
        let insert = self.db.prepare_cached("INSERT INTO line VALUES (?, ?, ?, ?)");
        insert.and_then(|mut insert| insert.execute(values)).context(DOING)?;
        self.count += 1;
        Ok(())
    }

    /// The usual seconds between the first few times.
    pub fn first_interval(&self) -> Result<Option<i64>> {
        let select = self.db.prepare("SELECT DISTINCT time FROM line ORDER BY time LIMIT 4");
        let times: Vec<i64> = select
            .and_then(|mut select| select.query_map([], |row| row.get(0))?.collect())
            .context(DOING)?;
        Ok(times.windows(2).map(|pair| pair[1] - pair[0]).min())
    }

    /// Gives back each line, by time and then by file.
    pub fn each(&self, mut take: impl FnMut(&Spooled) -> Result<()>) -> Result<()> {
        let select = self.db.prepare("SELECT * FROM line ORDER BY time, file, line");
        let mut select = select.context(DOING)?;
        let mut rows = select.query([]).context(DOING)?;
        let mut line = Spooled::default();
        while let Some(row) = rows.next().context(DOING)? {
            line.fill(row).context(DOING)?;
            take(&line)?;
        }
        Ok(())
    }
}

impl Spooled {
    pub fn cell(&self, column: usize) -> Option<f64> {
        *self.cells.get(column)?
    }

    fn fill(&mut self, row: &rusqlite::Row) -> rusqlite::Result<()> {
        self.time = Timestamp::from_seconds(row.get(0)?);
        (self.file, self.line) = (row.get::<_, i64>(1)? as usize, row.get::<_, i64>(2)? as usize);
        self.cells.clear();
        for [low, high, value @ ..] in row.get_ref(3)?.as_blob()?.as_chunks::<CELL_BYTES>().0 {
            self.cells.resize(u16::from_le_bytes([*low, *high]).into(), None);
            self.cells.push(Some(f64::from_le_bytes(*value)));
        }
        Ok(())
    }
}

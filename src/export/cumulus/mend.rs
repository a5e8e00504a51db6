//! Carrying a correction into Cumulus's files.
//!
//! Only the fields that the correction changed are rewritten, which are found by making each line
//! from the database as it was and as it is. The line that stood there is kept for an undo.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::append::day_blank;
use super::ini::Spelling;
use super::live::{Files, stored};
use super::logs::{Counters, LAYOUTS, LONGEST_DAY, Logs};
use super::{records, today};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::formats::cumulus::data_folder::DataFolder;
use crate::formats::cumulus::dayfile;
use crate::formats::cumulus::files::Kind;
use crate::formats::cumulus::logs::Layout;
use crate::formats::cumulus::style::dated;
use crate::store::Store;
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::Day;
use crate::{folder, text};

/// The largest file that is rewritten. A month of MX 5's extra log, a line a minute, is 30 MB.
const FILE_LIMIT: u64 = 64 << 20;

/// What we would write for each time, before a correction and after it.
type Changes = BTreeMap<Timestamp, [Option<String>; 2]>;

/// Runs `change`, which makes or undoes a correction in `store`, and then has the files follow it
/// if they are being kept.
pub fn correcting<T>(
    store: &Store,
    settings: &Arc<Settings>,
    now: Timestamp,
    change: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if !settings.pipeline.cumulus_files || !settings.folder.database().exists() {
        return change();
    }
    // A new rollover or zone leaves old lines as they are, as it does in Cumulus.
    store.follow_calendar(settings)?;
    // Before the change, so that files which cannot follow it hold it back.
    let files = Files::open(settings, store, now)?;
    Store::open_read_only(&settings.folder.database())?.read(|before| {
        // Reading fixes this connection's view of the file.
        let fixes = before.fixes()?.len();
        let (outcome, rows) = store.noting_rows(change)?;
        let mender = Mender { files, before, is_fix: store.fixes()?.len() > fixes, now };
        let failure = "webtag's own data has been changed, but not all of Cumulus's files; mend \
                       the cause, undo the correction and make it again";
        mender.mend(rows).context(failure).map(|()| outcome)
    })
}

struct Mender<'a> {
    files: Files<'a>,
    before: &'a Store,
    /// Not an undo. That removes no line, since those of an import are Cumulus's own.
    is_fix: bool,
    now: Timestamp,
}

impl Mender<'_> {
    fn mend(&self, rows: Option<RangeInclusive<Timestamp>>) -> Result<()> {
        let Files { settings, store, data, .. } = &self.files;
        let calendar = &settings.calendar;
        if let Some(rows) = rows {
            // A day's running totals follow a change until they start again.
            let (mut from, last) = (*rows.start(), rows.end().plus(LONGEST_DAY));
            while from <= last {
                let next = calendar.start(calendar.day_at(from).month_end().plus(1));
                self.mend_logs(from..=last.min(next.plus(-1)))?;
                from = next;
            }
        }
        let mut changed = self.mend_dayfile()?;
        let [old, new] = [self.before, store].map(Store::imported_records);
        let (old, new) = (old?, new?);
        let records = old.iter().chain(&new).filter(|it| !old.contains(it) || !new.contains(it));
        changed.extend(records.map(|it| it.record.day));

        let files = &self.files;
        let Some(newest) = store.newest_row()? else { return Ok(()) };
        let spelling = Spelling::of(data, settings, &files.style);
        let was_cut = Some(newest) < self.before.newest_row()?;
        // A cut or its undoing moves the end of the logs.
        let main = DataFolder::open(&settings.folder, settings)?
            .last(Kind::Log(Layout::Main), self.now)?;
        main.map_or(Ok(()), |last| store.put_cumulus_logged(last.time))?;
        let time = spelling
            .written
            .filter(|it| !was_cut && *it <= self.now)
            .map_or(newest, |it| it.max(newest));
        let snapshot = stored(store, settings, time)?;
        records::write_past(&spelling, &snapshot, |period, name| {
            changed.iter().any(|day| period.holds(*day)) && data.file(name).exists()
        })?;
        records::write_present(&spelling, &snapshot)?;
        today::write(&spelling, &snapshot, files.counted())
    }

    /// For a span within one month.
    fn mend_logs(&self, span: RangeInclusive<Timestamp>) -> Result<()> {
        let mut changes: [Changes; 3] = Default::default();
        for (side, store) in [self.before, self.files.store].into_iter().enumerate() {
            let mut logs = Logs::new(self.files.settings, Counters::None);
            logs.each(store, span.clone(), None, |row, lines| {
                for (changes, line) in changes.iter_mut().zip(lines) {
                    changes.entry(row.time.floor(60)).or_default()[side] = line;
                }
                Ok(())
            })?;
        }
        LAYOUTS.into_iter().zip(changes).try_for_each(|(layout, changes)| {
            let path = self.files.data.log(layout, *span.start());
            self.mend_file(&path, true, changes, |column| Logs::blank(layout, column))
        })
    }

    /// Returns the days that changed.
    fn mend_dayfile(&self) -> Result<Vec<MetDay>> {
        let (settings, mut days) = (&**self.files.settings, BTreeMap::<_, [_; 2]>::new());
        let stores = [self.before, self.files.store];
        let [old, new] = stores.map(Store::newest_row);
        let open = [old?, new?].map(|newest| newest.map(|time| settings.calendar.day_at(time)));
        for (side, store) in stores.into_iter().enumerate() {
            let mut all = store.days(MetDay(Date::MIN)..=MetDay(Date::MAX))?;
            // A day that a cut has opened again gets its line when it is over.
            let reopened = open[side].filter(|_| open[side] < open[1 - side]);
            all.retain(|day| day.is_recorded() && Some(day.date) != reopened);
            for (day, chill) in all.iter().zip(dayfile::chill_so_far(settings, &all)) {
                days.entry(day.date).or_default()[side] = Some((day.clone(), chill));
            }
        }
        days.retain(|_, [old, new]| old != new);
        let line =
            |it: &Option<(Day, _)>| it.as_ref().map(|it| dayfile::file_line(settings, &it.0, it.1));
        let change = |(date, sides): (&MetDay, &[_; 2])| {
            (Timestamp::from_utc(date.0.into()), sides.each_ref().map(line))
        };
        let path = self.files.data.file("dayfile.txt");
        self.mend_file(&path, false, days.iter().map(change).collect(), day_blank)?;
        Ok(days.into_keys().collect())
    }

    fn mend_file(
        &self,
        path: &Path,
        is_log: bool,
        mut changes: Changes,
        blank: impl Fn(usize) -> &'static str,
    ) -> Result<()> {
        changes.retain(|_, [old, new]| old != new);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if changes.is_empty() {
            return Ok(());
        }
        let bytes =
            if path.exists() { folder::read_limited(path, FILE_LIMIT)? } else { Vec::new() };
        let decoded = text::decode(&bytes);
        if decoded.encode(&decoded.text) != bytes {
            return Err(Error::file(path, "it is damaged, so a rewrite would change other lines"));
        }
        self.files.store.write(|store| {
            let mut restored = BTreeMap::new();
            for (time, [_, new]) in changes.iter().filter(|_| !self.is_fix) {
                let kept =
                    new.as_ref().map(|new| store.take_cumulus_line(&name, new)).transpose()?;
                restored.extend(kept.flatten().map(|line| (*time, line)));
            }
            let lines = dated(&decoded.text, is_log, self.files.settings.zone());
            let held: BTreeSet<_> = lines.iter().filter_map(|it| it.1).collect();
            let mut removed = restored.iter().filter(|(time, _)| !held.contains(time)).peekable();
            let (mut out, mut done) = (String::new(), BTreeSet::new());
            for (line, time) in lines {
                while let Some((_, back)) = removed.next_if(|(its, _)| Some(**its) < time) {
                    out += back;
                }
                // Of two lines for one time, the first is the one that is kept for an undo.
                let is_first = time.is_some_and(|time| done.insert(time));
                match (time.and_then(|it| restored.get(&it)), time.and_then(|it| changes.get(&it)))
                {
                    (Some(back), _) if is_first => out += back,
                    (_, Some([Some(old), new])) if new.is_some() || self.is_fix => {
                        if is_first && self.is_fix {
                            store.keep_cumulus_line(&name, old, line)?;
                        }
                        out.extend(
                            new.as_ref().map(|new| self.patched(line, is_log, [old, new], &blank)),
                        );
                    }
                    _ => out += line,
                }
            }
            removed.for_each(|(_, back)| out += back);
            match out.as_str() {
                same if same == decoded.text => Ok(()),
                // MX does not start on an empty log.
                "" => std::fs::remove_file(path).in_file(path),
                _ => folder::replace_kept(path, &decoded.encode(&out)),
            }
        })
    }

    /// A line with the fields that differ between two of ours, in the line's own style.
    fn patched(
        &self,
        line: &str,
        is_log: bool,
        ours: [&String; 2],
        blank: impl Fn(usize) -> &'static str,
    ) -> String {
        let style = self.files.style.like(line, is_log);
        let [old, new] = ours.map(|ours| style.fields(ours, &blank));
        let body = line.trim_end_matches(['\r', '\n']);
        let fields = body.split(style.separator).zip(old.iter().zip(&new));
        let fields: Vec<_> =
            fields.map(|(its, (old, new))| if old == new { its } else { new }).collect();
        fields.join(&style.separator.to_string()) + &line[body.len()..]
    }
}

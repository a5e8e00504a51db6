-- How things stood around a correction or an import, so that undoing it leaves no trace.
-- `reached` is the time of the newest reading around it. `calendar` is the zone and rollover
-- that it was made under, once they have changed. The rest are values of `state`.
CREATE TABLE fix_context (
    fix INTEGER PRIMARY KEY,
    is_import INTEGER NOT NULL DEFAULT 0,
    reached INTEGER,
    calendar TEXT,
    tip_before TEXT,
    pipeline_before TEXT,
    pipeline_after TEXT
);

-- The channel rows that an import added.
CREATE TABLE fix_channel_row (
    fix INTEGER NOT NULL,
    millis INTEGER NOT NULL,
    PRIMARY KEY (fix, millis)
) WITHOUT ROWID;

-- The channel summaries that an import changed, as they were. `count` is NULL for a new one.
CREATE TABLE fix_channel_stat (
    fix INTEGER NOT NULL,
    span INTEGER NOT NULL,
    number INTEGER NOT NULL,
    channel TEXT NOT NULL,
    low REAL, low_millis INTEGER, high REAL, high_millis INTEGER,
    sum REAL, count INTEGER, last REAL, last_millis INTEGER,
    PRIMARY KEY (fix, span, number, channel)
) WITHOUT ROWID;

-- The days as they were before a change of zone or rollover, for if it is changed back. `digest`
-- is that of the day which took each one's place. `summary` is NULL where there was no day.
CREATE TABLE former_day (
    change TEXT NOT NULL,
    date TEXT NOT NULL,
    summary TEXT,
    digest INTEGER NOT NULL,
    PRIMARY KEY (change, date)
);

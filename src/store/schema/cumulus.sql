-- Lines of Cumulus's files that a correction changed or removed. `rendered` is what webtag would
-- have written before it, so when that is true again, `line` is put back byte for byte.
CREATE TABLE cumulus_line (
    file TEXT NOT NULL,
    rendered TEXT NOT NULL,
    line TEXT NOT NULL,
    PRIMARY KEY (file, rendered)
) WITHOUT ROWID;

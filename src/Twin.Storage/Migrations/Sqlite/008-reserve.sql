-- Outturns have issued = -1.
CREATE TABLE system_series (
    day INTEGER NOT NULL,
    quantity INTEGER NOT NULL,
    issued INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (day, quantity, issued)
);

CREATE TABLE balancing_units (
    id TEXT NOT NULL PRIMARY KEY,
    class INTEGER NOT NULL
);

-- A segment is in the block of each day that it touches. Values that stand until the next are at day -1.
CREATE TABLE unit_segments (
    day INTEGER NOT NULL,
    unit TEXT NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (day, unit)
);

-- This table and the next are caches: any row may be deleted, at the cost of working it out again.
CREATE TABLE unit_errors (
    day INTEGER NOT NULL PRIMARY KEY,
    block BLOB NOT NULL
);

CREATE TABLE reserve_models (
    node TEXT NOT NULL PRIMARY KEY,
    block BLOB NOT NULL
);

-- Never changed: a run that is made again takes the next revision. Lead time 0 holds what the others share.
-- The day is the local one on which the reserve starts, counted from 0001-01-01.
CREATE TABLE reserve_runs (
    node TEXT NOT NULL,
    day INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    lead_hours INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (node, day, revision, lead_hours)
);

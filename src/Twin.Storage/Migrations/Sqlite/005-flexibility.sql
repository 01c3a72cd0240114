ALTER TABLE nodes ADD COLUMN provider TEXT;
ALTER TABLE api_keys ADD COLUMN provider TEXT;

CREATE TABLE providers (
    id TEXT NOT NULL PRIMARY KEY,
    json TEXT NOT NULL
);

CREATE TABLE units (
    id TEXT NOT NULL PRIMARY KEY,
    portfolio TEXT NOT NULL,
    shard INTEGER NOT NULL,
    behind TEXT,
    set_aside TEXT,
    json TEXT NOT NULL
);

CREATE INDEX units_by_shard ON units (portfolio, shard, id);
CREATE INDEX units_by_behind ON units (behind) WHERE behind IS NOT NULL;

-- A week is 336 half-hours, counted from 1970-01-01.
CREATE TABLE meters (
    unit TEXT NOT NULL,
    week INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (unit, week)
);

-- Readings of under half an hour, as they were sent.
CREATE TABLE meter_parts (
    unit TEXT NOT NULL,
    minute INTEGER NOT NULL,
    minutes INTEGER NOT NULL,
    kwh REAL NOT NULL,
    PRIMARY KEY (unit, minute)
) WITHOUT ROWID;

CREATE TABLE replaced_meters (
    unit TEXT NOT NULL,
    time INTEGER NOT NULL,
    kwh REAL NOT NULL,
    replaced_at_ms INTEGER NOT NULL
);

-- The value of the Flex counter when each UTC day of a shard last changed. -1 stands for every shard, or every day.
CREATE TABLE flex_changes (
    portfolio TEXT NOT NULL,
    shard INTEGER NOT NULL,
    day INTEGER NOT NULL,
    version INTEGER NOT NULL,
    PRIMARY KEY (portfolio, shard, day)
);

CREATE INDEX flex_changes_by_version ON flex_changes (portfolio, version);

CREATE TABLE outlooks (
    portfolio TEXT NOT NULL PRIMARY KEY,
    version INTEGER NOT NULL,
    json TEXT NOT NULL
);

CREATE TABLE flex_limits (
    time INTEGER NOT NULL,
    portfolio TEXT NOT NULL,
    up_mw REAL,
    down_mw REAL,
    PRIMARY KEY (time, portfolio)
);

CREATE TABLE events (
    id TEXT NOT NULL PRIMARY KEY,
    first INTEGER NOT NULL,
    after_last INTEGER NOT NULL,
    json TEXT NOT NULL
);

CREATE INDEX events_by_time ON events (first);

-- A cancelled event has no rows here.
CREATE TABLE event_portfolios (
    portfolio TEXT NOT NULL,
    event TEXT NOT NULL,
    PRIMARY KEY (portfolio, event)
);

-- The latest measurement of each shard, and at shard -1 their sum.
CREATE TABLE outcomes (
    event TEXT NOT NULL,
    portfolio TEXT NOT NULL,
    shard INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (event, portfolio, shard)
);

CREATE INDEX outcomes_by_portfolio ON outcomes (portfolio, shard, event);

-- This table and the next are only ever added to.
CREATE TABLE statements (
    event TEXT NOT NULL,
    portfolio TEXT NOT NULL,
    revision INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (event, portfolio, revision)
);

-- A shard has a row only for the revisions that changed it.
CREATE TABLE statement_lines (
    event TEXT NOT NULL,
    portfolio TEXT NOT NULL,
    shard INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (event, portfolio, shard, revision)
);

CREATE TABLE response_models (
    version INTEGER PRIMARY KEY,
    learned_until INTEGER NOT NULL,
    block BLOB NOT NULL
);

-- due_ms is null once the webhook has been delivered or given up, or where there is none.
CREATE TABLE notices (
    sequence INTEGER PRIMARY KEY,
    provider TEXT NOT NULL,
    json TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    due_ms INTEGER,
    fault TEXT
);

CREATE INDEX notices_due ON notices (provider, sequence) WHERE due_ms IS NOT NULL;

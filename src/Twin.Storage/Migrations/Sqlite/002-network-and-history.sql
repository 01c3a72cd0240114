-- Times are half-hours, and days are UTC days, counted from 1970-01-01.
CREATE TABLE counters (
    name TEXT NOT NULL PRIMARY KEY,
    value INTEGER NOT NULL
);

CREATE TABLE settings (
    name TEXT NOT NULL PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE nodes (
    id TEXT NOT NULL PRIMARY KEY,
    kind INTEGER NOT NULL,
    parent TEXT,
    name TEXT NOT NULL,
    lat REAL,
    lon REAL,
    rating_mw REAL,
    capacity_mw REAL,
    fuel TEXT,
    metered INTEGER NOT NULL,
    weather_site TEXT,
    commissioned TEXT,
    normally_open INTEGER NOT NULL
);

CREATE INDEX nodes_by_parent ON nodes (parent);

-- Written in the same transaction as the rows that it counts, so a parent can tell from it alone what it has missed.
CREATE TABLE node_heads (
    node TEXT NOT NULL PRIMARY KEY,
    history_version INTEGER NOT NULL DEFAULT 0,
    forecast_version INTEGER NOT NULL DEFAULT 0,
    first_reading INTEGER
);

CREATE TABLE readings (
    node TEXT NOT NULL,
    day INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (node, day)
);

CREATE TABLE replaced_readings (
    node TEXT NOT NULL,
    time INTEGER NOT NULL,
    version INTEGER NOT NULL,
    replaced_at_ms INTEGER NOT NULL,
    mw REAL NOT NULL,
    mvar REAL,
    capacity_mw REAL,
    PRIMARY KEY (node, time, version)
);

CREATE TABLE observations (
    node TEXT NOT NULL,
    day INTEGER NOT NULL,
    version INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (node, day)
);

CREATE TABLE latest_forecasts (
    node TEXT NOT NULL PRIMARY KEY,
    block BLOB NOT NULL
);

CREATE TABLE forecast_runs (
    node TEXT NOT NULL,
    issued INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (node, issued)
);

-- Observed weather has issued = -1 and a single run has member = -1. A part is 32 days.
CREATE TABLE weather (
    site TEXT NOT NULL,
    issued INTEGER NOT NULL,
    member INTEGER NOT NULL,
    part INTEGER NOT NULL,
    version INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (site, issued, member, part)
);

CREATE INDEX weather_by_version ON weather (site, version);

CREATE TABLE api_keys (
    name TEXT NOT NULL PRIMARY KEY,
    role TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE,
    created_ms INTEGER NOT NULL
);

-- The quantiles of the latest forecast at two bytes a value. It is null for one stored before this column was.
ALTER TABLE latest_forecasts ADD COLUMN outline BLOB;

CREATE TABLE scenarios (
    id TEXT NOT NULL PRIMARY KEY,
    owner TEXT NOT NULL,
    revision INTEGER NOT NULL,
    events INTEGER NOT NULL,
    expires_ms INTEGER,
    json TEXT NOT NULL
);

-- The forecasts of the nodes that a pinned scenario has touched, which outlast the run that they are from.
CREATE TABLE pinned_bases (
    scenario TEXT NOT NULL,
    issued INTEGER NOT NULL,
    node TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (scenario, issued, node)
);

CREATE TABLE curtailments (
    id TEXT NOT NULL PRIMARY KEY,
    after_last INTEGER NOT NULL,
    json TEXT NOT NULL
);

CREATE TABLE acknowledgements (
    alert TEXT NOT NULL PRIMARY KEY,
    after_last INTEGER NOT NULL,
    json TEXT NOT NULL
);

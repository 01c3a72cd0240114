ALTER TABLE nodes ADD COLUMN load_factor REAL;

CREATE TABLE signals (
    id TEXT NOT NULL,
    node TEXT NOT NULL,
    circuit TEXT NOT NULL,
    unit TEXT NOT NULL,
    multiplier REAL NOT NULL,
    polarity INTEGER NOT NULL,
    kv REAL,
    power_factor REAL NOT NULL,
    stale_minutes REAL NOT NULL,
    in_service_from INTEGER NOT NULL,
    in_service_to INTEGER NOT NULL,
    PRIMARY KEY (id, node, circuit, in_service_from)
);

-- Time is in milliseconds from 1970-01-01. A null value is bad quality.
CREATE TABLE samples (
    signal TEXT NOT NULL,
    time_ms INTEGER NOT NULL,
    value REAL,
    estimated INTEGER NOT NULL,
    PRIMARY KEY (signal, time_ms)
) WITHOUT ROWID;

-- Only ever added to: where rulings overlap, the later one stands.
CREATE TABLE rulings (
    id INTEGER PRIMARY KEY,
    node TEXT NOT NULL,
    first INTEGER NOT NULL,
    after_last INTEGER NOT NULL,
    verdict INTEGER NOT NULL,
    made_by TEXT NOT NULL,
    made_at_ms INTEGER NOT NULL
);

CREATE INDEX rulings_by_node ON rulings (node);

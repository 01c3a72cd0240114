CREATE TABLE need_jobs (
    id TEXT NOT NULL PRIMARY KEY,
    created_ms INTEGER NOT NULL,
    running INTEGER NOT NULL,
    json TEXT NOT NULL,
    result TEXT
);

CREATE TABLE need_inputs (
    name TEXT NOT NULL PRIMARY KEY,
    position INTEGER NOT NULL,
    json TEXT NOT NULL
);

-- A cache: any row may be deleted, at the cost of fitting again.
CREATE TABLE need_fits (
    fingerprint TEXT NOT NULL PRIMARY KEY,
    position INTEGER NOT NULL,
    fit BLOB NOT NULL
);

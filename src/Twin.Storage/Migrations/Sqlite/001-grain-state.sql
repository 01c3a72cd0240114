-- The table and queries that Orleans' ADO.NET provider needs. Its packages hold no SQL.
CREATE TABLE OrleansQuery (
    QueryKey TEXT NOT NULL PRIMARY KEY,
    QueryText TEXT NOT NULL
);

-- Every grain of the twin has a string key, which Orleans passes as the id's extension.
CREATE TABLE grain_state (
    service TEXT NOT NULL,
    grain_type TEXT NOT NULL,
    grain_key TEXT NOT NULL,
    payload BLOB,
    version INTEGER NOT NULL,
    PRIMARY KEY (service, grain_type, grain_key)
);

-- A write from a stale version changes no row and so returns none, which Orleans reports as a conflict.
INSERT INTO OrleansQuery VALUES ('WriteToStorageKey', '
    INSERT INTO grain_state (service, grain_type, grain_key, payload, version)
    VALUES (@ServiceId, @GrainTypeString, coalesce(@GrainIdExtensionString, ''''), @PayloadBinary, 1)
    ON CONFLICT (service, grain_type, grain_key) DO UPDATE SET payload = excluded.payload, version = version + 1
    WHERE version = @GrainStateVersion
    RETURNING version AS NewGrainStateVersion');

INSERT INTO OrleansQuery VALUES ('ReadFromStorageKey', '
    SELECT payload AS PayloadBinary, version AS Version FROM grain_state
    WHERE service = @ServiceId AND grain_type = @GrainTypeString AND grain_key = coalesce(@GrainIdExtensionString, '''')');

INSERT INTO OrleansQuery VALUES ('ClearStorageKey', '
    UPDATE grain_state SET payload = NULL, version = version + 1
    WHERE service = @ServiceId AND grain_type = @GrainTypeString AND grain_key = coalesce(@GrainIdExtensionString, '''')
        AND version = @GrainStateVersion
    RETURNING version AS NewGrainStateVersion');

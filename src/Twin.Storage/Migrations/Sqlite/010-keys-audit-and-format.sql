-- Every later migration must raise this, so that an older release refuses the database by name.
CREATE TABLE stored_format (
    version INTEGER NOT NULL
);

INSERT INTO stored_format VALUES (10);

-- The twin writes its grains' state itself, in the same commits as their history.
DELETE FROM OrleansQuery;

-- After a rotation the earlier key works until its own time.
ALTER TABLE api_keys ADD COLUMN expires_ms INTEGER;
ALTER TABLE api_keys ADD COLUMN revoked_ms INTEGER;
ALTER TABLE api_keys ADD COLUMN earlier_hash TEXT;
ALTER TABLE api_keys ADD COLUMN earlier_expires_ms INTEGER;

CREATE INDEX api_keys_by_earlier_hash ON api_keys (earlier_hash);

CREATE TABLE audit (
    sequence INTEGER PRIMARY KEY,
    at_ms INTEGER NOT NULL,
    json TEXT NOT NULL
);

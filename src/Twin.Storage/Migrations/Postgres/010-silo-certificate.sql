-- The certificate and key by which the silos know each other. SQLite has no such table, so no backup holds them.
CREATE TABLE cluster_certificate (
    only_row int PRIMARY KEY CHECK (only_row = 1),
    pkcs12 bytea NOT NULL
);

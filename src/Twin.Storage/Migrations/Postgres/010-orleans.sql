-- The tables and queries that Orleans' ADO.NET clustering and reminders need. Its packages hold no SQL.
-- Types are in lower case, which is not translated.
CREATE TABLE cluster_versions (
    cluster text PRIMARY KEY,
    version int NOT NULL
);

CREATE TABLE cluster_silos (
    cluster text NOT NULL,
    address text NOT NULL,
    port int NOT NULL,
    generation int NOT NULL,
    silo_name text NOT NULL,
    host_name text NOT NULL,
    status int NOT NULL,
    proxy_port int,
    suspect_times text,
    started timestamptz NOT NULL,
    last_alive timestamptz NOT NULL,
    PRIMARY KEY (cluster, address, port, generation)
);

CREATE TABLE reminders (
    service text NOT NULL,
    grain text NOT NULL,
    name text NOT NULL,
    first_due timestamptz NOT NULL,
    period_ms bigint NOT NULL,
    grain_hash int NOT NULL,
    version int NOT NULL,
    PRIMARY KEY (service, grain, name)
);

-- A cluster without silos still has a version, so it gives one row of nulls.
INSERT INTO OrleansQuery SELECT name, '
    SELECT v.cluster AS DeploymentId, address AS Address, port AS Port, generation AS Generation, silo_name AS SiloName, host_name AS HostName,
        status AS Status, proxy_port AS ProxyPort, suspect_times AS SuspectTimes, started AS StartTime, last_alive AS IAmAliveTime, version AS Version
    FROM cluster_versions v LEFT JOIN cluster_silos s ON s.cluster = v.cluster ' || condition || ' WHERE v.cluster = @DeploymentId'
FROM (VALUES
    ('MembershipReadAllKey', ''),
    ('MembershipReadRowKey', 'AND (address, port, generation) = (@Address, @Port, @Generation)')) AS queries (name, condition);

-- A change to a silo happens only if it also takes the cluster's next version.
INSERT INTO OrleansQuery VALUES
('InsertMembershipVersionKey', '
    WITH added AS (INSERT INTO cluster_versions VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
    SELECT count(*)::int FROM added'),
('InsertMembershipKey', '
    WITH raised AS (
        UPDATE cluster_versions SET version = version + 1 WHERE cluster = @DeploymentId AND version = @Version
            AND NOT EXISTS (SELECT FROM cluster_silos WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
        RETURNING cluster),
    added AS (
        INSERT INTO cluster_silos SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime, @IAmAliveTime FROM raised
        RETURNING 1)
    SELECT count(*)::int FROM added'),
('UpdateMembershipKey', '
    WITH raised AS (
        UPDATE cluster_versions SET version = version + 1 WHERE cluster = @DeploymentId AND version = @Version
            AND EXISTS (SELECT FROM cluster_silos WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
        RETURNING cluster),
    changed AS (
        UPDATE cluster_silos SET status = @Status, suspect_times = @SuspectTimes, last_alive = greatest(last_alive, @IAmAliveTime)
        WHERE (address, port, generation) = (@Address, @Port, @Generation) AND cluster IN (SELECT cluster FROM raised)
        RETURNING 1)
    SELECT count(*)::int FROM changed'),
('UpdateIAmAlivetimeKey', '
    UPDATE cluster_silos SET last_alive = @IAmAliveTime WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)'),
('GatewaysQueryKey', '
    SELECT address AS Address, proxy_port AS ProxyPort, generation AS Generation FROM cluster_silos WHERE cluster = @DeploymentId AND status = @Status AND proxy_port > 0'),
('DeleteMembershipTableEntriesKey', '
    WITH silos AS (DELETE FROM cluster_silos WHERE cluster = @DeploymentId) DELETE FROM cluster_versions WHERE cluster = @DeploymentId'),
('CleanupDefunctSiloEntriesKey', '
    DELETE FROM cluster_silos WHERE cluster = @DeploymentId AND last_alive < @IAmAliveTime AND status = 6');

-- A range of hashes that wraps round is asked for by the second of its two queries.
INSERT INTO OrleansQuery SELECT key, '
    SELECT grain AS GrainId, name AS ReminderName, first_due AS StartTime, period_ms AS Period, version AS Version FROM reminders WHERE service = @ServiceId AND ' || condition
FROM (VALUES
    ('ReadReminderRowsKey', 'grain = @GrainId'),
    ('ReadReminderRowKey', 'grain = @GrainId AND name = @ReminderName'),
    ('ReadRangeRows1Key', 'grain_hash > @BeginHash AND grain_hash <= @EndHash'),
    ('ReadRangeRows2Key', '(grain_hash > @BeginHash OR grain_hash <= @EndHash)')) AS queries (key, condition);

INSERT INTO OrleansQuery VALUES
('UpsertReminderRowKey', '
    INSERT INTO reminders VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)
    ON CONFLICT (service, grain, name) DO UPDATE SET first_due = excluded.first_due, period_ms = excluded.period_ms, grain_hash = excluded.grain_hash, version = reminders.version + 1
    RETURNING version AS Version'),
('DeleteReminderRowKey', '
    WITH gone AS (DELETE FROM reminders WHERE (service, grain, name, version) = (@ServiceId, @GrainId, @ReminderName, @Version) RETURNING 1)
    SELECT count(*)::int FROM gone'),
('DeleteReminderRowsKey', '
    DELETE FROM reminders WHERE service = @ServiceId');

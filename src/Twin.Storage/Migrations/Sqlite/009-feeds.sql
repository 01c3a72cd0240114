CREATE TABLE feeds (
    name TEXT NOT NULL PRIMARY KEY,
    json TEXT NOT NULL
);

CREATE TABLE feed_items (
    feed TEXT NOT NULL,
    item TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (feed, item)
);

-- Each source's recent forecasts, kept apart so that they can be scored against later observations.
CREATE TABLE weather_trials (
    site TEXT NOT NULL,
    source TEXT NOT NULL,
    issued INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (site, source, issued)
);

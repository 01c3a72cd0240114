-- Unlike other days, these are local ones.
CREATE TABLE forecast_scores (
    node TEXT NOT NULL,
    day INTEGER NOT NULL,
    block BLOB NOT NULL,
    PRIMARY KEY (node, day)
);

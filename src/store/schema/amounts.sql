-- The sensors that have a total and no mean. webtag fills this from its table of quantities.
CREATE TABLE amount (sensor TEXT PRIMARY KEY) WITHOUT ROWID;

DROP VIEW sensor_day;
CREATE VIEW sensor_day AS
SELECT date, sensor, low, low_time, high, high_time,
    CASE WHEN sensor NOT IN amount THEN sum / nullif(minutes, 0) END AS mean,
    CASE WHEN sensor IN amount AND count > 0 THEN sum END AS total,
    minutes
FROM day_stat;

#include "src/store/schema.h"

const char *const schema_steps[SCHEMA_VERSION] = {
    "CREATE TABLE race ("
    "  id INTEGER PRIMARY KEY,"
    "  device TEXT NOT NULL,"
    "  link TEXT NOT NULL,"
    "  started_us INTEGER NOT NULL," /* the wall clock at the start signal */
    "  laps INTEGER NOT NULL, time_us INTEGER NOT NULL,"
    "  min_lap_us INTEGER NOT NULL, dead_time_us INTEGER NOT NULL,"
    "  start INTEGER NOT NULL, finish INTEGER NOT NULL,"
    "  ranking INTEGER NOT NULL, consecutive INTEGER NOT NULL,"
    "  kind INTEGER NOT NULL);"
    "CREATE TABLE race_entry ("
    "  race INTEGER NOT NULL, number INTEGER NOT NULL,"
    "  kind INTEGER NOT NULL, at_us INTEGER NOT NULL, car TEXT NOT NULL,"
    "  missed INTEGER NOT NULL, lap_us INTEGER NOT NULL, device_mark INTEGER NOT NULL,"
    "  estimated INTEGER NOT NULL,"
    "  PRIMARY KEY (race, number)) WITHOUT ROWID;"
    "CREATE TABLE driver_name ("
    "  device TEXT NOT NULL, car TEXT NOT NULL,"
    "  from_race INTEGER NOT NULL," /* so that earlier races keep their names */
    "  name TEXT NOT NULL,"
    "  PRIMARY KEY (device, car, from_race)) WITHOUT ROWID;"
    "CREATE TABLE shot ("
    "  id INTEGER PRIMARY KEY, day TEXT NOT NULL, number INTEGER NOT NULL,"
    "  wall_us INTEGER NOT NULL, player TEXT NOT NULL, left_handed INTEGER NOT NULL,"
    "  club TEXT NOT NULL, left_out INTEGER NOT NULL, frames BLOB NOT NULL);"
    "CREATE INDEX shot_by_day ON shot (day, number);",

    "CREATE TABLE erasure ("
    "  id INTEGER PRIMARY KEY, wall_us INTEGER NOT NULL,"
    "  device TEXT NOT NULL, serial TEXT NOT NULL, record TEXT NOT NULL,"
    "  file TEXT NOT NULL, sha256 TEXT NOT NULL, outcome INTEGER NOT NULL);"
#include "src/store/schema_events.inc"
#include "src/store/schema_karts.inc"
#include "src/store/schema_units.inc"
};

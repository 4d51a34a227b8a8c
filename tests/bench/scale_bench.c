/* The real program on a store of the usual size and of ten times that: how long a list takes to
 * open and to scroll, the memory that it needs, and the longest turn of the loop. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/races.h"
#include "tests/bench/stand.h"
#include "tests/support/mychron_fixture.h"

#include <signal.h>

enum {
    CARS = 100,
    LAP_MS = 10000,
    WIDE_COLUMNS = 200, /* with room for the plot of lap times */
    KEYS = 20
};

struct list {
    const char *name, *table;
    int rows;
    const char *variety;       /* SQL that tells copy number `rowid` apart */
    const char *keys;          /* that open it */
    const char *const *chores; /* names, each followed by its keys; ends with NULL */
};

static char *data_folder(char out[static PATH_SIZE])
{
    return scratch_path(out, "store");
}

static void run(const char *const *arguments)
{
    struct outcome outcome = run_program(arguments);
    assert_int_equal(outcome.status, 0);
    outcome_free(&outcome);
}

/* One real row of each kind, to be copied. */
static void seed_store(const char *data)
{
    const struct server radar =
        server_start(ARGUMENTS("sim", "mevo", "--listen", "0", "--speed", "100"));
    const struct server logger = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "1"));
    const struct server unit =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "0", "--blasts", "1"));
    run(ARGUMENTS("shots", "--mevo", radar.link, "--count", "1", "--data", data));
    run(ARGUMENTS("mychron", logger.link, "download", OWN_UDP_PORT, "--data", data));
    run(ARGUMENTS("minimate", unit.link, "download", "--data", data));
    server_stop(&radar);
    server_stop(&logger);
    server_stop(&unit);
}

static void multiply(const struct list *list, int rows)
{
    char path[PATH_SIZE];
    sqlite3 *db;
    char *sql = xasprintf("CREATE TEMP TABLE copy AS WITH RECURSIVE series(n) AS"
                          " (SELECT 1 UNION ALL SELECT n + 1 FROM series WHERE n < %d)"
                          " SELECT real.* FROM series, (SELECT * FROM %s LIMIT 1) AS real;"
                          "UPDATE copy SET id = rowid, %s; DELETE FROM %s;"
                          "INSERT INTO %s SELECT * FROM copy",
                          rows, list->table, list->variety, list->table, list->table);
    assert_int_equal(sqlite3_open(scratch_path(path, "store/pitwall.db"), &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, sql, NULL, NULL, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    free(sql);
}

/* A key at a time, as a person types. */
static void time_chore(struct screen *screen, struct probe *probe, const char *name,
                       const char *keys)
{
    for (const char *key = keys; *key; key++) {
        screen_type(screen, (const char[]){*key, '\0'});
        screen_watch(screen, (key[1] ? 150 : 1500) * US_PER_MS);
    }
    printf("; %s %.1f", name, probe_longest_turn_ms(probe));
}

static void measure_list(const struct list *list, int rows)
{
    char data[PATH_SIZE], first[32], last[32];
    multiply(list, rows);
    text_format(first, sizeof first, " 1-[0-9]+ of %d", rows);
    text_format(last, sizeof last, "-%d of %d", rows, rows);
    struct samples opening = {0}, scrolling = {0};
    const int64_t started_us = monotonic_us();
    struct probe *probe;
    struct screen *screen =
        probed_start(&probe, STAND_COLUMNS, STAND_ROWS, ARGUMENTS("--data", data_folder(data)));
    screen_expect(screen, "q quit");
    screen_type(screen, list->keys);
    sample_until(&opening, screen, started_us, first);
    for (int i = 0; i < KEYS; i++) {
        screen_watch(screen, 20 * US_PER_MS);
        const int64_t pressed_us = monotonic_us();
        screen_type(screen, i % 2 ? PRESS_FIRST : PRESS_LAST);
        sample_until(&scrolling, screen, pressed_us, i % 2 ? first : last);
    }
    printf("%d %s: from start to the list %.0f ms; a jump to its end %.1f ms; %.1f MiB resident\n",
           rows, list->name, samples_ms(&opening, 50), samples_ms(&scrolling, 50),
           process_resident_mib(screen_process(screen)));
    printf("  longest turn (target 17 ms): %.1f ms so far", probe_longest_turn_ms(probe));
    for (const char *const *chore = list->chores; *chore; chore += 2)
        time_chore(screen, probe, chore[0], chore[1]);
    putchar('\n');
    screen_kill(screen, SIGTERM);
}

/* As if the last crossing had just been made. */
static void store_race(const char *data, struct pack *pack, int64_t length_ms)
{
    struct stored_race stored = {.race = race_new(&(struct race_rules){0}, RACE_PLAIN),
                                 .device = "trackmate"};
    text_copy(stored.link, sizeof stored.link, pack->cable.path);
    while (pack->clock_ms < length_ms) {
        pack->clock_ms += pack->gap_ms;
        struct entry entry = {.at_us = pack->clock_ms * US_PER_MS, .device_mark = pack->clock_ms};
        text_format(entry.car, sizeof entry.car, "%d",
                    pack->first_id + (int)(pack->crossings++ % pack->cars));
        race_append(stored.race, &entry);
    }
    stored.started_wall_us = wall_clock_us() - length_ms * US_PER_MS;
    struct store *store = store_open(data, NULL);
    assert_true(store && races_save(store, &stored, SIZE_MAX, NULL));
    races_close(store, &stored);
    store_close(store);
}

static void measure_race(double hours)
{
    char data[PATH_SIZE];
    struct pack pack = {cable_plug(), .cars = CARS, .first_id = 101, .gap_ms = LAP_MS / CARS};
    store_race(data_folder(data), &pack, (int64_t)(hours * 3600 * 1000));
    const int64_t stored = pack.crossings;
    struct samples opening = {0}, crossings = {0}, correction = {0};
    const int64_t started_us = monotonic_us();
    struct probe *probe;
    struct screen *screen =
        probed_start(&probe, WIDE_COLUMNS, CARS + 20, ARGUMENTS("--data", data));
    sample_until(&opening, screen, started_us, "TrackMate .*listening");
    while (crossings.count < (size_t)3 * CARS) {
        screen_watch(screen, 10 * US_PER_MS);
        pack_sample(&pack, screen, &crossings);
    }
    const double crossing_turn_ms = probe_longest_turn_ms(probe);
    const int64_t pressed_us = monotonic_us();
    screen_type(screen, PRESS_EDIT PRESS_STRIKE);
    sample_until(&correction, screen, pressed_us, "struck the time");
    printf(
        "%g-hour race of %d cars, %d crossings: reopened in %.0f ms; a crossing to screen %.1f ms, "
        "p99 %.1f; a correction %.0f ms; %.1f MiB resident\n",
        hours, CARS, (int)stored, samples_ms(&opening, 50), samples_ms(&crossings, 50),
        samples_ms(&crossings, 99), samples_ms(&correction, 50),
        process_resident_mib(screen_process(screen)));
    screen_watch(screen, 100 * US_PER_MS);
    printf("  longest turn (target 17 ms): crossings %.1f ms; that correction %.1f",
           crossing_turn_ms, probe_longest_turn_ms(probe));
    time_chore(screen, probe, "undoing it", PRESS_UNDO);
    time_chore(screen, probe, "deleting a crossing", PRESS_DELETE_OR_RESTORE);
    time_chore(screen, probe, "an export", PRESS_EXPORT PRESS_ENTER);
    time_chore(screen, probe, "each view", TIMES(7, PRESS_NEXT_VIEW));
    putchar('\n');
    screen_kill(screen, SIGTERM);
    cable_unplug(&pack.cable);
}

int main(void)
{
    static const char *const shot_chores[] = {"the day's means",
                                              PRESS_NEXT_VIEW,
                                              "gapping, wedges and progress",
                                              TIMES(4, PRESS_NEXT_VIEW),
                                              "the other views",
                                              TIMES(5, PRESS_NEXT_VIEW),
                                              "a filter",
                                              PRESS_FILTER "i" PRESS_ENTER,
                                              "an export",
                                              PRESS_EXPORT PRESS_ENTER,
                                              NULL};
    static const char *const kart_chores[] = {"sorting", PRESS_SORT PRESS_ENTER, "a filter",
                                              PRESS_FILTER "k" PRESS_ENTER, NULL};
    static const char *const event_chores[] = {"sorting",   PRESS_SORT PRESS_NEXT_ROW PRESS_ENTER,
                                               "a filter",  PRESS_FILTER "q" PRESS_ENTER,
                                               "each view", TIMES(6, PRESS_NEXT_VIEW),
                                               NULL};
    static const struct list lists[] = {
        {"shots on one day", "shot", 100000, "number = rowid",
         PRESS_RANGE_PANE TIMES(4, PRESS_NEXT_VIEW), shot_chores},
        {"recordings", "recording", 5000,
         "name = printf('a_%04d.xrz', rowid), sha256 = hex(randomblob(32))", PRESS_KARTS_PANE,
         kart_chores},
        {"events", "blast_event", 50000, "identity = randomblob(32), time_s = time_s - 600 * rowid",
         PRESS_BLAST_PANE, event_chores},
    };
    void *folder;
    char data[PATH_SIZE];
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        assert_int_equal(scratch_setup(&folder), 0);
        seed_store(data_folder(data));
        measure_list(&lists[i], lists[i].rows / 10);
        measure_list(&lists[i], lists[i].rows);
        assert_int_equal(scratch_teardown(&folder), 0);
    }
    assert_int_equal(scratch_setup(&folder), 0);
    measure_race(2.4);
    measure_race(24);
    return scratch_teardown(&folder);
}

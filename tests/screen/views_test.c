/* Each view of each pane, whole, at 80x24. The expected screens are in views/; after a deliberate
 * change, run this with PITWALL_UPDATE_SCREENS=1 and read the difference. */
#include "src/base/text.h"
#include "src/race/heat_draw.h"
#include "src/race/roster_csv.h"
#include "src/sim/kart_outing.h"
#include "src/store/meetings.h"
#include "src/store/roster.h"
#include "src/store/seasons.h"
#include "src/store/seismographs.h"
#include "tests/support/blast_events.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/screen.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define DATES_AND_TIMES "[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{2}:[0-9]{2}(:[0-9]{2})?"
#define APRIL_3_US (APRIL_3_S * US_PER_S)

/* The keys that lead on from the view before, the file that has its screen, and what varies in it.
 */
struct view {
    const char *keys, *name, *varying;
};

static struct screen *start(const char *const *arguments)
{
    struct screen *screen = screen_start(80, 24, arguments);
    screen_expect(screen, "q quit");
    return screen;
}

static void expect_views(struct screen *screen, const struct view *views, size_t count)
{
    for (const struct view *view = views; view < views + count; view++) {
        screen_type(screen, view->keys);
        screen_expect_whole(screen, view->name, view->varying);
    }
    screen_quit(screen);
}

static void empty_panes(void **state)
{
    static const struct view views[] = {
        {PRESS_RACE_PANE, "race_empty", NULL},
        {PRESS_HELP, "help", NULL},
        {PRESS_HELP PRESS_RANGE_PANE, "range_empty", NULL},
        {PRESS_KARTS_PANE, "karts_empty", NULL},
        {PRESS_BLAST_PANE, "blast_empty", NULL},
        {PRESS_DEVICES_PANE, "devices", NULL},
    };
    expect_views(start(ARGUMENTS("--data", *state)), views, COUNT_OF(views));
}

/* Three drivers, and the first of two rounds. */
static void store_a_race_night(const char *data)
{
    static const int crossings[][2] = {{101, 1000},  {102, 1400},  {103, 1900},  {102, 11100},
                                       {101, 11250}, {103, 12400}, {102, 21300}, {101, 21350},
                                       {103, 22600}, {101, 31100}, {102, 31400}, {103, 33050}};
    const struct meeting_plan plan = {.name = "Spring cup", .counter = COUNTER_TRACKMATE};
    const struct class_format format = {
        .seats = 3, .points = {10, 6, 3}, .stages[STAGE_HEATS] = {.rounds = 2, .laps = 3}};
    struct season season = {
        .name = "Spring", .points = {25, 18, 15}, .meetings = {1}, .meeting_count = 1};
    struct roster roster = {0};
    struct store *store = store_open(data, NULL);
    assert_true(roster_import(
        &roster, "Name,Number,Class,Transponder\nAl,1,GT,101\nBo,2,GT,102\nZoë,3,F1,103\n", NULL,
        NULL));
    struct meeting *meeting = draw_meeting(&plan, &format, NULL, &roster, APRIL_3_US);
    assert_true(roster_save(store, &roster, NULL) && meeting_save(store, meeting, NULL) &&
                season_save(store, &season, NULL));

    struct stored_race stored = {.race = race_new(&(struct race_rules){.laps = 3}, RACE_HEAT),
                                 .device = "trackmate",
                                 .link = "file:night.rec",
                                 .title = "Round 1",
                                 .track = "Village hall",
                                 .meeting = meeting->id,
                                 .heat = meeting->heats[0].id,
                                 .started_wall_us = APRIL_3_US};
    for (size_t i = 0; i < roster.count; i++)
        race_set_seat(stored.race, roster.members[i].transponders[0], &roster.members[i].entrant);
    race_rescore(stored.race);
    for (size_t i = 0; i < COUNT_OF(crossings); i++) {
        struct entry entry = {.kind = ENTRY_CROSSING, .at_us = crossings[i][1] * US_PER_MS};
        text_format(entry.car, sizeof entry.car, "%d", crossings[i][0]);
        race_add(stored.race, &entry);
    }
    assert_true(races_save(store, &stored, SIZE_MAX, NULL));
    races_close(store, &stored);
    meeting_free(meeting);
    roster_free(&roster);
    store_close(store);
}

static void race_views(void **state)
{
    static const struct view views[] = {
        {PRESS_RACE_PANE, "race_standings", NULL},
        {PRESS_EDIT, "race_laps", NULL},
        {PRESS_BIG, "race_big", NULL},
        {PRESS_NEXT_VIEW, "race_chart", NULL},
        {PRESS_NEXT_VIEW, "race_event", NULL},
        {PRESS_NEXT_VIEW, "race_overall", NULL},
        {PRESS_NEXT_VIEW, "race_roster", NULL},
        {PRESS_NEXT_VIEW, "race_results", NULL},
        {PRESS_NEXT_VIEW, "race_records", NULL},
        {PRESS_NEXT_VIEW, "race_season", NULL},
        {PRESS_NEXT_HEAT, "race_grid", NULL},
    };
    store_a_race_night(*state);
    expect_views(start(ARGUMENTS("--data", *state)), views, COUNT_OF(views));
}

static void range_views(void **state)
{
    static const struct view views[] = {
        {PRESS_RANGE_PANE, "range_shot", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_figures", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_flight", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_dispersion", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_list", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_clubs", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_target", DATES_AND_TIMES},
        {PRESS_NEXT_VIEW, "range_gapping", DATES_AND_TIMES},
        {TIMES(2, PRESS_NEXT_VIEW), "range_progress", DATES_AND_TIMES},
        {PRESS_BIG, "range_big", DATES_AND_TIMES},
    };
    const struct server radar = server_start(
        ARGUMENTS("sim", "mevo", "--listen", "127.0.0.1:0", "--speed", "50", "--swing", "I7"));
    assert_succeeds(ARGUMENTS("shots", "--mevo", radar.link, "--count", "6", "--data", *state),
                    NULL);
    server_stop(&radar);
    expect_views(start(ARGUMENTS("--data", *state)), views, COUNT_OF(views));
}

static char *write_recording(char out[static PATH_SIZE])
{
    struct buffer file = {0};
    kart_outing_write(&file, &(struct kart_outing){.seed = 1,
                                                   .laps = 5,
                                                   .start = APRIL_3_S,
                                                   .driver = "Driver 1",
                                                   .track = "Club circuit",
                                                   .compressed = true});
    assert_int_equal(mkdir(scratch_path(out, "logger"), 0700), 0);
    scratch_write(out, "logger/a_0001.xrz", file.bytes, file.size);
    buffer_free(&file);
    return scratch_path(out, "logger");
}

static void recording_views(void **state)
{
    static const struct view views[] = {
        {PRESS_KARTS_PANE, "karts_list", NULL},    {PRESS_ENTER, "karts_laps", NULL},
        {PRESS_NEXT_VIEW, "karts_compare", NULL},  {PRESS_NEXT_VIEW, "karts_plot", NULL},
        {PRESS_NEXT_VIEW, "karts_map", NULL},      {PRESS_NEXT_VIEW, "karts_corners", NULL},
        {PRESS_NEXT_VIEW, "karts_gearing", NULL},  {PRESS_NEXT_VIEW, "karts_grip", NULL},
        {PRESS_NEXT_VIEW, "karts_channels", NULL}, {PRESS_NEXT_VIEW, "karts_details", NULL},
    };
    char folder[PATH_SIZE];
    assert_succeeds(ARGUMENTS("mychron", "import", write_recording(folder), "--data", *state),
                    NULL);
    /* From inside the folder, whose name would otherwise be on the screen. */
    char *program = allocated(realpath(PROGRAM_PATH, NULL));
    struct screen *screen =
        start((const char *const[]){"/usr/bin/env", "-C", *state, program, "--data", ".", NULL});
    free(program);
    expect_views(screen, views, COUNT_OF(views));
}

static void logger_views(void **state)
{
    static const struct view views[] = {
        {PRESS_KARTS_PANE, "karts_logger", DATES_AND_TIMES},
        {PRESS_MORE PRESS_DOWN PRESS_ENTER, "karts_logger_details", DATES_AND_TIMES},
        {PRESS_ABORT PRESS_MORE PRESS_ENTER, "karts_live", "[0-9]+"},
    };
    char folder[PATH_SIZE];
    const struct server logger =
        server_start(ARGUMENTS(SIMULATED_LOGGER, "--recordings", write_recording(folder)));
    expect_views(start(ARGUMENTS("--data", *state, "--mychron", logger.link, QUICK_CLIENT)), views,
                 COUNT_OF(views));
    server_stop(&logger);
}

static void store_events_and_a_call(const char *data)
{
    static const double levels_in_s[] = {0.2, 1.1};
    struct stored_call call = {.serial = "BE11529",
                               .peer = "192.0.2.7:51920",
                               .started_us = APRIL_3_US,
                               .ended_us = APRIL_3_US + 41 * US_PER_S,
                               .events = 2,
                               .intervals = 1,
                               .bytes = 38400,
                               .succeeded = true};
    struct stored_interval interval = {.serial = "BE11529",
                                       .start_s = APRIL_3_S - DAY_S,
                                       .stop_s = APRIL_3_S + DAY_S,
                                       .trigger_mm_s = 1.27};
    struct store *store = store_open(data, NULL);
    for (size_t i = 0; i < COUNT_OF(levels_in_s); i++) {
        struct made_event made;
        made_event_open(&made, "BE11529",
                        (struct blast_recipe){.seed = i,
                                              .time_s = APRIL_3_S + 600 * (int64_t)i,
                                              .ppv_in_s = levels_in_s[i],
                                              .ground_hz = 12});
        made_event_store(&made, store);
        made_event_close(&made);
    }
    assert_true(
        intervals_insert(store, &interval, (struct event_bytes){(const uint8_t *)"log", 3}, NULL));
    assert_true(calls_save(store, &call, NULL));
    store_close(store);
}

static void event_views(void **state)
{
    static const struct view views[] = {
        {PRESS_BLAST_PANE, "blast_stored", NULL},
        {PRESS_NEXT_VIEW, "blast_intervals", NULL},
        {TIMES(2, PRESS_NEXT_VIEW), "blast_calls", NULL},
        {TIMES(3, PRESS_PREVIOUS_VIEW) PRESS_ENTER, "blast_summary", NULL},
        {PRESS_NEXT_VIEW, "blast_traces", NULL},
        {PRESS_NEXT_VIEW, "blast_spectrum", NULL},
        {PRESS_NEXT_VIEW, "blast_compliance", NULL},
    };
    store_events_and_a_call(*state);
    expect_views(start(ARGUMENTS("--data", *state)), views, COUNT_OF(views));
}

static void unit_views(void **state)
{
    static const char varying[] = DATES_AND_TIMES "|[-+][0-9]+ s";
    static const struct view views[] = {
        {PRESS_BLAST_PANE, "blast_unit", varying},
        {TIMES(3, PRESS_NEXT_VIEW), "blast_units", varying},
        {TIMES(3, PRESS_NEXT_VIEW), "blast_setup", varying},
    };
    const struct server unit =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--blasts", "2"));
    expect_views(start(ARGUMENTS("--data", *state, "--minimate", unit.link)), views,
                 COUNT_OF(views));
    server_stop(&unit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(empty_panes),     scratch_test(race_views),   scratch_test(range_views),
        scratch_test(recording_views), scratch_test(logger_views), scratch_test(event_views),
        scratch_test(unit_views),
    };
    if (setenv("TZ", "UTC", 1) != 0)
        return 1;
    return cmocka_run_group_tests(tests, NULL, NULL);
}

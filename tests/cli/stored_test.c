#include "src/store/shots.h"
#include "tests/support/golf_shots.h"
#include "tests/support/program.h"

#include <string.h>
#include <time.h>

#define NOON_US (INT64_C(1782043200) * US_PER_S) /* 2026-06-21 in UTC */

static void store_shot(struct store *store, enum captured_shot which, const char *club, int day)
{
    const struct shot_frames frames = captured_frames(which);
    struct golf_shot shot = blank_shot(club);
    shot.wall_us = NOON_US + US_PER_S * day * 24 * 3600;
    golf_shot_read(&shot, frames.bytes, frames.size,
                   (struct golf_conditions){.ground = GROUND_MEDIUM});
    assert_true(shots_insert(store, &shot, frames.bytes, frames.size, NULL));
}

static void fill_store(char data[static PATH_SIZE])
{
    capture_path(data, "mevo");
    assert_int_equal(setenv("TZ", "UTC", 1), 0);
    tzset();
    struct store *store = store_open(scratch_path(data, "shots"), NULL);
    store_shot(store, IRON_FADE_A, "I9", 0);
    store_shot(store, XI_NO_READ, "I9", 0);
    store_shot(store, IRON_FADE_B, "I8", 0);
    store_shot(store, PITCH_NO_CLUB, "SW", 1);
    store_close(store);
}

static void history_lists_days_and_then_shots(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    fill_store(data);
    json_t *days = run_for_json(ARGUMENTS("history", "--json", "--data", data));
    assert_int_equal(json_array_size(days), 2);
    assert_string_equal(json_string_value(json_object_get(json_array_get(days, 0), "day")),
                        "2026-06-21");
    assert_int_equal(json_integer_value(json_object_get(json_array_get(days, 0), "shots")), 2);
    json_decref(days);

    struct outcome day = run_program(
        ARGUMENTS("history", "shots", "2026-06-21", "--data", data, "--units", "metric"));
    assert_contains(buffer_text(&day.out), "1  I9  carry 74.9 m");
    assert_contains(buffer_text(&day.out), "no read");
    assert_contains(buffer_text(&day.out), "8 Iron      1   89.8  14.9  few");
    outcome_free(&day);
}

static void export_selects_and_never_overwrites(void **state)
{
    (void)state;
    char data[PATH_SIZE], path[PATH_SIZE];
    fill_store(data);
    json_t *shots = run_for_json(ARGUMENTS("export", "shots", "--json", "--data", data));
    assert_int_equal(json_array_size(shots), 3);
    json_decref(shots);

    struct outcome csv = run_program(ARGUMENTS("export", "shots", "--club", "9i", "--data", data));
    assert_contains(buffer_text(&csv.out), "Shot Type\n1,Ann,2026-06-21; 12-00-00,81.9,");
    assert_null(strstr(buffer_text(&csv.out), "8 Iron"));
    outcome_free(&csv);

    const char *const *to_file = ARGUMENTS("export", "shots", "2026-06-22", "--data", data,
                                           "--output", scratch_path(path, "day.json"));
    struct outcome first = run_program(to_file);
    assert_int_equal(first.status, 0);
    outcome_free(&first);
    assert_refused(to_file, 1, "already exists");
    shots = json_load_file(path, 0, NULL);
    assert_int_equal(json_array_size(shots), 1);
    json_decref(shots);
}

static void mistakes_are_explained(void **state)
{
    (void)state;
    assert_refused(ARGUMENTS("export", "putts"), 2, "choose from: races race-events seasons shots");
    assert_refused(ARGUMENTS("export", "shots", "June"), 2, "is not a day");
    assert_refused(ARGUMENTS("history", "shots", "2020-01-01"), 1, "see pitwall history");
    assert_refused(ARGUMENTS("export", "shots", "--club", "spoon"), 2, "is not a club");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(history_lists_days_and_then_shots),
        scratch_test(export_selects_and_never_overwrites),
        scratch_test(mistakes_are_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Where an SCX unit's order and its counts decide, on a made-up clock. */
#include "src/base/text.h"
#include "src/device/scx/driver.h"
#include "src/race/pit_stops.h"
#include "tests/support/track.h"

#define S US_PER_S

static void assert_result(const struct track *track, const char *expected)
{
    char result[PATH_SIZE];
    assert_string_equal(track_result(result, track), expected);
}

static struct track *start_on_the_unit(const struct race_rules *rules, int unit_laps)
{
    struct track *track = track_open("scx", 1);
    if (rules)
        track_timing(track)->next_rules = *rules;
    track_start_unit(track, unit_laps);
    return track;
}

static void every_crossing_lost_at_the_finish_is_made_up(void **state)
{
    (void)state;
    /* Car 1 wins, and car 2 passes car 3, while nothing is heard. */
    static const char *const finishes[] = {
        "5:u 6.5:1 6.7:3 6.9:2 8.5:1 8.7:2 8.9:3 8.9:e 20:p",
        "5:u 6.5:1 6.7:3 6.9:2 8.5:1 8.7:2 8.8:p 8.9:3 8.9:e",
        "5:u 6.5:1 6.7:3 6.9:2 8.5:1 8.7:2 8.9:3 8.95:p 8.95:e",
        "5:k 6.5:1 6.7:3 6.9:2 8.5:1 8.7:2 8.9:3 8.9:e 600:r",
    };
    for (size_t i = 0; i < COUNT_OF(finishes); i++) {
        struct track *track = start_on_the_unit(NULL, 4);
        char script[PATH_SIZE] = "0.5:1 0.7:3 0.9:2 2.5:1 2.7:3 2.9:2 4.5:1 4.7:3 4.9:2 ";
        track_play(track, text_append(script, sizeof script, "%s", finishes[i]));
        track_wait(track, 2);
        assert_result(track, "1:4 2:4 3:4");
        assert_true(race_is_over(track_timing(track)->stored.race));
        track_close(track);
    }
}

static void a_crash_before_the_first_crossing_loses_none(void **state)
{
    (void)state;
    struct track *track = start_on_the_unit(NULL, 3);
    track_play(track, "0.2:k 0.5:1 0.7:2 1.5:r 2.5:1 2.8:2 4.5:1 4.9:2 6.5:1 7:2 7:e");
    assert_result(track, "1:3 2:3");
    track_close(track);
}

static void hundreds_of_lost_laps_are_no_absurd_count(void **state)
{
    (void)state;
    struct track *track = start_on_the_unit(NULL, 300);
    for (int crossing = 0; crossing <= 300; crossing++) {
        track->world->is_unplugged = crossing > 3;
        track_play(track, "1:2 1.5:1");
    }
    track_play(track, "0:e 5:p");
    track_wait(track, 2);
    assert_result(track, "2:300 1:300");
    track_close(track);
}

static void the_flag_falls_where_it_did_though_a_slower_car_is_heard_first(void **state)
{
    (void)state;
    struct track *track = start_on_the_unit(&(struct race_rules){.laps = 5}, 0);
    track_play(track, "0.5:1 0.7:2 2.5:1 3.7:2 4.5:1 5:u 6.5:1 6.7:2 8.5:1 9.7:2 10.5:1 12.7:2 "
                      "15.69:p 15.7:2");
    track_wait(track, 2);
    assert_result(track, "1:5 2:4 EST");
    track_close(track);
}

static void a_race_that_ends_unheard_says_so(void **state)
{
    (void)state;
    struct track *track = start_on_the_unit(NULL, 4);
    track_play(track, "0.5:1 0.7:2 2.5:1 2.7:2 4.5:1 4.7:2 5:u 6.5:1 6.7:2");
    track_wait(track, 5);
    timing_mark(track_timing(track), ENTRY_END);
    assert_result(track, "1:2 LOST 2:2 LOST");
    track_close(track);
}

static void warm_up_laps_decide_nothing(void **state)
{
    (void)state;
    struct track *track = start_on_the_unit(NULL, 0);
    track_play(track, "0.5:2 1:1 2:1 3:1 4:1 5:1");
    timing_start(track_timing(track), &(struct race_rules){.laps = 2}, RACE_PLAIN, S);
    track_play(track, "1.3:2 1.6:1 3.3:2 3.6:1 5.3:2 5.6:1");
    assert_result(track, "2:2 1:2");
    track_close(track);
}

static void a_refused_lap_decides_nothing(void **state)
{
    (void)state;
    struct track *track = start_on_the_unit(&(struct race_rules){.laps = 2, .min_lap_us = S}, 0);
    track_play(track, "0.5:1 0.7:2 2.5:1 2.7:2 2.9:2 4.5:1 4.7:2");
    assert_result(track, "1:2 2:2");
    track_close(track);
}

static void the_unit_parts_a_close_finish_whatever_follows_it(void **state)
{
    (void)state;
    /* Car 2's laps lose nearly two ticks each on the wire, so their sum is the smaller. */
    struct track *track = start_on_the_unit(&(struct race_rules){.laps = 3, .min_lap_us = S}, 0);
    track_play(track, "0.5:2 0.55:1 0.6:3 0.7:3 2.567:2 2.599:1 2.7:3 4.634:2 4.648:1 4.8:3 "
                      "6.697:1 6.701:2 6.9:3 8.7:2 9:3");
    const struct race *race = track_timing(track)->stored.race;
    assert_true(car_total_us(race_find_car(race, "2")) < car_total_us(race_find_car(race, "1")));
    assert_result(track, "1:3 2:3 3:3");
    track_close(track);
}

static void hear(struct track *track, enum scx_type type, const uint8_t data[static 6])
{
    uint8_t bytes[SCX_PACKET_SIZE];
    scx_encode(bytes, type, data);
    scx_driver.received(track_timing(track), bytes, sizeof bytes);
}

/* Car 1 uses a level of fuel every other lap, and stands in the pits for 3 s after lap 6. */
static void a_pit_stop_is_counted_and_timed_and_is_no_missed_read(void **state)
{
    (void)state;
    char text[PATH_SIZE];
    struct track *track = track_open("scx", 1);
    track_start_unit(track, 0);
    for (int lap = 0; lap <= 9; lap++) {
        track_wait(track, 3);
        if (lap == 6)
            hear(track, SCX_FINISH_LINE, (uint8_t[]){0xE7, 0xF0, 0xAA, 0xAA, 0xAA, 0xAA});
        track_cross(track, 0);
        hear(track, SCX_FUEL, (uint8_t[]){(uint8_t)((8 - lap / 2) << 4), 0, 0, 0x14, 0x50, 0xAA});
        if (lap != 6)
            continue;
        track_wait(track, 0.5);
        hear(track, SCX_FINISH_LINE, (uint8_t[]){0xE7, 0xF0, 0xAA, 0xAA, 0xAA, 0xAA});
        track_wait(track, 2.5);
        hear(track, SCX_CONTROLLERS, (uint8_t[]){0xDC, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA});
    }
    track_wait(track, 1);
    const struct race *race = track_timing(track)->stored.race;
    const struct pit_totals stops = pit_totals_of(race, race->cars[0]);
    assert_int_equal(stops.count, 1);
    assert_in_range(stops.timed_us, 2900000, 3100000);
    assert_string_equal(track_result(text, track), "1:9");
    assert_in_range(
        scx_fuel_laps(&scx_unit_of(hub_device(&track->world->hub, &scx_driver))->cars[0]), 8, 9);
    track_close(track);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_crossing_lost_at_the_finish_is_made_up),
        cmocka_unit_test(a_crash_before_the_first_crossing_loses_none),
        cmocka_unit_test(hundreds_of_lost_laps_are_no_absurd_count),
        cmocka_unit_test(the_flag_falls_where_it_did_though_a_slower_car_is_heard_first),
        cmocka_unit_test(a_race_that_ends_unheard_says_so),
        cmocka_unit_test(warm_up_laps_decide_nothing),
        cmocka_unit_test(a_refused_lap_decides_nothing),
        cmocka_unit_test(the_unit_parts_a_close_finish_whatever_follows_it),
        cmocka_unit_test(a_pit_stop_is_counted_and_timed_and_is_no_missed_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

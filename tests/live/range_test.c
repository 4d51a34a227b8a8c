/* The range's model against a real store, and a stand-in for GSPro on loopback. */
#include "src/base/text.h"
#include "src/device/mevo/driver.h"
#include "src/link/tcp.h"
#include "src/live/golf/range.h"
#include "src/store/shots.h"
#include "tests/support/golf_shots.h"
#include "tests/support/rig.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#define SENT_A_SHOT "\"ContainsBallData\":true"

struct bay {
    struct rig *rig;
    struct range *range;
    int listening, gspro;
    struct buffer received;
    int stroke; /* -1 until GSPro asks for one */
};

static void on_stroke(void *context, enum golf_stroke stroke)
{
    ((struct bay *)context)->stroke = (int)stroke;
}

static int bay_setup(void **state)
{
    struct bay *bay = xcalloc(1, sizeof *bay);
    const int failed = rig_setup(state);
    *bay = (struct bay){.rig = *state, .listening = -1, .gspro = -1, .stroke = -1};
    settings_add_group(bay->rig->hub.app.settings, &range_settings);
    *state = bay;
    return failed;
}

static int bay_teardown(void **state)
{
    struct bay *bay = *state;
    range_free(bay->range);
    close_quietly(&bay->gspro);
    close_quietly(&bay->listening);
    buffer_free(&bay->received);
    *state = bay->rig;
    free(bay);
    return rig_teardown(state);
}

static void open_range(struct bay *bay)
{
    const struct range_listener listener = {.wants_stroke = on_stroke, .context = bay};
    range_free(bay->range);
    bay->range = range_new(&bay->rig->hub.app, &listener, NULL);
    assert_non_null(bay->range);
}

static bool is_connected(const struct bay *bay)
{
    return strcmp(range_gspro_status(bay->range), "connected") == 0;
}

static void accept_gspro(struct bay *bay)
{
    rig_run_until(bay->rig, is_connected(bay));
    assert_int_equal(poll(&(struct pollfd){bay->listening, POLLIN, 0}, 1, TIMEOUT_S * 1000), 1);
    bay->gspro = tcp_accept(bay->listening);
    buffer_clear(&bay->received);
}

static void listen_as_gspro(struct bay *bay)
{
    char text[ADDRESS_SIZE];
    struct address address;
    bay->listening = tcp_listen_on("0", &address, NULL);
    rig_set(bay->rig, "gspro", address_format(text, &address));
}

static void open_with_gspro(struct bay *bay)
{
    listen_as_gspro(bay);
    open_range(bay);
    assert_true(range_gspro_connecting(bay->range));
    accept_gspro(bay);
}

static bool gspro_has(struct bay *bay, const char *part)
{
    char bytes[4096];
    const ssize_t size = recv(bay->gspro, bytes, sizeof bytes, MSG_DONTWAIT);
    if (size > 0)
        buffer_append(&bay->received, bytes, (size_t)size);
    return strstr(buffer_text(&bay->received), part) != NULL;
}

static int shots_at_gspro(const struct bay *bay)
{
    int count = 0;
    for (const char *at = buffer_text(&bay->received);
         (at = strstr(at, "\"ContainsBallData\":true")); at++)
        count++;
    return count;
}

static void gspro_says(const struct bay *bay, const char *text)
{
    assert_true(write_all(bay->gspro, text, strlen(text)));
}

static void hit(const struct bay *bay, enum captured_shot which)
{
    const struct shot_frames frames = captured_frames(which);
    assert_true(range_add_shot(bay->range, frames.bytes, frames.size, NULL));
}

static long shot_number(const struct bay *bay)
{
    static const char key[] = "\"ShotNumber\":";
    long highest = 0;
    for (const char *at = buffer_text(&bay->received); (at = strstr(at, key)); at++)
        if (strtol(at + strlen(key), NULL, 10) > highest)
            highest = strtol(at + strlen(key), NULL, 10);
    return highest;
}

static bool leave_out_first(void *context, struct golf_shot *shot)
{
    (void)context;
    shot->left_out |= shot->number == 1;
    return shot->number == 1;
}

static bool give_to_bo(void *context, struct golf_shot *shot)
{
    (void)context;
    if (shot->number == 0)
        return false;
    shot->club = golf_club_guess("PW");
    text_copy(shot->player, sizeof shot->player, "Bo");
    return true;
}

static void shots_and_corrections_survive_a_restart(void **state)
{
    struct bay *bay = *state;
    rig_set(bay->rig, "player", "Zoë");
    open_range(bay);
    hit(bay, SHORT_MISHIT);
    assert_true(range_add_shot(bay->range, NULL, 0, NULL));
    hit(bay, IRON_FADE_A);
    assert_int_equal(range_day_correct(range_day(bay->range), leave_out_first, NULL), 1);
    assert_int_equal(range_day_correct(range_day(bay->range), give_to_bo, NULL), 2);

    open_range(bay);
    const struct golf_shots *shots = range_shots(bay->range);
    assert_int_equal(shots->count, 3);
    assert_true(shots->items[0].left_out);
    assert_int_equal(shots->items[1].reading, READING_NONE);
    assert_int_equal(shots->items[2].number, 2);
    assert_club(shots->items[2].club, "PW");
    assert_string_equal(shots->items[2].player, "Bo");
    assert_string_equal(shots->items[1].player, "Zoë");
    assert_close(shots->items[2].figures[FIGURE_CARRY], 74.912, 1e-9);

    struct range_choices choices = *range_choices(bay->range);
    const double medium_m = shots->items[2].figures[FIGURE_ROLL];
    choices.conditions.ground = GROUND_FIRM;
    range_choose(bay->range, &choices);
    assert_true(shots->items[2].figures[FIGURE_ROLL] > medium_m);
}

static void earlier_days_can_be_browsed(void **state)
{
    struct bay *bay = *state;
    struct golf_shot old = blank_shot("DR");
    struct error error;
    open_range(bay);
    old.wall_us = wall_clock_us() - US_PER_S * 3 * 24 * 3600;
    assert_true(shots_insert(bay->rig->hub.app.store, &old, NULL, 0, NULL));
    assert_true(range_day_step(range_day(bay->range), -1, NULL));
    assert_club(range_latest(bay->range)->club, "DR");
    assert_false(range_day_step(range_day(bay->range), -1, &error));
    assert_contains(error.text, "no earlier");
    assert_true(range_day_step(range_day(bay->range), 1, NULL));
    assert_null(range_latest(bay->range));

    assert_true(range_day_step(range_day(bay->range), -1, NULL));
    hit(bay, IRON_FADE_A);
    assert_true(range_day_is_today(range_day(bay->range)));
    assert_int_equal(range_shots(bay->range)->count, 1);
}

static void a_shot_that_cannot_be_stored_is_still_listed(void **state)
{
    struct bay *bay = *state;
    const struct shot_frames frames = captured_frames(IRON_FADE_A);
    open_range(bay);
    assert_true(store_run(bay->rig->hub.app.store, "PRAGMA query_only = 1", NULL, NULL));
    assert_true(range_add_shot(bay->range, frames.bytes, frames.size, NULL));
    assert_contains(buffer_text(&bay->rig->notices), "readonly");
    assert_int_equal(range_latest(bay->range)->number, 1);
    assert_int_equal(range_day(bay->range)->unsaved_count, 1);

    int64_t stored;
    assert_true(store_run(bay->rig->hub.app.store, "PRAGMA query_only = 0", NULL, NULL));
    range_day_correct(range_day(bay->range), leave_out_first, NULL);
    assert_true(range_add_shot(bay->range, frames.bytes, frames.size, NULL));
    assert_int_equal(range_day(bay->range)->unsaved_count, 0);
    assert_int_equal(range_latest(bay->range)->number, 2);
    assert_true(store_integer(bay->rig->hub.app.store,
                              "SELECT count(*) FROM shot WHERE left_out = (number = 1)", NULL,
                              &stored, NULL));
    assert_int_equal(stored, 2);
}

static void a_pitch_without_club_data_is_forwarded_but_no_guess_is(void **state)
{
    struct bay *bay = *state;
    open_with_gspro(bay);
    hit(bay, XI_NO_READ);
    hit(bay, XI_CHIP_ESTIMATE);
    hit(bay, PITCH_NO_CLUB);
    rig_run_until(bay->rig, gspro_has(bay, "\"ContainsBallData\":true,\"ContainsClubData\":false"));
    assert_contains(buffer_text(&bay->received), "\"Speed\":34.57");
    assert_contains(buffer_text(&bay->rig->notices), "will not get shot 1: it is only an estimate");
    assert_int_equal(shots_at_gspro(bay), 1);
}

static void estimates_are_forwarded_by_choice(void **state)
{
    struct bay *bay = *state;
    rig_set(bay->rig, "gspro-estimates", "yes");
    open_with_gspro(bay);
    hit(bay, XI_CHIP_ESTIMATE);
    rig_run_until(bay->rig, gspro_has(bay, SENT_A_SHOT));
}

static void a_lob_wedge_near_the_hole_selects_chipping(void **state)
{
    struct bay *bay = *state;
    open_with_gspro(bay);
    gspro_says(bay, "{\"Code\":200,\"Message\":\"OK\",\"Player\":null}{\"Code\":201,\"Player\":"
                    "{\"Handed\":\"LH\",\"Club\":\"LW\",\"DistanceToTarget\":10}}");
    rig_run_until(bay->rig, bay->stroke == GOLF_CHIP);
    assert_club(range_choices(bay->range)->club, "LW");
    assert_int_equal(range_choices(bay->range)->hand, GOLF_LEFT_HANDED);

    gspro_says(bay, "{\"Code\":201,\"Player\":{\"Club\":\"LW\",\"DistanceToTarget\":80}}");
    rig_run_until(bay->rig, bay->stroke == GOLF_FULL_SWING);
    gspro_says(bay, "{\"Code\":201,\"Player\":{\"Club\":\"I8\",\"DistanceToTarget\":9}}");
    rig_run_until(bay->rig, bay->stroke == GOLF_CHIP);
    gspro_says(bay, "{\"Code\":201,\"Player\":{\"Club\":\"LW\",\"DistanceToTarget\":0}}");
    rig_run_until(bay->rig, bay->stroke == GOLF_NO_PUTT);
    gspro_says(bay,
               "{\"Code\":201,\"Player\":{\"Club\":\"??\"}}{\"Code\":501,\"Message\":\"Bad\"}");
    rig_run_until(bay->rig, strstr(buffer_text(&bay->rig->notices), "failure 501: Bad"));
    assert_club(range_choices(bay->range)->club, "LW");
}

static void gspro_changes_the_mode_of_a_simulated_radar(void **state)
{
    struct bay *bay = *state;
    listen_as_gspro(bay);
    rig_set(bay->rig, "shot-gap", "0.1");
    const struct device *radar = rig_simulate(bay->rig, "mevo");
    rig_run_until(bay->rig, (bay->gspro = tcp_accept(bay->listening)) >= 0);
    gspro_says(bay, "{\"Code\":201,\"Player\":{\"Club\":\"LW\",\"DistanceToTarget\":10}}");
    rig_run_until(bay->rig, mevo_status(radar)->mode == MEVO_MODE_CHIPPING &&
                                mevo_status(radar)->phase == MEVO_READY);
    rig_run_until(bay->rig, gspro_has(bay, SENT_A_SHOT));
    assert_club(range_latest(mevo_range(radar))->club, "LW");
}

static void heartbeats_carry_the_readiness(void **state)
{
    struct bay *bay = *state;
    open_with_gspro(bay);
    rig_run_until(bay->rig,
                  gspro_has(bay, "\"LaunchMonitorBallDetected\":false,\"IsHeartBeat\":true"));
    range_set_ready(bay->range, true);
    rig_run_until(bay->rig,
                  gspro_has(bay, "\"LaunchMonitorBallDetected\":true,\"IsHeartBeat\":true"));
    assert_true(gspro_has(bay, "\"LaunchMonitorBallDetected\":true,\"IsHeartBeat\":false"));
    assert_int_equal(shots_at_gspro(bay), 0);
}

static void nothing_is_sent_twice_or_late_after_an_outage(void **state)
{
    struct bay *bay = *state;
    open_with_gspro(bay);
    hit(bay, IRON_FADE_A);
    rig_run_until(bay->rig, gspro_has(bay, SENT_A_SHOT));
    const long first_number = shot_number(bay);
    assert_true(first_number > 1700000000);
    close_quietly(&bay->gspro);
    rig_run_until(bay->rig, !is_connected(bay));
    hit(bay, IRON_FADE_B);
    assert_contains(buffer_text(&bay->rig->notices), "will not get shot 2");

    accept_gspro(bay);
    hit(bay, SHORT_MISHIT);
    rig_run_until(bay->rig, gspro_has(bay, "\"HLA\":-0.81"));
    assert_int_equal(shot_number(bay), first_number + 1);
    assert_int_equal(shots_at_gspro(bay), 1);
}

#define bay_test(test) cmocka_unit_test_setup_teardown(test, bay_setup, bay_teardown)

static void a_shot_belongs_to_the_moment_of_its_trigger(void **state)
{
    struct bay *bay = *state;
    open_range(bay);
    struct range_choices next = *range_choices(bay->range);
    text_copy(next.player, sizeof next.player, "Bo");
    next.club = golf_club_guess("DR");
    range_trigger(bay->range, MODE_CHIPPING);
    range_choose(bay->range, &next);
    hit(bay, IRON_FADE_A);
    open_range(bay);
    assert_string_equal(range_latest(bay->range)->player, "Player 1");
    assert_club(range_latest(bay->range)->club, "I7");
    assert_int_equal(range_latest(bay->range)->mode, MODE_CHIPPING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        bay_test(shots_and_corrections_survive_a_restart),
        bay_test(earlier_days_can_be_browsed),
        bay_test(a_shot_that_cannot_be_stored_is_still_listed),
        bay_test(a_pitch_without_club_data_is_forwarded_but_no_guess_is),
        bay_test(estimates_are_forwarded_by_choice),
        bay_test(a_lob_wedge_near_the_hole_selects_chipping),
        bay_test(gspro_changes_the_mode_of_a_simulated_radar),
        bay_test(heartbeats_carry_the_readiness),
        bay_test(nothing_is_sent_twice_or_late_after_an_outage),
        bay_test(a_shot_belongs_to_the_moment_of_its_trigger),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

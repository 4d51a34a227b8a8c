/* The Mevo+ conversation against the simulated radar, on a made-up clock. */
#include "src/base/text.h"
#include "src/device/mevo/warning.h"
#include "tests/support/mevo_rig.h"

#include <math.h>

#define ARM "F0 30 10 B0 01 01 00 F2 F1"
#define SHOT_ACK "F0 30 10 69 00 A9 F1"
#define TO_AVR(type) "F0 30 10 " type

static void reach(struct mevo_rig *rig, enum mevo_phase phase)
{
    mevo_rig_until(rig, rig->session.status.phase == phase);
}

static struct mevo_rig *ready_rig(void **state)
{
    struct mevo_rig *rig = *state;
    mevo_rig_connect(rig);
    reach(rig, MEVO_READY);
    return rig;
}

static bool holds(const uint8_t *wire, size_t size, const char *words)
{
    return memmem(wire, size, words, strlen(words)) != NULL;
}

static bool loses_words(struct mevo_rig *rig, const uint8_t *wire, size_t size)
{
    return !holds(wire, size, rig->context);
}

static void what_we_send_is_what_the_vendor_sends(void **state)
{
    struct file_contents vendor = capture_read("mevo/real/mevoplus_app_connect.bin");
    struct mevo_rig *rig = ready_rig(state);
    char others[256] = "";
    for (size_t at = 0, size; at < rig->sent.size; at += size) {
        const uint8_t *frame = rig->sent.bytes + at;
        for (size = 1; frame[size - 1] != 0xF1;)
            size++;
        if (!memmem(vendor.bytes, vendor.size, frame, size))
            text_append(others, sizeof others, "%02X:%02X ", frame[1], frame[3]);
    }
    /* Our track fraction differs, and the capture has no camera set-up and no arming. */
    assert_string_equal(others, "30:BF 12:82 12:81 12:BF 30:B0 ");
    assert_int_equal(mevo_rig_count(rig, "F0 12 10 DE"), 0);
    free(vendor.bytes);
}

static void it_configures_arms_and_reads_the_status(void **state)
{
    struct mevo_rig *rig = *state;
    mevo_session_set_up(&rig->session, &(struct mevo_setup){MEVO_MODE_OUTDOOR, true, 2438, 38, 25});
    ready_rig(state);
    assert_int_equal(rig->now_us, 0);
    assert_int_equal(rig->radar.mode, 8);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("BF 06 00 00 06 00 00 01")), 1);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("BF 08 00 00 26 FF FC 4D D2")), 1);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("A4 06 09 86 00 19 00 00")), 1);
    assert_int_equal(mevo_rig_count(rig, "82 33 01 04 00 03 00 00 00 00 00 50 14 01 03 E8 0F A0 00 "
                                         "00 00 00 00 00 00 FF FF FF FF FF FF FF FF FF FF 00 FF FF "
                                         "FF FF FF FF FF FF 00 01 C0 00 00 FF FF FF FF"),
                     1);
    const struct mevo_status *status = &rig->session.status;
    assert_true(status->battery_percent == 87 && status->tilt_deg == 12.25);
    assert_true(status->roll_deg == 0.5 && !status->gen2);
    assert_string_equal(status->firmware, "simulated");
}

static void a_gen2_plays_with_no_battery_figure(void **state)
{
    struct mevo_rig *rig = *state;
    rig->radar.options.gen2 = true;
    mevo_rig_connect(rig);
    mevo_rig_until(rig, rig->shots == 3);
    assert_true(rig->session.status.gen2 && isnan(rig->session.status.battery_percent));
    assert_int_equal(mevo_rig_count(rig, SHOT_ACK SHOT_ACK), 3);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("21")), 1);
}

static void refusals_are_waited_out_but_not_for_ever(void **state)
{
    struct mevo_rig *rig = *state;
    rig->radar.options.refusal_us = MEVO_MS(30000);
    ready_rig(state);
    assert_int_equal(mevo_rig_count(rig, ARM), 41);
    rig->radar.options.refusal_us = MEVO_MS(100000);
    mevo_rig_connect(rig);
    mevo_rig_until(rig, rig->session.stage == MEVO_STAGE_FAILED);
    assert_contains(rig->session.failure, "refusing to arm");
}

static bool loses_the_camera(struct mevo_rig *rig, const uint8_t *wire, size_t size)
{
    (void)rig;
    return size < 3 || wire[2] != MEVO_PI;
}

static void a_dead_camera_is_asked_twice_and_left(void **state)
{
    struct mevo_rig *rig = *state;
    rig->passes = loses_the_camera;
    ready_rig(state);
    assert_int_equal(rig->now_us, MEVO_MS(7500));
}

static void no_one_lost_text_stalls_the_next_shot(void **state)
{
    char texts[][16] = {"IDLE", "PROCESSED", "BALL TRIGGER", "ARMED D"};
    struct mevo_rig *rig = ready_rig(state);
    rig->radar.options.shot_gap_us = MEVO_MS(7300);
    rig->passes = loses_words;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        int64_t start_us = rig->now_us;
        rig->context = texts[i];
        mevo_rig_until(rig, rig->shots == 3 * (i + 1));
        assert_int_equal(rig->latest.counter, rig->shots);
        assert_int_equal(rig->latest.read, MEVO_READ_FULL);
        assert_true(rig->now_us - start_us < 3 * MEVO_MS(14000));
    }
}

static void a_mode_change_waits_for_the_shot_and_the_latest_wins(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    struct mevo_setup setup = rig->session.wanted;
    reach(rig, MEVO_TRACKING);
    buffer_clear(&rig->sent);
    setup.mode = MEVO_MODE_PUTTING;
    mevo_session_set_up(&rig->session, &setup);
    mevo_rig_step(rig);
    setup.mode = MEVO_MODE_CHIPPING;
    mevo_session_set_up(&rig->session, &setup);
    reach(rig, MEVO_READY);
    assert_int_equal(rig->shots, 1);
    assert_int_equal(rig->radar.mode, MEVO_MODE_CHIPPING);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("A5")), 1);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("BF")) + mevo_rig_count(rig, TO_AVR("A4")), 0);

    setup.tee_distance_mm = 2000;
    mevo_session_set_up(&rig->session, &setup);
    reach(rig, MEVO_DISARMING);
    reach(rig, MEVO_READY);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("A4 06 07 D0")), 1);
}

static void a_pause_disarms_and_keeps_polling(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    mevo_session_pause(&rig->session, true);
    reach(rig, MEVO_PAUSED);
    buffer_clear(&rig->sent);
    mevo_rig_until(rig, rig->now_us >= MEVO_MS(60000));
    assert_int_equal(rig->radar.state, RADAR_IDLE);
    assert_int_equal(mevo_rig_count(rig, "F0 40 10 AA 01 01"), 60);
    mevo_session_pause(&rig->session, false);
    mevo_rig_until(rig, rig->shots == 1);
}

static void it_disarms_on_leaving_and_a_radar_that_was_left_armed(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    mevo_rig_connect(rig);
    reach(rig, MEVO_DISARMING);
    reach(rig, MEVO_READY);
    mevo_session_finish(&rig->session);
    mevo_rig_until(rig, rig->session.stage == MEVO_STAGE_FINISHED);
    assert_int_equal(rig->radar.state, RADAR_IDLE);
    assert_int_equal(rig->now_us, 0);
}

static void silence_ends_the_connection(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    char everything[] = "\xF0";
    rig->radar.options.shot_gap_us = MEVO_NEVER;
    rig->radar.deadline_us = MEVO_NEVER;
    rig->passes = loses_words;
    rig->context = everything;
    mevo_rig_until(rig, rig->session.stage == MEVO_STAGE_FAILED);
    assert_int_equal(rig->now_us, MEVO_MS(10000));
    mevo_rig_connect(rig);
    mevo_rig_until(rig, rig->session.stage == MEVO_STAGE_FAILED);
    assert_int_equal(rig->now_us, MEVO_MS(20000));
}

static void the_simulator_goes_silent_unless_armed_again(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    reach(rig, MEVO_TRACKING);
    mevo_session_listen(&rig->session);
    mevo_rig_until(rig, rig->radar.state == RADAR_SILENT);
    uint8_t arm[16];
    mevo_radar_receive(&rig->radar, arm, from_hex(arm, sizeof arm, ARM), rig->now_us);
    assert_int_equal(rig->to_session.size, 0);
    ready_rig(state);
}

static void a_radar_that_a_stopped_pitwall_has_not_polled_is_not_silent(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    mevo_session_tick(&rig->session, rig->now_us + MEVO_MS(30000));
    assert_int_equal(rig->session.stage, MEVO_STAGE_READY);
}

static void simulated_shots_are_plausible(void **state)
{
    static const double carries_m[] = {0, 138, 205, 100, 158, 195, 117};
    struct mevo_rig *rig = ready_rig(state);
    for (size_t club = 1; club < COUNT_OF(carries_m); club++) {
        rig->radar.options.club = (int)club;
        mevo_rig_until(rig, rig->shots == club);
        const struct mevo_shot *shot = &rig->latest;
        assert_in_range(shot->carry_m, 0.85 * carries_m[club], 1.15 * carries_m[club]);
        assert_in_range(shot->height_m, 12, 40);
        assert_float_equal(mevo_shot_position_m(shot, MEVO_RIGHT, shot->flight_time_s),
                           shot->lateral_m, 0.1);
        assert_true((shot->face_angle_deg - shot->club_path_deg) * shot->spin_axis_deg >= 0);
    }
}

enum {
    MANY_SHOTS = 1000
};

struct ledger {
    bool cut; /* the line is down until the next connect */
    unsigned cuts;
    bool whole[MANY_SHOTS + 2]; /* by counter: the flight result got through */
    unsigned published[MANY_SHOTS + 2];
    bool full[MANY_SHOTS + 2];
};

static bool bad_line(struct mevo_rig *rig, const uint8_t *wire, size_t size)
{
    struct ledger *ledger = rig->context;
    if (ledger->cut || random_chance(&rig->random, 0.01))
        return false;
    ledger->cut = random_chance(&rig->random, 0.003);
    if (ledger->cut || random_chance(&rig->random, 0.01)) {
        buffer_append(&rig->to_session, wire, random_below(&rig->random, (uint32_t)size));
        return false;
    }
    ledger->whole[rig->radar.counter] |= wire[3] == MEVO_FLIGHT;
    return true;
}

static void enter_in_ledger(struct mevo_rig *rig)
{
    struct ledger *ledger = rig->context;
    assert_in_range(rig->latest.counter, 0, MANY_SHOTS + 1);
    ledger->published[rig->latest.counter] += rig->latest.read != MEVO_READ_NONE;
    ledger->full[rig->latest.counter] |= rig->latest.read == MEVO_READ_FULL;
}

static void a_thousand_shots_on_a_bad_line_are_each_published_once(void **state)
{
    struct mevo_rig *rig = *state;
    struct ledger ledger = {0};
    rig->context = &ledger;
    rig->passes = bad_line;
    rig->on_shot = enter_in_ledger;
    rig->splits = true;
    rig->radar.options.oddity_chance = 0.15;
    rig->radar.options.refusal_us = MEVO_MS(2000);
    mevo_rig_connect(rig);
    while (rig->radar.counter <= MANY_SHOTS) {
        mevo_rig_step(rig);
        if ((ledger.cut && rig->to_session.size == 0) || rig->session.stage == MEVO_STAGE_FAILED) {
            ledger.cut = false;
            ledger.cuts++;
            mevo_rig_connect(rig);
        }
    }
    mevo_session_disconnect(&rig->session);
    unsigned whole = 0;
    for (size_t counter = 1; counter <= MANY_SHOTS; counter++) {
        assert_in_range(ledger.published[counter], ledger.whole[counter], 1);
        assert_int_equal(ledger.full[counter], ledger.whole[counter]);
        whole += ledger.whole[counter];
    }
    print_message("%u whole shots, %u reconnects, %zu damaged frames\n", whole, ledger.cuts,
                  rig->damaged);
    assert_true(whole > 850 && ledger.cuts > 50 && rig->damaged > 100);
}

static void fall_silent(struct mevo_rig *rig, int64_t duration_us)
{
    const int64_t end_us = rig->now_us + duration_us;
    while (mevo_session_deadline(&rig->session) < end_us) {
        rig->now_us = mevo_session_deadline(&rig->session);
        mevo_session_tick(&rig->session, rig->now_us);
    }
    rig->now_us = end_us;
}

static void a_stall_at_any_point_of_the_set_up_loses_nothing(void **state)
{
    struct mevo_rig *rig = *state;
    for (int steps = 0; steps < 120; steps += 3) {
        buffer_clear(&rig->sent);
        mevo_rig_connect(rig);
        for (int i = 0; i < steps && rig->session.status.phase != MEVO_READY; i++)
            mevo_rig_step(rig);
        fall_silent(rig, MEVO_MS(8500));
        assert_int_not_equal(rig->session.stage, MEVO_STAGE_FAILED);
        reach(rig, MEVO_READY);
        assert_int_equal(mevo_rig_count(rig, TO_AVR("BF")), 3);
        assert_int_equal(rig->session.status.skipped, 0);
    }
}

static void late_results_are_waited_for_and_acknowledged(void **state)
{
    struct mevo_rig *rig = ready_rig(state);
    reach(rig, MEVO_TRACKING);
    fall_silent(rig, MEVO_MS(25000));
    assert_int_equal(rig->shots + mevo_rig_count(rig, SHOT_ACK), 0);
    reach(rig, MEVO_READY);
    assert_int_equal(rig->latest.read, MEVO_READ_FULL);
    assert_int_equal(mevo_rig_count(rig, SHOT_ACK), 2);
}

static bool refuses_the_placement(struct mevo_rig *rig, const uint8_t *wire, size_t size)
{
    if (size < 4 || wire[3] != MEVO_RADAR_CAL)
        return true;
    mevo_append(&rig->to_session, MEVO_AVR, MEVO_REFUSAL,
                (const uint8_t[]){2, MEVO_AVR, MEVO_RADAR_CAL & MEVO_ACK_MASK}, 3);
    return false;
}

static void a_refused_set_up_frame_is_skipped_and_told(void **state)
{
    struct mevo_rig *rig = *state;
    struct error warning;
    rig->passes = refuses_the_placement;
    ready_rig(state);
    assert_int_equal(mevo_rig_count(rig, TO_AVR("A4")), 3);
    assert_true(mevo_setup_warning(&rig->session.status, &warning));
    assert_contains(warning.text, "refused the distance to the ball");
}

static void each_model_has_its_own_level(void **state)
{
    (void)state;
    struct error warning;
    assert_false(
        mevo_level_warning(&(struct mevo_status){.tilt_deg = 13.5, .roll_deg = -1.5}, NULL));
    assert_false(mevo_level_warning(&(struct mevo_status){.tilt_deg = NAN, .roll_deg = NAN}, NULL));
    assert_false(mevo_level_warning(
        &(struct mevo_status){.gen2 = true, .tilt_deg = 15, .roll_deg = 2}, NULL));
    assert_true(mevo_level_warning(&(struct mevo_status){.tilt_deg = 15, .roll_deg = 2}, &warning));
    assert_contains(warning.text,
                    "Tip it forward until the tilt is 10.5 to 13.5. Raise its right side");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        mevo_rig_test(what_we_send_is_what_the_vendor_sends),
        mevo_rig_test(it_configures_arms_and_reads_the_status),
        mevo_rig_test(a_gen2_plays_with_no_battery_figure),
        mevo_rig_test(refusals_are_waited_out_but_not_for_ever),
        mevo_rig_test(a_dead_camera_is_asked_twice_and_left),
        mevo_rig_test(no_one_lost_text_stalls_the_next_shot),
        mevo_rig_test(a_mode_change_waits_for_the_shot_and_the_latest_wins),
        mevo_rig_test(a_pause_disarms_and_keeps_polling),
        mevo_rig_test(it_disarms_on_leaving_and_a_radar_that_was_left_armed),
        mevo_rig_test(silence_ends_the_connection),
        mevo_rig_test(the_simulator_goes_silent_unless_armed_again),
        mevo_rig_test(a_radar_that_a_stopped_pitwall_has_not_polled_is_not_silent),
        mevo_rig_test(simulated_shots_are_plausible),
        mevo_rig_test(a_thousand_shots_on_a_bad_line_are_each_published_once),
        mevo_rig_test(a_stall_at_any_point_of_the_set_up_loses_nothing),
        mevo_rig_test(late_results_are_waited_for_and_acknowledged),
        mevo_rig_test(a_refused_set_up_frame_is_skipped_and_told),
        mevo_rig_test(each_model_has_its_own_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

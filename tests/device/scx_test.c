/* SCX from bytes to standings, pinned to a real capture. */
#include "src/base/text.h"
#include "src/device/lap_counter.h"
#include "src/device/scx/driver.h"
#include "src/race/standings.h"
#include "tests/support/rig.h"

#define START                                                                                    \
    "55 D0 FF 0A 05 AA AA AA AD 55 D0 FF 0A 05 AA AA AA AD 55 DD 00 AA AA AA AA AA 42 55 DD 00 " \
    "AA AA AA AA AA 42"
#define END "55 DC FF FF FF FF FF FF DF"

static void feed(struct rig *rig, const uint8_t *bytes, size_t size)
{
    scx_driver.received(hub_device(&rig->hub, &scx_driver)->state, bytes, size);
}

static void feed_hex(struct rig *rig, const char *hex)
{
    uint8_t bytes[128];
    feed(rig, bytes, from_hex(bytes, sizeof bytes, hex));
}

static void feed_lap(struct rig *rig, uint8_t car, uint16_t crossing, uint16_t ticks)
{
    uint8_t bytes[SCX_PACKET_SIZE];
    scx_encode_lap(bytes, (struct scx_lap){car, crossing, ticks});
    feed(rig, bytes, sizeof bytes);
}

static void feed_standings(struct rig *rig, uint8_t first, uint8_t second)
{
    uint8_t bytes[SCX_PACKET_SIZE];
    scx_encode(bytes, SCX_STANDINGS, (uint8_t[]){first, second, 0xFF, 0xFF, 0xFF, 0xFF});
    feed(rig, bytes, sizeof bytes);
}

static const struct race *race_of(struct rig *rig)
{
    return timing_of(hub_device(&rig->hub, &scx_driver))->stored.race;
}

/* Each car in order, with its laps in ticks. */
static void assert_result(struct rig *rig, const char *expected)
{
    const struct race *race = race_of(rig);
    struct standing *standings = standings_of(race);
    char result[512] = "";
    for (size_t place = 0; place < race->car_count; place++) {
        const struct car *car = standings[place].car;
        text_append(result, sizeof result, "%s:", car->id);
        for (size_t i = 0; i < car->crossing_count; i++) {
            int64_t lap_us = car->crossings[i].lap_us;
            if (car->crossings[i].verdict == VERDICT_LAP)
                text_append(result, sizeof result, lap_us == NO_TIME ? " ?" : " %d",
                            (int)(lap_us / SCX_TICK_US));
        }
        text_append(result, sizeof result, ";");
    }
    free(standings);
    assert_string_equal(result, expected);
}

static void the_real_race_is_the_same_however_it_is_split(void **state)
{
    struct rig *rig = *state;
    struct file_contents capture = capture_read("scx/race-10laps.bin");
    for (uint64_t seed = 0; seed < 50; seed++) {
        struct random random = {seed};
        for (size_t done = 0, size; done < capture.size; done += size) {
            size = 1 + random_below(&random, seed % 2 ? 12 : 70);
            size = size < capture.size - done ? size : capture.size - done;
            feed(rig, capture.bytes + done, size);
        }
        assert_result(rig, "2: 1106 142 138 148 140 ? 146 136 138 142;1: 174 148 152 144 148 710 "
                           "224 236 466 274;");
        assert_int_equal(race_of(rig)->rules.laps, 10);
        assert_int_equal(race_of(rig)->ending, ENDING_CLOSED);
        assert_int_equal(hub_device(&rig->hub, &scx_driver)->messages, 1353);
        assert_int_equal(hub_device(&rig->hub, &scx_driver)->rejected, 38);
        hub_close_devices(&rig->hub);
    }
    free(capture.bytes);
}

static void repeats_idling_and_absurd_counts_add_nothing(void **state)
{
    feed_hex(*state, "55 D4 00 00 00 00 00 00 48" START);
    feed_lap(*state, 0, 1, 0);
    feed_lap(*state, 0, 2, 160);
    feed_lap(*state, 0, 2, 158);
    feed_lap(*state, 0, 32770, 160);
    feed_lap(*state, 0, 1, 0);
    feed_lap(*state, 0, 3, 170);
    assert_result(*state, "1: 160 170;");
    assert_contains(buffer_text(&((struct rig *)*state)->notices), "restart was probably missed");
}

static void the_standings_packet_settles_the_order_and_a_lost_last_lap(void **state)
{
    feed_hex(*state, START);
    feed_lap(*state, 0, 1, 0);
    feed_lap(*state, 1, 1, 0);
    feed_lap(*state, 1, 2, 300);
    feed_lap(*state, 0, 2, 200);
    feed_standings(*state, 0x81, 0x80);
    assert_result(*state, "2: 300;1: 200;");
    feed_lap(*state, 1, 3, 310);
    feed_standings(*state, 0x81, 0x80);
    feed_hex(*state, END);
    assert_result(*state, "2: 300 310;1: 200 ?;");
}

static void joining_in_mid_race_takes_the_whole_count(void **state)
{
    feed_lap(*state, 3, 5, 200);
    feed_lap(*state, 3, 7, 210);
    assert_result(*state, "4: ? ? ? 200 ? 210;");
    assert_true(race_of(*state)->cars[0]->start_was_missed);
}

static void qualifying_survives_its_set_up_packet_and_ranks_by_best_lap(void **state)
{
    feed_hex(*state, "55 DB 00 00 05 02 FF FF 5E 55 D5 00 FF FF FF FF FF 83" START);
    feed_lap(*state, 0, 1, 0);
    feed_lap(*state, 1, 1, 0);
    feed_lap(*state, 0, 3, 200);
    feed_lap(*state, 1, 2, 150);
    assert_result(*state, "2: 150;1: ? 200;");
    assert_int_equal(race_of(*state)->kind, RACE_QUALIFYING);
    assert_int_equal(race_of(*state)->rules.laps, 5);
}

static void changing_one_rule_leaves_the_distance_to_the_unit(void **state)
{
    struct rig *rig = *state;
    feed_hex(rig, "55 D5 FF 00 00 04 FF FF CF" START);
    struct timing *timing = timing_of(hub_device(&rig->hub, &scx_driver));
    struct race_rules rules = *timing_rules(timing);
    rules.min_lap_us = 1;
    timing_set_rules(timing, &rules);
    feed_hex(rig, "55 D5 FF 00 00 0A FF FF 38" START);
    assert_int_equal(race_of(rig)->rules.laps, 10);
    assert_int_equal(race_of(rig)->rules.min_lap_us, 1);
}

static void a_noisy_simulated_race_loses_no_lap(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "speed", "500");
    rig_set(rig, "split", "yes");
    rig_set(rig, "corrupt", "0.05");
    rig_simulate(rig, "scx");
    rig_run_until(rig, race_of(rig) && race_of(rig)->ending != ENDING_NONE);
    assert_int_equal(race_of(rig)->car_count, SCX_CARS);
    for (size_t i = 0; i < SCX_CARS; i++)
        assert_int_equal(race_of(rig)->cars[i]->laps, 25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(the_real_race_is_the_same_however_it_is_split),
        rig_test(repeats_idling_and_absurd_counts_add_nothing),
        rig_test(the_standings_packet_settles_the_order_and_a_lost_last_lap),
        rig_test(joining_in_mid_race_takes_the_whole_count),
        rig_test(qualifying_survives_its_set_up_packet_and_ranks_by_best_lap),
        rig_test(changing_one_rule_leaves_the_distance_to_the_unit),
        rig_test(a_noisy_simulated_race_loses_no_lap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

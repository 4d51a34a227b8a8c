/* SCX from bytes to standings, pinned to the protocol document's examples and a real capture. */
#include "src/base/text.h"
#include "src/device/lap_counter.h"
#include "src/device/scx/decode.h"
#include "src/device/scx/driver.h"
#include "src/race/standings.h"
#include "tests/support/rig.h"

#define START                                                                                    \
    "55 D0 FF 0A 05 AA AA AA AD 55 D0 FF 0A 05 AA AA AA AD 55 DD 00 AA AA AA AA AA 42 55 DD 00 " \
    "AA AA AA AA AA 42"
#define END "55 DC FF FF FF FF FF FF DF"

static void every_example_packet_decodes(void **state)
{
    (void)state;
    static const char *const examples[][2] = {
        {"55 AA 0C 06 F0 F0 F0 F0 7B", "{type:bus_free,ratio:[12,6]}"},
        {"55 AA 18 06 F0 F0 F0 F0 93", "{type:bus_free,ratio:[24,6]}"},
        {"55 D0 FF 0A 05 AA AA AA AD", "{type:reset,ratio:[10,5]}"},
        {"55 D3 81 FF FF FF FF FF 2C", "{type:standings,places:[{car:2,laps_behind:0}]}"},
        {"55 D4 01 00 00 01 00 00 59", "{type:lap,car:2,crossing:1,ticks:0,lap_ms:null}"},
        {"55 D4 01 00 02 08 00 E8 32", "{type:lap,car:2,crossing:2,ticks:488,lap_ms:4997}"},
        {"55 D4 01 00 02 0D 00 B6 3C", "{type:lap,car:2,crossing:3,ticks:438,lap_ms:4485}"},
        {"55 D4 01 00 04 0C 04 98 69", "{type:lap,car:2,crossing:4,ticks:1432,lap_ms:14664}"},
        {"55 D5 00 FF FF FF FF FF 83", "{type:race_setup,laps:null,counts_down:false}"},
        {"55 D5 FF 00 00 04 FF FF CF", "{type:race_setup,laps:4,counts_down:true}"},
        {"55 D6 88 88 88 00 50 AA 3D", "{type:fuel,levels:[8,8,8,8,8,8],consumption:[0,80]}"},
        {"55 D6 88 18 88 14 50 AA 7F", "{type:fuel,levels:[8,8,1,8,8,8],consumption:[20,80]}"},
        {END, "{type:end}"},
        {"55 DD 00 AA AA AA AA AA 42", "{type:start}"},
        {"55 EE F0 E7 F0 AA AA AA 3C", "{type:finish_line,cars:[2],pit_lane:true}"},
        {"55 EE FE FE E7 AA AA AA 1E", "{type:finish_line,cars:[3],pit_lane:false}"},
        {"55 FF F0 F0 F0 AA AA AA 7D",
         "{type:controllers,cars:[{car:1,throttle:0,brake:false,lights:false},"
         "{car:2,throttle:0,brake:false,lights:false},{car:3,throttle:0,brake:false,lights:false}]"
         "}"},
        {"55 DB 00 00 05 02 FF FF 5E", "{type:qualifying,laps:5,cars:2}"},
        /* The document has no example of these, so they are computed. */
        {"55 CC 82 FE FF FF FF FF AB", "{type:program_car,car:3}"},
        {"55 D7 01 02 83 93 DB FF 26", "{type:brake,car:2,percent:50}"},
        {"55 DE 01 FF FF FF FF FF 01", "{type:display,mode:1}"},
        {"55 D4 05 01 00 09 00 C8 4B", "{type:lap,car:6,crossing:257,ticks:456,lap_ms:4669}"},
        {"05 55 D4 01 55 DC FF FF FF FF FF FF DF", "{type:end}"}, /* after half a packet */
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        uint8_t bytes[32];
        struct wire_reader input =
            wire_reader(bytes, from_hex(bytes, sizeof bytes, examples[i][0]));
        struct scx_packet packet;
        assert_true(scx_parse(&(struct scx_parser){0}, &input, &packet));
        json_t *json = scx_packet_json(&packet);
        char *text = allocated(json_dumps(json, JSON_COMPACT));
        for (char *quote; (quote = strchr(text, '"'));)
            memmove(quote, quote + 1, strlen(quote));
        assert_string_equal(text, examples[i][1]);
        free(text);
        json_decref(json);
    }
    assert_int_equal(scx_crc((const uint8_t *)"123456789", 9), 0xF7);
}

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
        cmocka_unit_test(every_example_packet_decodes),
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

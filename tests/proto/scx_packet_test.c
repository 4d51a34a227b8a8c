/* The SCX codec, pinned to the protocol document's examples and to a real capture. */
#include "proto/scx/packet.h"
#include "src/device/scx/decode.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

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
        {"55 DC FF FF FF FF FF FF DF", "{type:end}"},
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
}

static void the_crc_is_the_catalogued_one(void **state)
{
    (void)state;
    assert_int_equal(scx_crc((const uint8_t *)"123456789", 9), 0xF7);
}

static bool parses(const uint8_t bytes[static SCX_PACKET_SIZE], struct scx_packet *packet)
{
    struct wire_reader input = wire_reader(bytes, SCX_PACKET_SIZE);
    return scx_parse(&(struct scx_parser){0}, &input, packet);
}

static bool parses_data(enum scx_type type, const char *hex, struct scx_packet *packet)
{
    uint8_t data[6], bytes[SCX_PACKET_SIZE];
    assert_int_equal(from_hex(data, sizeof data, hex), sizeof data);
    scx_encode(bytes, type, data);
    return parses(bytes, packet);
}

static void no_packet_survives_a_changed_bit(void **state)
{
    (void)state;
    uint8_t bytes[SCX_PACKET_SIZE];
    struct scx_packet packet;
    for (size_t bit = 0; bit < 8 * sizeof bytes; bit++) {
        from_hex(bytes, sizeof bytes, "55 D4 01 00 02 08 00 E8 32");
        bytes[bit / 8] ^= 1U << bit % 8;
        assert_false(parses(bytes, &packet));
    }
}

static void nonsense_under_a_good_crc_is_refused(void **state)
{
    (void)state;
    struct scx_packet packet;
    assert_false(parses_data(SCX_LAP, "06 00 02 00 00 10", &packet));       /* a seventh car */
    assert_false(parses_data(SCX_STANDINGS, "81 81 FF FF FF FF", &packet)); /* one car twice */
    assert_false(parses_data(SCX_BRAKE, "01 05 83 93 DB FF", &packet));     /* over 100 % */
    assert_false(parses_data((enum scx_type)0xD1, "00 00 00 00 00 00", &packet));
}

static void a_place_gives_the_laps_behind(void **state)
{
    (void)state;
    struct scx_packet packet;
    assert_true(parses_data(SCX_STANDINGS, "80 A9 02 FF FF FF", &packet));
    assert_int_equal(packet.standings.count, 3);
    assert_memory_equal(packet.standings.cars, ((uint8_t[]){0, 1, 2}), 3);
    assert_memory_equal(packet.standings.laps_behind, ((uint8_t[]){0, 5, SCX_FAR_BEHIND}), 3);
}

static void a_lap_is_encoded_as_the_document_has_it(void **state)
{
    (void)state;
    uint8_t expected[SCX_PACKET_SIZE], bytes[SCX_PACKET_SIZE];
    from_hex(expected, sizeof expected, "55 D4 01 00 02 08 00 E8 32");
    scx_encode_lap(bytes, (struct scx_lap){.car = 1, .crossing = 2, .ticks = 488});
    assert_memory_equal(bytes, expected, sizeof bytes);
}

static void the_real_capture_gives_its_packets_however_it_is_split(void **state)
{
    (void)state;
    struct file_contents file = capture_read("scx/race-10laps.bin");
    for (size_t piece = 1; piece <= 2 * SCX_PACKET_SIZE; piece++) {
        struct scx_parser parser = {0};
        struct scx_packet packet;
        size_t count = 0, lap_count = 0;
        for (size_t at = 0; at < file.size; at += piece) {
            struct wire_reader input =
                wire_reader(file.bytes + at, piece < file.size - at ? piece : file.size - at);
            for (; scx_parse(&parser, &input, &packet); count++)
                lap_count += packet.type == SCX_LAP;
        }
        assert_int_equal(count, 1353);
        assert_int_equal(parser.rejected, 38);
        assert_int_equal(lap_count, 102);
    }
    free(file.bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_packet_decodes),
        cmocka_unit_test(the_crc_is_the_catalogued_one),
        cmocka_unit_test(no_packet_survives_a_changed_bit),
        cmocka_unit_test(nonsense_under_a_good_crc_is_refused),
        cmocka_unit_test(a_place_gives_the_laps_behind),
        cmocka_unit_test(a_lap_is_encoded_as_the_document_has_it),
        cmocka_unit_test(the_real_capture_gives_its_packets_however_it_is_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

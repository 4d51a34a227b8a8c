/* Mevo+ framing and numbers, pinned to published bytes. */
#include "proto/mevo/catalogue.h"
#include "proto/mevo/discovery.h"
#include "proto/mevo/shot.h"
#include "tests/support/mevo_rig.h"

#include <math.h>

#define POLL "F0 40 10 AA 01 01 00 FC F1"
#define COMMIT "F0 30 10 B0 01 00 00 FD 02 F1"

struct tally {
    size_t frames, damaged;
};

static struct tally split_all(const uint8_t *bytes, size_t size, size_t piece)
{
    struct mevo_splitter splitter = {0};
    struct tally tally = {0};
    struct mevo_frame frame;
    for (struct wire_reader rest = wire_reader(bytes, size); rest.left > 0;) {
        struct wire_reader input = wire_slice(&rest, piece < rest.left ? piece : rest.left);
        for (enum mevo_split found; (found = mevo_split(&splitter, &input, &frame));) {
            tally.frames += found == MEVO_SPLIT_FRAME;
            tally.damaged += found == MEVO_SPLIT_DAMAGED;
        }
    }
    return tally;
}

static void the_vendors_74_frames_decode_and_encode(void **state)
{
    (void)state;
    char *text = capture_text("mevo/real/mevoplus_app_connect.expected.tsv");
    char *rest = text;
    char *cells[7];
    size_t count = 0;
    strsep(&rest, "\n");
    for (; split_cells(strsep(&rest, "\n"), "\t", cells, 7) == 7; count++) {
        uint8_t wire[MEVO_WIRE_MAX];
        uint8_t bytes[MEVO_WIRE_MAX];
        size_t size = from_hex(wire, sizeof wire, cells[6]);
        struct wire_reader input = wire_reader(wire, size);
        struct mevo_splitter splitter = {0};
        struct mevo_frame frame;
        assert_int_equal(mevo_split(&splitter, &input, &frame), MEVO_SPLIT_FRAME);
        assert_string_equal(mevo_node_name(frame.dest), cells[1]);
        assert_string_equal(mevo_node_name(frame.source), cells[2]);
        assert_int_equal(frame.type, strtol(cells[3], NULL, 16));
        assert_int_equal(frame.size,
                         from_hex(bytes, sizeof bytes, *cells[4] == '-' ? "" : cells[4]));
        assert_memory_equal(frame.payload, bytes, frame.size);
        const struct mevo_entry *entry = mevo_look_up(&frame);
        assert_true(entry && (!entry->layout || entry->layout->size <= frame.size));

        struct wire_writer writer = wire_writer(bytes, sizeof bytes);
        mevo_put_frame(&writer, &frame);
        assert_int_equal(writer.size, size);
        assert_memory_equal(bytes, wire, size);
    }
    assert_int_equal(count, 74);
    free(text);
}

static void a_stream_splits_alike_in_pieces_of_any_size(void **state)
{
    (void)state;
    struct file_contents file = capture_read("mevo/synthetic/four_shots_stream.bin");
    for (size_t piece = 1; piece < 2 * file.size; piece += 1 + piece / 2) {
        struct tally tally = split_all(file.bytes, file.size, piece);
        assert_int_equal(tally.frames, 236);
        assert_int_equal(tally.damaged, 0);
    }
    free(file.bytes);
}

static void the_other_published_frames_check(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t frames;
    } files[] = {{"mevo/real/mevoplus_pi_status.hex", 1},
                 {"mevo/real/xi_payloads_framed.hex", 10},
                 {"mevo/rebuilt/mevoplus_payloads_framed.hex", 22},
                 {"mevo/synthetic/ironsight_client_transmit.hex", 71}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        uint8_t bytes[8192];
        char *hex = capture_text(files[i].name);
        size_t size = from_hex(bytes, sizeof bytes, hex);
        free(hex);
        assert_int_equal(split_all(bytes, size, size).frames, files[i].frames);
    }
}

static void a_damaged_frame_costs_only_itself(void **state)
{
    (void)state;
    static const char *const streams[] = {
        POLL "F0 40 10 AA 01 01 00 FB F1" COMMIT,    /* wrong sum */
        POLL "F0 40 10 AA 01" COMMIT,                /* cut short */
        POLL "F0 40 10 FD 05 01 52 F1" COMMIT,       /* no such escape */
        POLL "F0 40 10 AA 01 01 00 FC FD F1" COMMIT, /* an escape at the end */
        "11 F1" POLL "F0 F1 22" COMMIT,              /* empty, amid noise */
    };
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        uint8_t bytes[64];
        size_t size = from_hex(bytes, sizeof bytes, streams[i]);
        for (size_t piece = 1; piece <= size; piece++) {
            struct tally tally = split_all(bytes, size, piece);
            assert_int_equal(tally.frames, 2);
            assert_int_equal(tally.damaged, 1);
        }
    }
}

static void an_endless_frame_is_dropped(void **state)
{
    (void)state;
    uint8_t bytes[3 * MEVO_INTERIOR_MAX] = {0xF0};
    from_hex(bytes + sizeof bytes - 9, 9, POLL);
    for (size_t piece = 1; piece < 2 * sizeof bytes; piece *= 2) {
        struct tally tally = split_all(bytes, sizeof bytes, piece);
        assert_int_equal(tally.frames, 1);
        assert_int_equal(tally.damaged, 1);
    }
}

static void random_payloads_survive_framing_and_decoding(void **state)
{
    (void)state;
    struct random random = {3};
    struct buffer wire = {0};
    for (unsigned round = 0; round < 20000; round++) {
        uint8_t payload[MEVO_PAYLOAD_MAX];
        size_t size = random_below(&random, sizeof payload + 1);
        for (size_t i = 0; i < size; i++)
            payload[i] = (uint8_t)(255 - random_below(&random, round % 3 ? 256 : 16));
        buffer_clear(&wire);
        mevo_append(&wire, MEVO_AVR, (uint8_t)round, payload, size);
        struct wire_reader input = wire_reader(wire.bytes, wire.size);
        struct mevo_splitter splitter = {0};
        struct mevo_frame frame;
        struct mevo_shot shot;
        assert_int_equal(mevo_split(&splitter, &input, &frame), MEVO_SPLIT_FRAME);
        assert_int_equal(frame.size, size);
        assert_memory_equal(frame.payload, payload, size);
        mevo_shot_from_raw(&shot, wire.bytes, wire.size);
        assert_false(shot.ball_speed_mps > 120);
    }
    buffer_free(&wire);
}

static void float40_matches_the_published_examples(void **state)
{
    (void)state;
    static const struct {
        double value;
        const char *hex;
    } rows[] = {{0, "00 00 00 00 00"},      {1, "00 01 40 00 00"},   {12.5, "00 04 64 00 00"},
                {-2.3, "00 02 B6 66 67"},   {100, "00 07 64 00 00"}, {0.0254, "FF FB 68 09 D4"},
                {0.0381, "FF FC 4E 07 5F"}, {-1, "00 01 C0 00 00"},  {0.8, "00 00 66 66 66"}};
    uint8_t expected[5];
    uint8_t written[5];
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct wire_reader reader = wire_reader(expected, from_hex(expected, 5, rows[i].hex));
        struct wire_writer writer = wire_writer(written, sizeof written);
        assert_float_equal(mevo_float40(&reader), rows[i].value, 1e-6);
        mevo_put_float40(&writer, rows[i].value);
        assert_memory_equal(written, expected, 5);
    }
    struct wire_reader huge = wire_reader(expected, from_hex(expected, 5, "7F FF 40 00 00"));
    assert_true(isnan(mevo_float40(&huge)));
}

static bool reads_service(const char *xml, struct mevo_service *service)
{
    return mevo_read_service((const uint8_t *)xml, strlen(xml), service);
}

static void discovery_takes_only_a_radars_answer(void **state)
{
    (void)state;
    struct mevo_service service;
    assert_false(reads_service(MEVO_DISCOVERY_QUERY, &service));
    assert_false(reads_service("<ServiceInfo><ServiceName>Printer</ServiceName>", &service));
    assert_false(reads_service("<ServiceInfo>FlightScope Device<Port>70000</Port>", &service));
    assert_true(reads_service("<ServiceInfo><ServiceName>FlightScope Device</ServiceName>"
                              "<InstanceName>M2-012345</InstanceName><Port>5101</Port>",
                              &service));
    assert_string_equal(service.name, "M2-012345");
    assert_int_equal(service.port, 5101);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vendors_74_frames_decode_and_encode),
        cmocka_unit_test(a_stream_splits_alike_in_pieces_of_any_size),
        cmocka_unit_test(the_other_published_frames_check),
        cmocka_unit_test(a_damaged_frame_costs_only_itself),
        cmocka_unit_test(an_endless_frame_is_dropped),
        cmocka_unit_test(random_payloads_survive_framing_and_decoding),
        cmocka_unit_test(float40_matches_the_published_examples),
        cmocka_unit_test(discovery_takes_only_a_radars_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

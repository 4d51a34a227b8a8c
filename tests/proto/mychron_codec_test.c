/* The MyChron's codecs, against bytes and rows that were published from real loggers. */
#include "proto/mychron/info.h"
#include "proto/mychron/live.h"
#include "src/base/text.h"
#include "src/sim/xrk_writer.h"
#include "tests/support/support.h"

#define HELLO "3C6853544350 08000000 00 3E  00000000 06080000  3C53544350 0E00 3E"
#define HEADING                                                                                 \
    "name,size,date,hour,nlap,nbest,best,pilota,track_name,veicolo,campionato,venue_type,mode," \
    "trk_type,motivolap,maxvel,device,track_lat,track_lon,test_dur,"
#define ROW_79                                                                            \
    "a_0079.xrz,2518552,25/01/2026,13:21:40,13,10,66282,,GuerreroK,,,,speed,closed,stop," \
    "1079590912,JD-AT,395074512,-7469880,822949,,,,,,"

static void assert_bytes(const struct wire_writer *writer, const char *hex)
{
    uint8_t expected[256];
    assert_false(writer->overrun);
    assert_int_equal(writer->size, from_hex(expected, sizeof expected, hex));
    assert_memory_equal(writer->bytes, expected, writer->size);
}

static unsigned checksum_of(const struct wire_writer *frame)
{
    struct wire_reader end = wire_at(wire_reader(frame->bytes, frame->size), frame->size - 3);
    return wire_u16le(&end);
}

static struct wire_writer command_frame(uint8_t *bytes, enum mychron_command command,
                                        const char *name)
{
    struct wire_writer frame = wire_writer(bytes, MYCHRON_SHORT_FRAME_SIZE);
    struct mychron_block block;
    assert_true(mychron_command_block(&block, command, name));
    mychron_put_block(&frame, MYCHRON_STNC, &block);
    return frame;
}

static void commands_match_the_published_frames(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        enum mychron_command command;
        unsigned sum;
    } cases[] = {{NULL, MYCHRON_INFO, 0x0052},
                 {NULL, MYCHRON_LIVE_END, 0x0450},
                 {NULL, MYCHRON_LIST, 0x0027},
                 {"a_0077.xrz", MYCHRON_READ, 0x052F},
                 {"a_0065.xrz", MYCHRON_READ, 0x052C}};
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    mychron_put_hello(&frame, MYCHRON_HELLO_CLIENT);
    assert_bytes(&frame, HELLO);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        frame = command_frame(bytes, cases[i].command, cases[i].name);
        assert_int_equal(frame.size, 84);
        assert_int_equal(checksum_of(&frame), cases[i].sum);
    }
    frame = command_frame(bytes, MYCHRON_DELETE, "a_0077.xrz");
    assert_bytes(&frame, "3C6853544E43 40000000 00 3E"
                         "0000000000000000 06000400 00000000 0000000000000000 01000000 00000000"
                         "313A2F6D656D2F615F303037372E7872 7A000000000000000000000000000000"
                         "3C53544E43 3305 3E");
}

static void offsets_have_plain_sums_also_past_six_megabytes(void **state)
{
    (void)state;
    static const uint32_t cases[][2] = {
        {0, 0}, {65472, 0x01BF}, {130944, 0x0180}, {196416, 0x0141}, {5827008, 0x0201}};
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct wire_writer frame = wire_writer(bytes, sizeof bytes);
        mychron_put_chunk(&frame, cases[i][0], NULL, 0);
        assert_int_equal(checksum_of(&frame), cases[i][1]);
        if (i == 1)
            assert_bytes(&frame, "3C6853544350 04000000 00 3E C0FF0000 3C53544350 BF01 3E");
    }
}

static void the_clock_is_utc_then_local(void **state)
{
    (void)state;
    const struct mychron_clock clock = {
        .utc =
            {.tm_year = 125, .tm_mon = 5, .tm_mday = 19, .tm_hour = 7, .tm_min = 6, .tm_sec = 27},
        .local = {.tm_year = 125, .tm_mon = 5, .tm_mday = 19, .tm_hour = 3, .tm_min = 6}};
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    mychron_put_clock(&frame, &clock);
    assert_bytes(&frame, "3C6853544350 44000000 00 3E 00000000"
                         "0000000000000000 E9070000 06000000 13000000 07000000 06000000 00000000"
                         "0000000000000000 E9070000 06000000 13000000 03000000 06000000 00000000"
                         "3C53544350 2802 3E");
}

static void only_allowed_commands_and_safe_names_make_a_block(void **state)
{
    (void)state;
    static const char *const names[] = {
        "",    "..",    ".hidden", "../x.xrz", "a/b",
        "a b", "*.xrz", "a\033",   "caf\xE9",  "a_very_long_name_0001.xrz"};
    struct mychron_block block;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_false(mychron_command_block(&block, MYCHRON_DELETE, names[i]));
    assert_false(mychron_command_block(&block, MYCHRON_DELETE, NULL));
    assert_false(mychron_command_block(&block, MYCHRON_UNKNOWN, "a.xrz"));
    assert_true(mychron_command_block(&block, MYCHRON_READ, "a_very_long_name_001.xrz"));
    assert_int_equal(strlen(block.path), 31);
}

static void a_status_goes_by_its_bits(void **state)
{
    (void)state;
    static const uint32_t cases[][2] = {{0x0A01, MYCHRON_WANTS_UPLOAD}, {0x0A09, MYCHRON_WORKING},
                                        {0x0A11, MYCHRON_DONE},         {0x0A1D, MYCHRON_FAILED},
                                        {0x0025, MYCHRON_BUSY},         {0x1B59, MYCHRON_DONE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(mychron_status(&(struct mychron_block){.flags = cases[i][0]}),
                         cases[i][1]);
}

/* A letter for each result, whatever the size of the pieces. */
static void assert_splits_as(const char *hex, const char *expected)
{
    uint8_t bytes[512];
    const size_t size = from_hex(bytes, sizeof bytes, hex);
    struct mychron_splitter *splitter = xcalloc(1, sizeof *splitter);
    for (size_t piece = 1; piece <= size; piece++) {
        struct buffer found = {0};
        struct mychron_frame frame;
        mychron_splitter_clear(splitter);
        for (size_t at = 0; at < size; at += piece) {
            struct wire_reader input =
                wire_reader(bytes + at, at + piece < size ? piece : size - at);
            for (enum mychron_split kind; (kind = mychron_split(splitter, &input, &frame));)
                buffer_append(&found, &" FSB"[kind], 1);
        }
        assert_string_equal(buffer_text(&found), expected);
        buffer_free(&found);
    }
    free(splitter);
}

static void frames_are_cut_by_length(void **state)
{
    (void)state;
    assert_splits_as("FF 3C 3C68 3C685354" HELLO "00" HELLO, "FF");
    assert_splits_as("3C6853544350 1C000000 00 3E" HELLO "3C53544350 F403 3E", "F");
    assert_splits_as("3C6853544350 1C000000 00 3E" HELLO "3C53544350 0000 3E" HELLO, "SF");
    assert_splits_as("3C6853544350 10000000 00 3E 0102" HELLO, "BF");
    assert_splits_as("3C6853544350 FFFFFF7F 00 3E" HELLO, "F");
}

static size_t read_list(const char *text, size_t size, struct mychron_row rows[static 8],
                        size_t *skipped)
{
    struct mychron_list list;
    size_t count = 0;
    *skipped = 0;
    mychron_list_open(&list, (const uint8_t *)text, size);
    for (enum mychron_row_kind kind; (kind = mychron_list_next(&list, &rows[count]));)
        *(kind == MYCHRON_ROW_GOOD ? &count : skipped) += 1;
    return count;
}

#define NEW_HEADING HEADING "pname,ptype,ptime,pdist,pmaxv,valid,\r\n"

static void a_comma_in_a_name_shifts_no_column(void **state)
{
    (void)state;
    static const char *const names[][4] = {
        {"Doe, Jo", "Adria", "", "Doe, Jo"},
        {"Doe,Jo", "Adria", "OTK", "K1"},
        {"", "Adria, Italy", "", "Kart,7"},
        {"A, B, C", "Ring", "OTK, X30", "1,2,3"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char text[1024];
        struct mychron_row rows[8];
        size_t skipped;
        text_format(text, sizeof text,
                    NEW_HEADING
                    "a.xrz,9,03/02/2026,13:21:40,11,9,49765,%s,%s,%s,,,speed,closed,stop,"
                    "1079590912,%s,395074512,-7469880,598422,,,,,,,\r\n",
                    names[i][0], names[i][1], names[i][2], names[i][3]);
        assert_int_equal(read_list(text, strlen(text), rows, &skipped), 1);
        assert_string_equal(rows[0].driver, names[i][0]);
        assert_string_equal(rows[0].track, names[i][1]);
        assert_string_equal(rows[0].vehicle, names[i][2]);
        assert_string_equal(rows[0].logger, names[i][3]);
        assert_int_equal(rows[0].duration_ms, 598422);
        assert_float_equal(rows[0].top_speed_kmh, 101, 0.01);
    }
}

static void only_a_whole_heading_says_that_a_logger_is_empty(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        enum mychron_list_shape shape;
    } lists[] = {
        {"", MYCHRON_LIST_BLANK},
        {"\r\n", MYCHRON_LIST_BLANK},
        {NEW_HEADING, MYCHRON_LIST_HEADING},
        {NEW_HEADING ROW_79 "\r\n", MYCHRON_LIST_ROWS},
        {NEW_HEADING ROW_79, MYCHRON_LIST_ROWS},
        {ROW_79 "\r\n", MYCHRON_LIST_ROWS},
        {"name,size,da", MYCHRON_LIST_BROKEN},
        {NEW_HEADING ROW_79 "\r\na_0078.xrz,7338", MYCHRON_LIST_BROKEN},
        {"ERROR: no card\r\n", MYCHRON_LIST_BROKEN},
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        assert_int_equal(mychron_list_shape((const uint8_t *)lists[i].text, strlen(lists[i].text)),
                         lists[i].shape);
}

static void real_rows_are_read(void **state)
{
    (void)state;
    static const char text[] = HEADING
        "ptype,ptime,pdist,pmaxv,\r\n" ROW_79 "\r\n"
        "a_0078.xrz,733838,25/01/2026,12:53:13,1,,,,GuerreroK,,,,speed,closed,stop,1072064102,"
        "JD-AT,395074512,-7469880,270928,,,,,,\r\n"
        "a_0156.hrz,1236567,10/11/2022,14:58:28,10,9,56553,NAME,Sarree,X30 Sodi Sigma 2017,,"
        "Generic testing,speed,closed,stop,-2063597568,NAME,436894850,69611760,553409,,,,,\r\n\0\0";
    struct mychron_row rows[8];
    size_t skipped;
    assert_int_equal(read_list(text, sizeof text, rows, &skipped), 3);
    assert_int_equal(skipped, 0);
    assert_string_equal(rows[0].start, "2026-01-25T13:21:40");
    assert_string_equal(rows[0].driver, "");
    assert_string_equal(rows[0].track, "GuerreroK");
    assert_string_equal(rows[0].logger, "JD-AT");
    assert_int_equal(rows[0].size, 2518552);
    assert_int_equal(rows[0].laps, 13);
    assert_int_equal(rows[0].best_ms, 66282);
    assert_int_equal(rows[0].duration_ms, 822949);
    assert_float_equal(rows[0].top_speed_kmh, 101.0, 1e-4);
    assert_float_equal(rows[1].top_speed_kmh, 0.7, 1e-4);
    assert_int_equal(rows[1].best_ms, 0);
    assert_string_equal(rows[2].start, "2022-11-10T14:58:28");
    assert_string_equal(rows[2].vehicle, "X30 Sodi Sigma 2017");
    assert_true(isnan(rows[2].top_speed_kmh));
    assert_int_equal(mychron_pack_speed(58.6), 1078807756);
    assert_int_equal(mychron_pack_speed(108.7), 1079717068);
}

static void columns_go_by_name_in_every_known_dress(void **state)
{
    (void)state;
    static const char *const texts[] = {
        ROW_79,
        "\xEF\xBB\xBF" HEADING "\n\n" ROW_79 "\n",
        "new,track_name,size,name,\r\nx,GuerreroK,2518552,a_0079.xrz,\r\n",
        "name;size;pilota;track_name;\ra_0079.xrz;2518552;A,B;GuerreroK;\r",
        "name,pilota,track_name,size\na_0079.xrz,\"A, \"\"B\"\"\",GuerreroK,2518552",
        "name,pilota,track_name,size\na_0079.xrz,\"Ace\" B,GuerreroK,2518552",
    };
    struct mychron_row rows[8];
    size_t skipped;
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_int_equal(read_list(texts[i], strlen(texts[i]), rows, &skipped), 1);
        assert_int_equal(skipped, 0);
        assert_string_equal(rows[0].name, "a_0079.xrz");
        assert_string_equal(rows[0].track, "GuerreroK");
        assert_int_equal(rows[0].size, 2518552);
    }
    assert_int_equal(read_list(NULL, 0, rows, &skipped) + skipped, 0);
    assert_int_equal(read_list(HEADING, sizeof HEADING, rows, &skipped) + skipped, 0);
}

static void bad_rows_spoil_no_others(void **state)
{
    (void)state;
    static const char text[] = HEADING "\r\n../../x.xrz,5\r\na.xrz\0/..,5\r\nb.xrz,-5\r\n"
                                       "c.xrz,4294967296\r\nd.xrz,5,99/99/2026,noon,\"\r\n" ROW_79;
    struct mychron_row rows[8];
    size_t skipped;
    assert_int_equal(read_list(text, sizeof text - 1, rows, &skipped), 2);
    assert_int_equal(skipped, 4);
    assert_string_equal(rows[0].start, "");
    assert_int_equal(rows[0].laps, -1);
    assert_string_equal(rows[1].name, "a_0079.xrz");
}

static void a_discovery_answer_names_the_logger(void **state)
{
    (void)state;
    uint8_t bytes[MYCHRON_ANSWER_SIZE] = {0};
    struct mychron_answer answer;
    from_hex(bytes, sizeof bytes, "EC000000 02000000 0A000001 0000 07 00 00000000 4A442D4154");
    from_hex(bytes + 0x54, 24, "69646E01 3800 6301 B5010000 0E4F1602 02220E00 022437");
    assert_true(mychron_read_answer(wire_reader(bytes, sizeof bytes), &answer));
    assert_string_equal(answer.name, "JD-AT");
    assert_string_equal(mychron_model(&answer.identity), "MyChron 6");
    assert_int_equal(answer.identity.serial, 35016462);
    assert_memory_equal(answer.identity.firmware, ((uint8_t[]){2, 36, 55}), 3);
    assert_true(answer.has_client);

    bytes[0x54] = 0;
    assert_true(mychron_read_answer(wire_reader(bytes, sizeof bytes), &answer));
    assert_int_equal(answer.identity.serial, 0);
    assert_true(mychron_read_answer(wire_reader(bytes, 3), &answer));
    assert_false(mychron_read_answer(wire_reader("aim-ka", 6), &answer));
}

static void details_are_found_by_key(void **state)
{
    (void)state;
    static const char *const records[][2] = {

        {"iHW ", "WiFi=ESP32|Reg=usa|Var=1T|NoIMU|"},
        {"iUSR", "<hUSR 0000000052a>my_device=x|device=JD-AT|\r\npilota=Zo\xEB|\r\n<USR 04711>"},
        {"iPRL", "device=wrong|wf_pwd,secret"},
        {"iLCK", "lck_fw=0|\r\nlck_mem=1|\r\n"},
        {"iLTS", "lt_y=2025|lt_mo=6|lt_d=19|lt_h=3|lt_m=6|lt_s=9|"}};
    struct buffer answer = {0};
    struct mychron_info info;
    for (size_t i = 0; i < COUNT_OF(records); i++)
        xrk_write_header(&answer, records[i][0], records[i][1], strlen(records[i][1]));
    answer.bytes[10] = 'a';
    assert_true(mychron_read_info(&info, answer.bytes, answer.size));
    buffer_free(&answer);
    assert_string_equal(info.facts[MYCHRON_FACT_NAME], "JD-AT");
    assert_string_equal(info.facts[MYCHRON_FACT_DRIVER], "Zo\xEB");
    assert_string_equal(info.facts[MYCHRON_FACT_HARDWARE], "WiFi=ESP32|Reg=usa|Var=1T|NoIMU|");
    assert_string_equal(info.clock, "2025-06-19T03:06:09");
    assert_true(info.memory_is_locked);
    assert_false(mychron_read_info(&info, (const uint8_t *)"junk", 4));
}

static void live_values_lie_where_the_table_says(void **state)
{
    (void)state;
    static const uint8_t channels[][XRK_DEFINITION_SIZE] = {
        {[12] = 15, [20] = 4, [32] = 'R', [68] = 2, [72] = 2},
        {[12] = 17, [20] = 20, [32] = 'T', [68] = 0, [72] = 2},
        {[12] = 17, [20] = 20, [32] = 'U', [68] = 4, [72] = 2},
        {[12] = 17, [20] = 20, [32] = 'V', [68] = 5, [72] = 2}};
    uint8_t bytes[16];
    struct buffer table = {0};
    struct mychron_live *live = xcalloc(1, sizeof *live);
    buffer_append(&table, "hhh\1hash", 8);
    for (size_t i = 0; i < COUNT_OF(channels); i++)
        xrk_write_header(&table, "M\0\0", channels[i], sizeof channels[i]);
    mychron_read_live_table(live, table.bytes, table.size);
    buffer_free(&table);
    mychron_read_snapshot(live, bytes, from_hex(bytes, 16, "53797374656D0000 EC4C 7525 007C"));
    assert_int_equal(live->count, 4);
    assert_float_equal(live->values[0], 9589, 0);
    assert_float_equal(live->values[1], 19.6875, 0);
    assert_true(isnan(live->values[2]) && isnan(live->values[3]));
    free(live);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_match_the_published_frames),
        cmocka_unit_test(offsets_have_plain_sums_also_past_six_megabytes),
        cmocka_unit_test(the_clock_is_utc_then_local),
        cmocka_unit_test(only_allowed_commands_and_safe_names_make_a_block),
        cmocka_unit_test(a_status_goes_by_its_bits),
        cmocka_unit_test(frames_are_cut_by_length),
        cmocka_unit_test(real_rows_are_read),
        cmocka_unit_test(a_comma_in_a_name_shifts_no_column),
        cmocka_unit_test(only_a_whole_heading_says_that_a_logger_is_empty),
        cmocka_unit_test(columns_go_by_name_in_every_known_dress),
        cmocka_unit_test(bad_rows_spoil_no_others),
        cmocka_unit_test(a_discovery_answer_names_the_logger),
        cmocka_unit_test(details_are_found_by_key),
        cmocka_unit_test(live_values_lie_where_the_table_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

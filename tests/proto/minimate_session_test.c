/* MiniMate conversations with the simulated unit and its faults, on a made-up clock. */
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "tests/support/minimate_line.h"
#include "tests/support/support.h"

#define KEY UINT32_C(0x01110000)

static int line_setup(void **state)
{
    *state = line_new();
    return 0;
}

static int line_teardown(void **state)
{
    line_free(*state);
    return 0;
}

#define line_test(test) cmocka_unit_test_setup_teardown(test, line_setup, line_teardown)

/* An event of just this size, laid out by hand around random bytes. */
static void add_event(struct line *line, uint32_t size)
{
    struct simulated_memory *memory = &line->unit.memory;
    struct random random = {size};
    uint32_t key = KEY + memory->used;
    uint8_t *image = xcalloc(size, 1);
    for (size_t i = 0; i < size; i++)
        image[i] = (uint8_t)random_below(&random, 0x20);
    struct wire_writer writer = wire_writer(image, size);
    wire_put(&writer, "\x00\x12\x03\x00STRT\xff\xfe", 10);
    wire_put_be(&writer, key + size, 4);
    wire_put_be(&writer, key, 4);
    writer.size = 30;
    wire_put(&writer, memory->setup, 24);
    writer.size = size - 26;
    wire_put_be(&writer, 0x0E08, 2);
    struct simulated_record *record = memory_add(memory, image, size, 0, 0);
    record->header_size = SIMULATED_EVENT_HEADER;
    minimate_summary_write(record->summary, &(struct minimate_summary){0});
    free(image);
}

static void add_log_entry(struct line *line)
{
    memory_add_log_entry(&line->unit.memory, 1775229617, 1775229617);
}

/* The requests sent since the last call, less the probes of reads, as "1E 0A 1E! 5A@0+200". */
static void assert_sent(struct line *line, const char *expected)
{
    char text[1024] = "";
    struct minimate_splitter splitter = {0};
    struct wire_reader input = wire_reader(line->sent.bytes, line->sent.size);
    struct minimate_frame frame;
    enum minimate_split found;
    while ((found = minimate_split(&splitter, &input, &frame)) != MINIMATE_SPLIT_EMPTY) {
        if (found == MINIMATE_SPLIT_WAKE)
            text_append(text, sizeof text, " wake");
        else if (frame.length > 0 || frame.command > MINIMATE_POLL)
            text_append(text, sizeof text, " %02X%s", frame.command,
                        frame.selector == MINIMATE_ARM ? "!" : "");
        if (found == MINIMATE_SPLIT_FRAME && (frame.size || frame.command == MINIMATE_READ_MEMORY))
            text_append(text, sizeof text, "@%X+%X", frame.address % KEY, frame.length);
    }
    assert_string_equal(text + (*text == ' '), expected);
    buffer_clear(&line->sent);
}

static enum minimate_state greet(struct line *line)
{
    minimate_greet(&line->session, false, line->now_us);
    return line_settle(line);
}

struct tally {
    enum minimate_state end;
    size_t events, log_entries, flawed;
};

/* Reads every event, and compares each whole one with the unit's memory. */
static struct tally download_in(struct line *line, enum minimate_piece piece)
{
    struct minimate_session *session = &line->session;
    const struct minimate_image *image = &session->image;
    struct tally tally = {0};
    assert_int_equal(greet(line), SESSION_DONE);
    buffer_clear(&line->sent);
    minimate_walk_begin(session, true, line->now_us);
    while ((tally.end = line_settle(line)) == SESSION_AT_RECORD || tally.end == SESSION_HAS_IMAGE) {
        if (tally.end == SESSION_AT_RECORD && !session->walk.is_log) {
            minimate_walk_read(session, false, piece, line->now_us);
            continue;
        }
        if (tally.end == SESSION_AT_RECORD) {
            tally.log_entries++;
        } else if (image->flaw) {
            tally.flawed++;
        } else {
            tally.events++;
            assert_memory_equal(image->bytes, line->unit.memory.bytes.bytes + (image->key - KEY),
                                image->size);
        }
        minimate_walk_on(session, line->now_us);
    }
    return tally;
}

static struct tally download(struct line *line)
{
    return download_in(line, MINIMATE_SMALL_PIECE);
}

static void assert_downloads(struct line *line, size_t events, size_t log_entries)
{
    struct tally tally = download(line);
    assert_int_equal(tally.end, SESSION_DONE);
    assert_int_equal(tally.events, events);
    assert_int_equal(tally.log_entries, log_entries);
    assert_int_equal(tally.flawed, 0);
}

static void a_monitoring_unit_is_woken_before_both_steps_of_the_poll(void **state)
{
    struct line *line = *state;
    line->unit.is_monitoring = true;
    assert_int_equal(greet(line), SESSION_DONE);
    assert_sent(line, "wake wake 5B 15 1C");
    assert_string_equal(line->session.serial, "BE11529");
    assert_true(line->session.status.is_monitoring);
}

static bool sleep_10_s(struct simulated_unit *unit, const struct minimate_frame *request)
{
    (void)request;
    return unit->now_us < 10 * US_PER_S;
}

static void a_sleeper_gets_ten_seconds_and_a_dead_unit_little_more(void **state)
{
    struct line *line = *state;
    line->unit.meddle = sleep_10_s;
    assert_int_equal(greet(line), SESSION_DONE);
    line->now_us = -100 * US_PER_S;
    assert_int_equal(greet(line), SESSION_FAILED);
    assert_in_range(line->now_us + 100 * US_PER_S, 10 * US_PER_S, 15 * US_PER_S);
    assert_contains(line->session.problem, "no answer from the unit");
}

static void endless_noise_does_not_put_off_the_failure(void **state)
{
    struct line *line = *state;
    static const uint8_t noise[500] = {0x10, 0x02, 0x00, 0x10, 0x10, 0xA4};
    minimate_greet(&line->session, false, 0);
    for (; line->session.state == SESSION_BUSY; line->now_us += 50 * US_PER_MS) {
        minimate_session_feed(&line->session, noise, sizeof noise, line->now_us);
        minimate_session_tick(&line->session, line->now_us);
    }
    assert_int_equal(line->session.state, SESSION_FAILED);
    assert_in_range(line->now_us, 0, 15 * US_PER_S);
}

/* The sizes are those of a captured unit, whose keys were 01110000, 0111245a and 01114290. */
static void the_download_follows_the_captured_order(void **state)
{
    struct line *line = *state;
    add_event(line, 0x245A);
    add_event(line, 0x1E36);
    add_log_entry(line);
    assert_int_equal(download_in(line, MINIMATE_LARGE_PIECE).events, 2);
    assert_int_equal(line->session.walk.keys[1], 0x0111245A);
    assert_int_equal(line->session.walk.keys[2], 0x01114290);
    assert_sent(line, "1E 0A 1E! 0C 1F! 5B 5B 5B 5A@0+400 5A@400+400 5A@800+400 5A@C00+400 "
                      "5A@1000+400 5A@1400+400 5A@1800+400 5A@1C00+400 5A@2000+400 5A@2400+5A 1F "
                      "0A 1E! 0C 1F! 5B 5B 5B 5A@245A+400 5A@285A+400 5A@2C5A+400 5A@305A+400 "
                      "5A@345A+400 5A@385A+400 5A@3C5A+400 5A@405A+236 1F 0A 1F");
    assert_int_equal(line->timeouts + line->unit.ignored, 0);
}

/* The captured event of 8006 bytes took fifteen reads of 0x200 and one of 0x146. */
static void small_pieces_are_never_mixed_with_large(void **state)
{
    struct line *line = *state;
    add_event(line, 8006);
    assert_downloads(line, 1, 0);
    assert_sent(line, "1E 0A 1E! 0C 1F! 5B 5B 5B 5A@0+200 5A@200+200 5A@400+200 5A@600+200 "
                      "5A@800+200 5A@A00+200 5A@C00+200 5A@E00+200 5A@1000+200 5A@1200+200 "
                      "5A@1400+200 5A@1600+200 5A@1800+200 5A@1A00+200 5A@1C00+200 5A@1E00+146 1F");
}

static void a_read_of_the_opening_alone_ends_with_the_last_piece(void **state)
{
    struct line *line = *state;
    add_event(line, 8006);
    minimate_walk_begin(&line->session, true, 0);
    assert_int_equal(line_settle(line), SESSION_AT_RECORD);
    minimate_walk_read(&line->session, true, MINIMATE_SMALL_PIECE, 0);
    assert_int_equal(line_settle(line), SESSION_HAS_IMAGE);
    assert_sent(line, "1E 0A 1E! 0C 1F! 5B 5B 5B 5A@0+200 5A@1E00+146");
    assert_int_equal(line->session.image.kind, MINIMATE_WAVEFORM);
}

static void the_unit_ignores_a_read_that_is_not_armed(void **state)
{
    struct line *line = *state;
    uint8_t wire[32];
    add_event(line, 0x800);
    size_t size = from_hex(wire, sizeof wire,
                           "41 02 10 10 00 5a 00 10 02 00 01 11 00 00 00 00 00 00 00 00 7e 03");
    minimate_walk_begin(&line->session, true, 0);
    assert_int_equal(line_settle(line), SESSION_AT_RECORD);
    unit_receive(&line->unit, wire, size, 0);
    assert_int_equal(line->unit.ignored, 1);
    assert_int_equal(line->to_session.size, 0);
}

/* Among them addresses that hold 0x10, whole numbers of pieces, and 64 KiB boundaries. */
static void no_event_is_read_past_its_end(void **state)
{
    struct line *line = *state;
    static const uint32_t sizes[] = {0xE00, 0x200, 0x1010,  0x600, 0x90,
                                     0x201, 0x1FF, 0x1F000, 8006};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        add_event(line, sizes[i]);
    assert_downloads(line, COUNT_OF(sizes), 0);
    assert_int_equal(line->unit.bytes_past_end, 0);
    assert_int_equal(line->unit.bytes_read, line->unit.memory.used);
    assert_int_equal(line->timeouts, 0);
}

static void reply_with_pointer(struct simulated_unit *unit, const struct minimate_frame *request,
                               uint32_t key, uint32_t size)
{
    uint8_t body[8];
    struct wire_writer writer = wire_writer(body, sizeof body);
    wire_put_be(&writer, (uint64_t)key << 32 | size, sizeof body);
    unit_reply(unit, request, body, sizeof body);
}

static bool give_no_first_size(struct simulated_unit *unit, const struct minimate_frame *request)
{
    bool is_first =
        request->command == MINIMATE_FIRST_RECORD && request->length && !request->selector;
    if (is_first)
        reply_with_pointer(unit, request, KEY, 0);
    return is_first;
}

static void an_empty_unit_and_a_lone_record_come_out_right(void **state)
{
    struct line *line = *state;
    for (int way = 0; way < 2; way++) {
        line->unit.meddle = way ? give_no_first_size : NULL;
        memory_erase(&line->unit.memory);
        assert_downloads(line, 0, 0);
        add_event(line, 0x999);
        assert_downloads(line, 1, 0);
        memory_erase(&line->unit.memory);
        add_log_entry(line);
        assert_downloads(line, 0, 1);
    }
    assert_int_equal(line->unit.bytes_past_end, 0);
}

static bool lose_two_headers(struct simulated_unit *unit, const struct minimate_frame *request)
{
    return give_no_first_size(unit, request) ||
           (request->command == MINIMATE_READ_HEADER && unit->requests[MINIMATE_READ_HEADER] <= 2);
}

static void spoil_headers(void *context, const uint8_t *bytes, size_t size)
{
    struct line *line = context;
    line_send_reply(line, bytes, size);
    if (line->session.runner.exchange.request.command == MINIMATE_READ_HEADER)
        line->to_session.bytes[line->to_session.size - 4] ^= 0x80;
}

static void a_lost_header_does_not_make_a_unit_seem_empty(void **state)
{
    struct line *line = *state;
    line->unit.meddle = give_no_first_size;
    assert_downloads(line, 0, 0);
    assert_int_equal(line->timeouts, 1);
    add_event(line, 0x999);
    line->unit.meddle = lose_two_headers;
    line->unit.requests[MINIMATE_READ_HEADER] = 0;
    assert_downloads(line, 1, 0);
    line->unit.send = spoil_headers;
    assert_int_equal(download(line).end, SESSION_FAILED);
}

/* Holds each reply back by 4 s, which is longer than any first wait. */
static void settle_slowly(struct line *line)
{
    struct {
        int64_t due_us;
        size_t size;
    } replies[256];
    size_t sent = 0;
    size_t heard = 0;
    while (line->session.state == SESSION_BUSY) {
        if (line->to_unit.size > 0) {
            size_t before = line->to_session.size;
            unit_receive(&line->unit, line->to_unit.bytes, line->to_unit.size, line->now_us);
            buffer_clear(&line->to_unit);
            assert_true(sent < COUNT_OF(replies));
            replies[sent].due_us = line->now_us + 4 * US_PER_S;
            replies[sent++].size = line->to_session.size - before;
        } else if (heard < sent &&
                   replies[heard].due_us <= minimate_session_deadline(&line->session)) {
            line->now_us = replies[heard].due_us;
            minimate_session_feed(&line->session, line->to_session.bytes, replies[heard].size,
                                  line->now_us);
            buffer_consume(&line->to_session, replies[heard++].size);
        } else {
            line->now_us = minimate_session_deadline(&line->session);
            minimate_session_tick(&line->session, line->now_us);
        }
    }
}

static void a_slow_modem_is_soon_waited_for(void **state)
{
    struct line *line = *state;
    add_log_entry(line);
    minimate_greet(&line->session, false, 0);
    settle_slowly(line);
    minimate_walk_begin(&line->session, true, line->now_us);
    settle_slowly(line);
    assert_int_equal(line->session.state, SESSION_AT_RECORD);
    minimate_walk_on(&line->session, line->now_us);
    settle_slowly(line);
    assert_int_equal(line->session.state, SESSION_DONE);
    assert_int_equal(line->unit.requests[MINIMATE_READ_HEADER], 2);
}

static void a_log_entry_has_both_a_short_header_and_a_small_size(void **state)
{
    struct line *line = *state;
    static const struct {
        size_t header_size;
        uint32_t size;
        bool is_log;
    } records[] = {{0x26, 0x46, true},  {0x38, 0x52, true},  {0x3F, 0x7F, true},
                   {0x40, 0x46, false}, {0x2C, 0x80, false}, {0x30, 0x700, false}};
    for (size_t i = 0; i < 2 * COUNT_OF(records); i++) {
        line->unit.quirks = i % 2 ? QUIRK(UNIT_TERSE) : 0;
        memory_erase(&line->unit.memory);
        memory_add(&line->unit.memory, (uint8_t[0x700]){0}, records[i / 2].size, 0, 0)
            ->header_size = records[i / 2].header_size;
        minimate_walk_begin(&line->session, false, line->now_us);
        assert_int_equal(line_settle(line), SESSION_AT_RECORD);
        assert_int_equal(line->session.walk.is_log, records[i / 2].is_log);
    }
}

static bool go_on_for_ever(struct simulated_unit *unit, const struct minimate_frame *request)
{
    uint8_t header[SIMULATED_LOG_HEADER] = {1};
    if (request->length > 0 && request->command == MINIMATE_READ_HEADER)
        unit_reply(unit, request, header, sizeof header);
    else if (request->length > 0 && request->command == MINIMATE_NEXT_RECORD)
        reply_with_pointer(unit, request, KEY + unit->requests[MINIMATE_NEXT_RECORD], 0x46);
    else if (request->command == MINIMATE_READ_HEADER)
        unit_reply(unit, request, NULL, 0);
    else
        return false;
    return true;
}

static void a_corrupt_chain_ends_the_walk(void **state)
{
    struct line *line = *state;
    add_log_entry(line);
    add_event(line, 0x300);
    line->unit.quirks = QUIRK(UNIT_CHAIN_LOOPS);
    struct tally tally = download(line);
    assert_int_equal(tally.end, SESSION_BAD_CHAIN);
    assert_int_equal(tally.events + tally.log_entries, 2);
    assert_contains(line->session.problem, "01110000 comes round again");

    line->unit.meddle = go_on_for_ever;
    assert_int_equal(download(line).end, SESSION_BAD_CHAIN);
    assert_contains(line->session.problem, "beyond what the memory can hold");
}

static void an_image_that_is_not_whole_is_known_as_such(void **state)
{
    struct line *line = *state;
    /* The label, the end address three ways, the start address, and the end record. */
    static const struct {
        size_t offset;
        uint8_t value;
    } spoilers[] = {{4, 'X'}, {10, 0}, {10, 0x7F}, {12, 0x07}, {17, 1}, {0x800 - 26, 0}};
    for (size_t i = 0; i < COUNT_OF(spoilers); i++) {
        memory_erase(&line->unit.memory);
        add_event(line, 0x800);
        add_event(line, 0x900);
        line->unit.memory.bytes.bytes[spoilers[i].offset] = spoilers[i].value;
        struct tally tally = download(line);
        assert_int_equal(tally.end, SESSION_DONE);
        assert_int_equal(tally.flawed, 1);
        assert_int_equal(tally.events, 1);
    }
    assert_int_equal(line->unit.bytes_past_end, 0);
}

static bool send_a_lone_byte(struct simulated_unit *unit, const struct minimate_frame *request)
{
    bool fails = request->command == MINIMATE_READ_MEMORY && request->address == KEY + 0x200;
    if (fails)
        unit->send(unit->context, (const uint8_t *)"A", 1);
    return fails;
}

static void after_a_failed_read_nothing_more_is_sent(void **state)
{
    struct line *line = *state;
    add_event(line, 0x800);
    line->unit.meddle = send_a_lone_byte;
    assert_int_equal(download(line).end, SESSION_READ_FAILED);
    assert_sent(line, "1E 0A 1E! 0C 1F! 5B 5B 5B 5A@0+200 5A@200+200");
    assert_int_equal(line->now_us, 10 * US_PER_S);
    line->unit.meddle = NULL;
    assert_downloads(line, 1, 0);
}

static void send_twice(void *context, const uint8_t *bytes, size_t size)
{
    line_send_reply(context, bytes, size);
    line_send_reply(context, bytes, size);
}

static void a_repeated_page_is_not_taken_for_the_next(void **state)
{
    struct line *line = *state;
    add_event(line, 0x1234);
    line->unit.send = send_twice;
    for (int terse = 0; terse < 2; terse++) {
        line->unit.quirks = terse ? QUIRK(UNIT_TERSE) : 0;
        assert_downloads(line, 1, 0);
        minimate_perform(&line->session, SCRIPT_READ_SETUP, line->now_us);
        assert_int_equal(line_settle(line), SESSION_DONE);
        assert_int_equal(line->session.runner.slots[SLOT_SETUP].size, MINIMATE_SETUP_SIZE);
        assert_memory_equal(line->session.runner.slots[SLOT_SETUP].bytes, line->unit.memory.setup,
                            MINIMATE_SETUP_SIZE);
    }
}

static void pages_that_really_are_alike_still_arrive(void **state)
{
    struct line *line = *state;
    add_event(line, 0x1234);
    memset(line->unit.memory.bytes.bytes + 0x200, 0, 0x1000);
    line->unit.quirks = QUIRK(UNIT_TERSE);
    assert_downloads(line, 1, 0);
}

static void send_damaged(void *context, const uint8_t *bytes, size_t size)
{
    struct line *line = context;
    struct random *random = line->unit.meddler;
    line_send_reply(line, bytes, size);
    if (random_chance(random, 0.15))
        line->to_session
            .bytes[line->to_session.size - 2 - random_below(random, (uint32_t)size - 8)] ^= 0x80;
}

/* The unit says that there is no next record if it is asked twice. */
static void damaged_replies_lose_no_record(void **state)
{
    struct line *line = *state;
    for (uint32_t i = 0; i < 12; i++) {
        add_event(line, 0x900 + i);
        add_log_entry(line);
    }
    line->unit.send = send_damaged;
    for (uint64_t seed = 0; seed < 10; seed++) {
        line->unit.meddler = &(struct random){seed};
        line->unit.quirks = seed & 1 ? QUIRK(UNIT_TERSE) : 0;
        assert_downloads(line, 12, 12);
    }
}

static void damage_the_arming(void *context, const uint8_t *bytes, size_t size)
{
    struct line *line = context;
    line_send_reply(line, bytes, size);
    if (line->unit.arming != AFTER_SUMMARY && line->unit.arming > AFTER_HEADER &&
        line->unit.arming < READING && size > 26)
        line->to_session.bytes[line->to_session.size - 3] ^= 0x80;
}

static void a_damaged_reply_does_not_lengthen_the_arming(void **state)
{
    struct line *line = *state;
    add_event(line, 0x100);
    line->unit.send = damage_the_arming;
    assert_downloads(line, 1, 0);
    assert_sent(line, "1E 0A 1E! 0C 1F! 5B 5B 5B 5A@0+100 1F");
    assert_int_equal(line->timeouts, 5);
}

static bool lose_a_summary(struct simulated_unit *unit, const struct minimate_frame *request)
{
    return request->command == MINIMATE_READ_SUMMARY && unit->requests[request->command] == 2;
}

static void an_arming_with_a_repeat_in_it_is_done_again(void **state)
{
    struct line *line = *state;
    add_event(line, 0x100);
    line->unit.meddle = lose_a_summary;
    assert_downloads(line, 1, 0);
    assert_sent(line, "1E 0A 1E! 0C 0C 1F! 5B 5B 5B 0A 1E! 0C 1F! 5B 5B 5B 5A@0+100 1F");
}

static void todays_setup_is_read_once_and_only_if_an_image_lacks_its_own(void **state)
{
    struct line *line = *state;
    add_event(line, 0x100);
    add_event(line, 0x100);
    memset(line->unit.memory.bytes.bytes + 30, 0, 24);
    memset(line->unit.memory.bytes.bytes + 0x100 + 30, 0, 24);
    assert_downloads(line, 2, 0);
    assert_sent(line, "1E 0A 1E! 0C 1F! 5B 5B 5B 5A@0+100 1A 1A 1A 0A 1F "
                      "0A 1E! 0C 1F! 5B 5B 5B 5A@100+100 1F");
}

static void starting_waits_out_the_sensor_check(void **state)
{
    struct line *line = *state;
    line->unit.sensor_check_us = 40 * US_PER_S;
    minimate_set_monitoring(&line->session, true, 0);
    assert_int_equal(line_settle(line), SESSION_DONE);
    assert_in_range(line->now_us, 40 * US_PER_S, 45 * US_PER_S);
    assert_int_equal(line->unit.requests[MINIMATE_START_MONITORING], 1);

    buffer_clear(&line->sent);
    minimate_set_monitoring(&line->session, false, line->now_us);
    assert_int_equal(line_settle(line), SESSION_DONE);
    assert_sent(line, "97 wake wake 5B 1C");

    line->unit.sensor_check_us = 100 * US_PER_S;
    minimate_set_monitoring(&line->session, true, line->now_us);
    assert_int_equal(line_settle(line), SESSION_FAILED);
    assert_contains(line->session.problem, "has not begun to monitor");
}

static void the_channel_test_outlasts_a_sensor_check(void **state)
{
    struct line *line = *state;
    const struct minimate_channel_test *test = &line->session.runner.test;
    minimate_perform(&line->session, SCRIPT_TEST, 0);
    assert_int_equal(line_settle(line), SESSION_DONE);
    assert_sent(line, "01 08 01 0E 0E 0E 0E 0E 0E 0E 0E 98 98 0E 0E 0E 0E 0E 0E 0E 0E");

    line->unit.is_monitoring = line->unit.is_awake = true;
    line->unit.monitoring_from_us = 40 * US_PER_S;
    minimate_perform(&line->session, SCRIPT_TEST, 0);
    assert_int_equal(line_settle(line), SESSION_DONE);
    assert_true(test->trigger_answered && test->readings[0][0].answered);
    assert_int_equal(test->readings[1][7].bytes[1], 7);
}

static bool record_while_erasing(struct simulated_unit *unit, const struct minimate_frame *request)
{
    if (request->command == MINIMATE_BEGIN_ERASE)
        add_event((struct line *)unit, 0x100);
    return false;
}

static bool lose_the_last_word(struct simulated_unit *unit, const struct minimate_frame *request)
{
    (void)unit;
    return request->command == MINIMATE_COMMIT_ERASE;
}

static void assert_erase(struct line *line, uint32_t last_key, enum minimate_state end,
                         const char *sent)
{
    minimate_erase_all(&line->session, (struct minimate_range){true, KEY, last_key}, line->now_us);
    assert_int_equal(line_settle(line), end);
    assert_sent(line, sent);
    assert_int_equal(line->unit.memory.count == 0, end == SESSION_DONE);
}

static void the_erase_stops_for_a_record_that_was_not_listed(void **state)
{
    struct line *line = *state;
    add_event(line, 0x100);
    line->unit.meddle = record_while_erasing;
    assert_erase(line, KEY, SESSION_FAILED, "1C 06! A3! 1C 06!");
    assert_contains(line->session.problem, "not in its list");
    assert_erase(line, KEY, SESSION_FAILED, "1C 06!");
    line->unit.meddle = lose_the_last_word;
    assert_erase(line, KEY + 0x100, SESSION_FAILED, "1C 06! A3! 1C 06! A2!");
    line->unit.meddle = NULL;
    assert_erase(line, KEY + 0x100, SESSION_DONE, "1C 06! A3! 1C 06! A2!");
}

static bool begin_a_record(struct simulated_unit *unit, const struct minimate_frame *request)
{
    unit->memory.used += request->command == MINIMATE_BEGIN_ERASE;
    return false;
}

static void the_erase_stops_when_memory_fills_without_a_new_key(void **state)
{
    struct line *line = *state;
    add_event(line, 0x100);
    assert_int_equal(greet(line), SESSION_DONE);
    buffer_clear(&line->sent);
    line->unit.meddle = begin_a_record;
    assert_erase(line, KEY, SESSION_FAILED, "1C 06! A3! 1C 06!");
    assert_erase(line, KEY, SESSION_FAILED, "1C 06!");
    assert_contains(line->session.problem, "has recorded something");
}

static bool withhold_the_range(struct simulated_unit *unit, const struct minimate_frame *request)
{
    (void)unit;
    return request->command == MINIMATE_READ_RANGE && request->length > 0;
}

static void no_erase_begins_on_a_guard_that_cannot_be_read_or_has_changed(void **state)
{
    struct line *line = *state;
    add_event(line, 0x100);
    assert_int_equal(greet(line), SESSION_DONE);
    buffer_clear(&line->sent);
    line->unit.meddle = withhold_the_range;
    assert_erase(line, KEY, SESSION_FAILED, "1C 06! 06! 06!");
    line->unit.meddle = NULL;
    line->unit.is_monitoring = true;
    assert_erase(line, KEY, SESSION_FAILED, "1C 06!");
    assert_contains(line->session.problem, "has begun to monitor");
}

static void a_setup_is_written_in_the_captured_order(void **state)
{
    struct line *line = *state;
    static const struct minimate_block parts[] = {
        {90, {0, 0x58, 9}}, {2092, {8, 0x2A, 0x10}}, {28, {0, 0x1A, 0xD5}}, {202, {0, 0xC8, 8}}};
    line->session.runner.parts = parts;
    minimate_perform(&line->session, SCRIPT_WRITE_SETUP, 0);
    assert_int_equal(line_settle(line), SESSION_DONE);
    assert_sent(line, "68@0+5A 73 71@0+400 71@400+400 71@800+2C 72 82@0+1C 83 69@0+CA 74 72 "
                      "08 1A 1A 1A");
    assert_memory_equal(line->unit.memory.setup, parts[PART_SETUP].bytes, MINIMATE_SETUP_SIZE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        line_test(a_monitoring_unit_is_woken_before_both_steps_of_the_poll),
        line_test(a_sleeper_gets_ten_seconds_and_a_dead_unit_little_more),
        line_test(endless_noise_does_not_put_off_the_failure),
        line_test(the_download_follows_the_captured_order),
        line_test(small_pieces_are_never_mixed_with_large),
        line_test(a_read_of_the_opening_alone_ends_with_the_last_piece),
        line_test(the_unit_ignores_a_read_that_is_not_armed),
        line_test(no_event_is_read_past_its_end),
        line_test(an_empty_unit_and_a_lone_record_come_out_right),
        line_test(a_lost_header_does_not_make_a_unit_seem_empty),
        line_test(a_slow_modem_is_soon_waited_for),
        line_test(a_log_entry_has_both_a_short_header_and_a_small_size),
        line_test(a_corrupt_chain_ends_the_walk),
        line_test(an_image_that_is_not_whole_is_known_as_such),
        line_test(after_a_failed_read_nothing_more_is_sent),
        line_test(a_repeated_page_is_not_taken_for_the_next),
        line_test(pages_that_really_are_alike_still_arrive),
        line_test(damaged_replies_lose_no_record),
        line_test(a_damaged_reply_does_not_lengthen_the_arming),
        line_test(an_arming_with_a_repeat_in_it_is_done_again),
        line_test(todays_setup_is_read_once_and_only_if_an_image_lacks_its_own),
        line_test(starting_waits_out_the_sensor_check),
        line_test(the_channel_test_outlasts_a_sensor_check),
        line_test(the_erase_stops_for_a_record_that_was_not_listed),
        line_test(the_erase_stops_when_memory_fills_without_a_new_key),
        line_test(no_erase_begins_on_a_guard_that_cannot_be_read_or_has_changed),
        line_test(a_setup_is_written_in_the_captured_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The MyChron conversation on a made-up clock. The tests play the logger, a frame at a time. */
#include "proto/mychron/session.h"
#include "src/base/clock.h"
#include "tests/support/support.h"

enum {
    CHUNK = 60, /* which makes a chunk as long as a reply */
    UNFINISHED = -1
};

struct talk {
    struct mychron_session session;
    int64_t now_us;
    struct buffer said, data, public_bytes;
    int outcome;
    bool knows_time;
    uint8_t file[4 * CHUNK];
};

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    struct buffer *said = &((struct talk *)context)->said;
    struct wire_reader payload =
        wire_reader(bytes + MYCHRON_HEADER_SIZE, size - MYCHRON_FRAMING_SIZE);
    struct mychron_block block;
    if (mychron_read_block(payload, &block))
        buffer_printf(said, "%s ", mychron_command_name(mychron_block_command(&block)));
    else if (payload.left == MYCHRON_OFFSET_SIZE)
        buffer_printf(said, "%u ", wire_u32le(&payload));
    else
        buffer_printf(said, payload.left == MYCHRON_HELLO_SIZE ? "hello " : "clock ");
}

static bool tell_time(void *context, struct mychron_clock *clock)
{
    *clock = (struct mychron_clock){0};
    return ((struct talk *)context)->knows_time;
}

static void on_heard(void *context, const struct mychron_frame *frame, bool is_private)
{
    if (frame && !is_private)
        buffer_append(&((struct talk *)context)->public_bytes, frame->whole.next,
                      frame->whole.left);
}

static void on_data(void *context, uint32_t offset, struct wire_reader bytes)
{
    struct talk *talk = context;
    assert_memory_equal(bytes.next, talk->file + offset, bytes.left);
    buffer_printf(&talk->data, "%u+%zu ", offset, bytes.left);
}

static void on_finished(void *context, enum mychron_outcome outcome)
{
    ((struct talk *)context)->outcome = (int)outcome;
}

static int set_up(void **state)
{
    static const struct mychron_hooks hooks = {on_send, tell_time, on_heard, on_data, on_finished};
    struct talk *talk = *state = xcalloc(1, sizeof *talk);
    for (size_t i = 0; i < sizeof talk->file; i++)
        talk->file[i] = (uint8_t)(i * 7);
    talk->outcome = UNFINISHED;
    mychron_session_init(&talk->session, &hooks, talk);
    mychron_session_open(&talk->session, 0, 420000);
    return 0;
}

static int tear_down(void **state)
{
    struct talk *talk = *state;
    buffer_free(&talk->said);
    buffer_free(&talk->data);
    buffer_free(&talk->public_bytes);
    free(talk);
    return 0;
}

static void wait_ms(struct talk *talk, int64_t duration_ms)
{
    const int64_t until_us = talk->now_us + duration_ms * US_PER_MS;
    while (talk->session.deadline_us <= until_us)
        mychron_session_tick(&talk->session, talk->session.deadline_us);
    talk->now_us = until_us;
}

static void expect(struct talk *talk, const char *said, int outcome)
{
    assert_string_equal(buffer_text(&talk->said), said);
    assert_int_equal(talk->outcome, outcome);
    buffer_clear(&talk->said);
    talk->outcome = UNFINISHED;
}

static void say_hex(struct talk *talk, const char *hex)
{
    uint8_t bytes[128];
    mychron_session_receive(&talk->session, bytes, from_hex(bytes, sizeof bytes, hex),
                            talk->now_us);
}

static void greet(struct talk *talk)
{
    mychron_session_open(&talk->session, talk->now_us, 420000);
    wait_ms(talk, 500);
    say_hex(talk, "3C6853544350 08000000 00 3E 00000000 06090000 3C53544350 0F00 3E");
    expect(talk, "hello ", MYCHRON_OK);
}

static void reply_to(struct talk *talk, enum mychron_command command, const char *name,
                     uint32_t status, uint32_t length)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    struct mychron_block block;
    assert_true(mychron_command_block(&block, command, name));
    block.flags = status;
    block.length = length;
    block.chunk_size = CHUNK;
    mychron_put_block(&frame, MYCHRON_STCP, &block);
    mychron_session_receive(&talk->session, bytes, frame.size, talk->now_us);
}

static void reply(struct talk *talk, uint32_t status, uint32_t length)
{
    reply_to(talk, talk->session.request.command, "a.xrz", status, length);
}

static void ask_for(struct talk *talk, struct mychron_request request)
{
    request.name = "a.xrz";
    request.longest = sizeof talk->file;
    assert_true(mychron_session_ask(&talk->session, &request, talk->now_us));
    buffer_clear(&talk->said);
    buffer_clear(&talk->data);
}

static void ask(struct talk *talk, enum mychron_command command)
{
    ask_for(talk, (struct mychron_request){.command = command});
}

static void start_read_as(struct talk *talk, uint32_t length, struct mychron_request request)
{
    request.command = MYCHRON_READ;
    greet(talk);
    ask_for(talk, request);
    reply(talk, 0x0A09, 0);
    reply(talk, 0x0A11, length);
}

static void start_read(struct talk *talk, uint32_t length, uint32_t resume_at)
{
    start_read_as(talk, length,
                  (struct mychron_request){.known_length = length, .resume_at = resume_at});
}

/* The byte at `damage` is spoilt, unless that is 0; each byte takes `pace_ms`. */
static void send_chunk(struct talk *talk, uint32_t offset, size_t damage, int64_t pace_ms)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    mychron_put_chunk(&frame, offset, talk->file + offset, CHUNK);
    bytes[damage] ^= damage ? 0x80 : 0;
    for (size_t i = 0; i < frame.size; i++) {
        wait_ms(talk, i < MYCHRON_HEADER_SIZE ? 0 : pace_ms);
        mychron_session_receive(&talk->session, bytes + i, 1, talk->now_us);
    }
}

static void chunk(struct talk *talk, uint32_t offset)
{
    send_chunk(talk, offset, 0, 0);
}

static void the_hello_waits_and_is_repeated_five_times(void **state)
{
    struct talk *talk = *state;
    wait_ms(talk, 400);
    expect(talk, "", UNFINISHED);
    wait_ms(talk, 50);
    say_hex(talk, "3C6853544350 00000000 00 3E 3C53544350 0000 3E");
    expect(talk, "hello ", UNFINISHED);
    wait_ms(talk, 5000);
    expect(talk, "hello hello hello hello hello ", MYCHRON_NO_HELLO);
}

static void only_two_hello_flags_are_errors(void **state)
{
    static const struct {
        const char *end;
        enum mychron_outcome outcome;
    } cases[] = {{"06190000 3C53544350 1F00 3E", MYCHRON_OK},
                 {"060B0000 3C53544350 1100 3E", MYCHRON_NEEDS_PASSWORD},
                 {"060D0000 3C53544350 1300 3E", MYCHRON_REFUSES_US}};
    struct talk *talk = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mychron_session_open(&talk->session, talk->now_us, 420000);
        wait_ms(talk, 500);
        say_hex(talk, "3C6853544350 08000000 00 3E 00000000");
        say_hex(talk, cases[i].end);
        expect(talk, "hello ", (int)cases[i].outcome);
    }
}

static void pulling_stops_by_count_and_drops_what_is_held(void **state)
{
    struct talk *talk = *state;
    start_read(talk, 2 * CHUNK, 0);
    chunk(talk, 0);
    chunk(talk, 0);
    chunk(talk, CHUNK);
    chunk(talk, CHUNK);
    wait_ms(talk, 60000);
    expect(talk, "0 60 ", MYCHRON_OK);
    assert_string_equal(buffer_text(&talk->data), "0+60 60+60 ");

    start_read(talk, 10, 0);
    chunk(talk, 0);
    expect(talk, "0 ", MYCHRON_OK);
    assert_string_equal(buffer_text(&talk->data), "0+10 ");

    start_read(talk, 0, 0);
    expect(talk, "", MYCHRON_OK);
    start_read(talk, UINT32_MAX, 0);
    expect(talk, "", MYCHRON_TOO_LONG);
}

static void the_end_alone_is_pulled_only_of_a_file_of_the_known_length(void **state)
{
    struct talk *talk = *state;
    const struct mychron_request end = {.known_length = 182, .resume_at = 178, .may_overlap = true};
    start_read_as(talk, 182, end);
    chunk(talk, 120);
    chunk(talk, 180);
    expect(talk, "120 180 ", MYCHRON_OK);
    start_read_as(talk, 183, end);
    assert_string_equal(buffer_text(&talk->said), "0 ");
}

static void a_first_chunk_that_may_come_unasked_is_waited_for(void **state)
{
    struct talk *talk = *state;
    const struct mychron_request patient = {.awaits_first_chunk = true};
    start_read_as(talk, 100, patient);
    chunk(talk, 0);
    chunk(talk, 60);
    expect(talk, "60 ", MYCHRON_OK);
    assert_true(talk->session.came_unasked);
    start_read_as(talk, 10, patient);
    wait_ms(talk, 1000);
    chunk(talk, 0);
    expect(talk, "0 ", MYCHRON_OK);
    assert_false(talk->session.came_unasked);
}

static void a_stall_is_waited_out_and_then_asked_about_five_times(void **state)
{
    struct talk *talk = *state;
    start_read(talk, 3 * CHUNK, 0);
    wait_ms(talk, 3000);
    send_chunk(talk, 0, 0, 3000);
    expect(talk, "0 60 ", UNFINISHED);
    wait_ms(talk, 4000);
    chunk(talk, CHUNK);
    expect(talk, "60 120 ", UNFINISHED);
    wait_ms(talk, 15000);
    expect(talk, "120 120 120 120 120 ", MYCHRON_STALLED);
}

static void damage_anywhere_in_a_chunk_is_mended(void **state)
{
    struct talk *talk = *state;
    for (size_t damage = 1; damage < MYCHRON_FRAMING_SIZE + MYCHRON_BLOCK_SIZE; damage++) {
        start_read(talk, CHUNK, 0);
        send_chunk(talk, 0, damage, 0);
        while (talk->outcome == UNFINISHED) {
            buffer_clear(&talk->said);
            wait_ms(talk, 3500);
            assert_contains(buffer_text(&talk->said), "0 ");
            chunk(talk, 0);
        }
        buffer_clear(&talk->said);
        expect(talk, "", MYCHRON_OK);
        assert_string_equal(buffer_text(&talk->data), "0+60 ");
    }
    start_read(talk, CHUNK, 0);
    for (int i = 0; i < 6; i++)
        send_chunk(talk, 0, 30, 0);
    expect(talk, "0 0 0 0 0 0 ", MYCHRON_GARBLED);
}

static void resuming_falls_back_on_the_start(void **state)
{
    struct talk *talk = *state;
    start_read(talk, 3 * CHUNK, 2 * CHUNK);
    chunk(talk, 2 * CHUNK);
    expect(talk, "120 ", MYCHRON_OK);

    start_read(talk, 3 * CHUNK, 2 * CHUNK);
    chunk(talk, 0);
    expect(talk, "120 60 ", UNFINISHED);

    start_read(talk, 3 * CHUNK, 2 * CHUNK);
    chunk(talk, CHUNK);
    expect(talk, "120 0 ", UNFINISHED);

    start_read(talk, 3 * CHUNK, 2 * CHUNK);
    wait_ms(talk, 6000);
    expect(talk, "120 120 0 ", UNFINISHED);

    start_read(talk, 3 * CHUNK, CHUNK + 1);
    expect(talk, "0 ", UNFINISHED);
}

static void leftovers_are_pulled_and_thrown_away(void **state)
{
    struct talk *talk = *state;
    greet(talk);
    ask(talk, MYCHRON_READ);
    reply_to(talk, MYCHRON_LIST, NULL, 0x0A1D, 0);
    reply_to(talk, MYCHRON_READ, "b.xrz", 0x0A11, 2 * CHUNK);
    chunk(talk, 0);
    chunk(talk, CHUNK);
    expect(talk, "0 60 ", UNFINISHED);
    assert_int_equal(talk->data.size, 0);
    reply(talk, 0x0A11, CHUNK);
    chunk(talk, 0);
    expect(talk, "0 ", MYCHRON_OK);
}

static void refusals_and_silence_end_a_command(void **state)
{
    struct talk *talk = *state;
    greet(talk);
    ask(talk, MYCHRON_READ);
    reply(talk, 0x0A1D, 99);
    expect(talk, "", MYCHRON_NOT_THERE);
    ask(talk, MYCHRON_LIST);
    reply(talk, 0x0A25, 0);
    expect(talk, "", MYCHRON_TOO_BUSY);
    ask(talk, MYCHRON_DELETE);
    reply(talk, 0x0A11, 99);
    expect(talk, "", MYCHRON_OK);
    ask(talk, MYCHRON_DELETE);
    for (int second = 0; second < 16; second++) {
        reply(talk, 0x0A09, 0);
        wait_ms(talk, 1000);
    }
    expect(talk, "", MYCHRON_NO_REPLY);
}

static void the_clock_goes_only_when_asked_for_and_known(void **state)
{
    struct talk *talk = *state;
    greet(talk);
    ask(talk, MYCHRON_SET_CLOCK);
    reply(talk, 0x0A01, 0);
    expect(talk, "", MYCHRON_NO_TRUE_TIME);

    talk->knows_time = true;
    greet(talk);
    ask(talk, MYCHRON_SET_CLOCK);
    reply(talk, 0x0A09, 0);
    reply(talk, 0x0A11, 0);
    expect(talk, "", MYCHRON_CLOCK_IGNORED);
    ask(talk, MYCHRON_LIST);
    reply(talk, 0x0A01, 0);
    reply(talk, 0x0A11, 0);
    expect(talk, "", MYCHRON_OK);

    ask(talk, MYCHRON_INFO);
    reply(talk, 0x0A01, 0);
    say_hex(talk, "3C6853544350 04000000 00 3E 00000000 3C53544350 0000 3E");
    reply(talk, 0x0A11, CHUNK);
    chunk(talk, 0);
    expect(talk, "clock 0 ", MYCHRON_OK);
}

static void the_details_are_private_even_when_they_come_late(void **state)
{
    struct talk *talk = *state;
    greet(talk);
    ask(talk, MYCHRON_INFO);
    reply(talk, 0x0A11, CHUNK);
    buffer_clear(&talk->public_bytes);
    chunk(talk, 0);
    chunk(talk, 0);
    ask(talk, MYCHRON_LIST);
    chunk(talk, 0);
    reply_to(talk, MYCHRON_INFO, NULL, 0x0A11, CHUNK);
    chunk(talk, 0);
    assert_int_equal(talk->public_bytes.size, 0);
}

#define talk_test(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        talk_test(the_hello_waits_and_is_repeated_five_times),
        talk_test(only_two_hello_flags_are_errors),
        talk_test(pulling_stops_by_count_and_drops_what_is_held),
        talk_test(the_end_alone_is_pulled_only_of_a_file_of_the_known_length),
        talk_test(a_first_chunk_that_may_come_unasked_is_waited_for),
        talk_test(a_stall_is_waited_out_and_then_asked_about_five_times),
        talk_test(damage_anywhere_in_a_chunk_is_mended),
        talk_test(resuming_falls_back_on_the_start),
        talk_test(leftovers_are_pulled_and_thrown_away),
        talk_test(refusals_and_silence_end_a_command),
        talk_test(the_clock_goes_only_when_asked_for_and_known),
        talk_test(the_details_are_private_even_when_they_come_late),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "proto/minimate/script.h"

#include "proto/minimate/setup.h"

enum form {
    END,
    READ,   /* a probe for the length, then the pieces */
    SINGLE, /* one frame, which only looks like a probe */
    WRITE,
    COMMIT, /* a single frame, sent if its part was */
};

enum retry_kind {
    USUAL,
    WAKING, /* a sleeping unit needs up to 10 s */
    REWAKING,
    BRIEF,    /* the unit may well not answer */
    PATIENT,  /* the unit's own sensor check silences it for 40 s */
    POINTING, /* asking twice might move the unit on twice */
    ARMING,   /* asking twice might spoil the sequence */
    FINAL,    /* asking twice might destroy a record that came between */
};

struct minimate_step {
    enum form form;
    uint8_t command;
    uint16_t length; /* if the probe gives none */
    uint16_t least;
    uint32_t address, selector;
    enum minimate_slot slot;
    enum minimate_part part;
    enum retry_kind retry_kind;
    int rounds; /* how often it is done, if more than once */
    int pass;   /* of the channel test */
    bool is_keyed, is_optional;
};

#define REPLY_WAIT_US (2500 * MINIMATE_MS)
/* The setup's probe goes unanswered on some units. */
#define SETUP_PROBE_WAIT_US (200 * MINIMATE_MS)

static const struct minimate_retry_policy retry_policies[] = {
    [USUAL] = {.wait_us = REPLY_WAIT_US, .tries = 3},
    [WAKING] = {.wait_us = 1500 * MINIMATE_MS, .tries = 9, .wakes = true},
    [REWAKING] = {.wait_us = 1500 * MINIMATE_MS, .tries = 4, .wakes = true},
    [BRIEF] = {.wait_us = REPLY_WAIT_US, .tries = 1},
    [PATIENT] = {.wait_us = 5000 * MINIMATE_MS, .tries = 11},
    [POINTING] = {.wait_us = REPLY_WAIT_US, .tries = 1, .only_once = true},
    [ARMING] = {.wait_us = REPLY_WAIT_US, .tries = 3, .is_token = true},
    [FINAL] = {.wait_us = 10000 * MINIMATE_MS, .tries = 1, .only_once = true},
};

#define POLL READ, MINIMATE_POLL, 0x30
#define SERIAL READ, MINIMATE_READ_SERIAL, 0x0A, .slot = SLOT_SERIAL
#define STATUS \
    READ, MINIMATE_READ_STATUS, MINIMATE_STATUS_SIZE, MINIMATE_STATUS_SIZE, .slot = SLOT_STATUS
#define IDENTITY READ, MINIMATE_READ_IDENTITY, 0x98, .slot = SLOT_IDENTITY
#define SETTINGS READ, MINIMATE_READ_SETTINGS, 0x58, .slot = SLOT_SETTINGS
#define SETUP                                                                            \
    READ, MINIMATE_READ_SETUP, MINIMATE_SETUP_SIZE, .selector = MINIMATE_SETUP_SELECTOR, \
                                                    .slot = SLOT_SETUP
#define RANGE READ, MINIMATE_READ_RANGE, 0x24, 8, .selector = MINIMATE_ARM, .slot = SLOT_RANGE
#define HEADER READ, MINIMATE_READ_HEADER, 0x46, .is_keyed = true, .slot = SLOT_HEADER
#define SUMMARY                                                             \
    READ, MINIMATE_READ_SUMMARY, MINIMATE_SUMMARY_SIZE, MINIMATE_TIME_SIZE, \
        .is_keyed = true, .slot = SLOT_SUMMARY, .is_optional = true
#define CHANNELS                                                                       \
    READ, MINIMATE_READ_CHANNEL, MINIMATE_TEST_SIZE, .rounds = MINIMATE_TEST_CHANNELS, \
                                                     .retry_kind = PATIENT
#define OPTIONAL .retry_kind = BRIEF, .is_optional = true
#define STEPS(...)                 \
    (const struct minimate_step[]) \
    {                              \
        __VA_ARGS__,               \
        {                          \
            .form = END            \
        }                          \
    }

static const struct minimate_step *const scripts[] = {
    [SCRIPT_GREET] = STEPS({POLL, .retry_kind = WAKING}, {SERIAL}, {STATUS}),
    [SCRIPT_GREET_AGAIN] = STEPS({POLL, .retry_kind = REWAKING}, {SERIAL}, {STATUS}),
    [SCRIPT_IDENTIFY] = STEPS({IDENTITY, OPTIONAL}),
    [SCRIPT_INFO] = STEPS({IDENTITY}, {SETUP, .is_optional = true}, {SETTINGS, OPTIONAL},
                          {READ, MINIMATE_READ_DIALLING, 0x7C, .slot = SLOT_DIALLING, OPTIONAL}),
    [SCRIPT_READ_SETUP] = STEPS({SETTINGS}, {SETUP}),
    [SCRIPT_TRY_SETUP] = STEPS({SETUP, OPTIONAL}),
    [SCRIPT_SETUP] = STEPS({SETUP}),
    [SCRIPT_TRY_RANGE] = STEPS({RANGE, OPTIONAL}),
    [SCRIPT_RANGE] = STEPS({RANGE}),
    [SCRIPT_WRITE_SETUP] =
        STEPS({WRITE, MINIMATE_WRITE_SETTINGS, .part = PART_SETTINGS},
              {COMMIT, MINIMATE_COMMIT_SETTINGS, .part = PART_SETTINGS},
              {WRITE, MINIMATE_WRITE_SETUP, .part = PART_SETUP},
              {COMMIT, MINIMATE_COMMIT_SETUP, .part = PART_SETUP},
              {WRITE, MINIMATE_WRITE_TRIGGER, .part = PART_TRIGGER},
              {COMMIT, MINIMATE_COMMIT_TRIGGER, .part = PART_TRIGGER},
              {WRITE, MINIMATE_WRITE_WAVEFORM, .part = PART_WAVEFORM},
              {COMMIT, MINIMATE_COMMIT_WAVEFORM, .part = PART_WAVEFORM},
              {COMMIT, MINIMATE_COMMIT_SETUP, .part = PART_WAVEFORM}, {SETTINGS}, {SETUP}),
    [SCRIPT_START] = STEPS({SINGLE, MINIMATE_START_MONITORING, .retry_kind = USUAL}),
    [SCRIPT_STOP] = STEPS({SINGLE, MINIMATE_STOP_MONITORING, .retry_kind = USUAL}),
    [SCRIPT_GLANCE] = STEPS({POLL, .retry_kind = REWAKING}, {STATUS, OPTIONAL}),
    [SCRIPT_TEST] = STEPS(
        {IDENTITY}, {SETTINGS}, {IDENTITY}, {CHANNELS},
        {SINGLE, MINIMATE_TEST_TRIGGER, .address = 0xFF000000, .rounds = 2, .retry_kind = PATIENT},
        {CHANNELS, .pass = 1}),
    [SCRIPT_BEFORE_ERASE] = STEPS({STATUS}, {RANGE}),
    [SCRIPT_BEGIN_ERASE] =
        STEPS({SINGLE, MINIMATE_BEGIN_ERASE, .selector = MINIMATE_ARM, .retry_kind = FINAL},
              {STATUS}, {RANGE}),
    [SCRIPT_COMMIT_ERASE] =
        STEPS({SINGLE, MINIMATE_COMMIT_ERASE, .selector = MINIMATE_ARM, .retry_kind = FINAL}),

    [SCRIPT_FIRST] = STEPS({READ, MINIMATE_FIRST_RECORD, 8, 8, .slot = SLOT_POINTER}),
    [SCRIPT_HEADER] = STEPS({HEADER}),
    [SCRIPT_TRY_HEADER] = STEPS({HEADER, .retry_kind = BRIEF}),
    [SCRIPT_SUMMARY] = STEPS({SUMMARY}),
    [SCRIPT_ARM_SUMMARY] =
        STEPS({READ, MINIMATE_FIRST_RECORD, 8, .selector = MINIMATE_ARM, .retry_kind = ARMING},
              {SUMMARY}),
    [SCRIPT_ARM_READ] =
        STEPS({READ, MINIMATE_NEXT_RECORD, 8, .selector = MINIMATE_ARM, .retry_kind = ARMING},
              {POLL, .rounds = 3, .retry_kind = ARMING}),
    [SCRIPT_NEXT] =
        STEPS({READ, MINIMATE_NEXT_RECORD, 8, 8, .slot = SLOT_POINTER, .retry_kind = POINTING}),
};

static void ask(struct minimate_runner *runner, int64_t now_us)
{
    const struct minimate_step *step = runner->step;
    struct minimate_retry_policy retry_policy = retry_policies[step->retry_kind];
    size_t left = runner->is_probing ? 0 : runner->total - runner->done;
    struct minimate_frame request = {
        .command = step->command,
        .length = (uint16_t)(left < MINIMATE_PIECE_MAX ? left : MINIMATE_PIECE_MAX),
        .address = step->address + (uint32_t)runner->done,
        .selector = step->is_keyed ? runner->key : step->selector,
    };
    if (step->command == MINIMATE_READ_CHANNEL)
        request.selector = (uint32_t)runner->round;
    if (step->form == READ && !runner->is_probing) {
        retry_policy.expectation = left > MINIMATE_PIECE_MAX ? MINIMATE_EXPECT_PAGE
                                   : runner->done > 0        ? MINIMATE_EXPECT_PIECE
                                                             : MINIMATE_EXPECT_BODY;
        retry_policy.least = step->least;
    } else if (step->command == MINIMATE_READ_SETUP) {
        retry_policy =
            (struct minimate_retry_policy){.wait_us = SETUP_PROBE_WAIT_US, .only_once = true};
    }
    if (step->form == WRITE) {
        request.body = runner->parts[step->part].bytes + runner->done;
        request.size = request.length;
    }
    minimate_ask(&runner->exchange, &request, &retry_policy, now_us);
}

static enum minimate_progress begin_step(struct minimate_runner *runner, int64_t now_us)
{
    while ((runner->step->form == WRITE || runner->step->form == COMMIT) &&
           runner->parts[runner->step->part].size == 0)
        runner->step++;
    const struct minimate_step *step = runner->step;
    if (step->form == END)
        return MINIMATE_ANSWERED;
    runner->is_probing = step->form == READ;
    runner->done = 0;
    runner->total = step->form == WRITE ? runner->parts[step->part].size : step->length;
    runner->slots[step->slot].size = 0;
    ask(runner, now_us);
    return MINIMATE_WAITING;
}

void minimate_run(struct minimate_runner *runner, enum minimate_script script, int64_t now_us)
{
    runner->step = scripts[script];
    runner->round = 0;
    begin_step(runner, now_us);
}

static void note_test(struct minimate_runner *runner)
{
    const struct minimate_block *block = &runner->slots[SLOT_SCRATCH];
    runner->test.trigger_answered |= runner->step->command == MINIMATE_TEST_TRIGGER;
    if (runner->step->command != MINIMATE_READ_CHANNEL)
        return;
    runner->test.readings[runner->step->pass][runner->round].answered = true;
    memcpy(runner->test.readings[runner->step->pass][runner->round].bytes, block->bytes,
           block->size < MINIMATE_TEST_SIZE ? block->size : MINIMATE_TEST_SIZE);
}

static enum minimate_progress end_step(struct minimate_runner *runner, int64_t now_us)
{
    note_test(runner);
    if (++runner->round >= runner->step->rounds) {
        runner->round = 0;
        runner->step++;
    }
    return begin_step(runner, now_us);
}

static void take_length(struct minimate_runner *runner)
{
    uint32_t length = runner->exchange.reply.address;
    /* The reply may hold just the low byte of a long block's length. */
    if (length >= 1 && length <= MINIMATE_BODY_MAX && length != (runner->total & UINT8_MAX))
        runner->total = length;
}

/* Whether the step has all its bytes. */
static bool take_piece(struct minimate_runner *runner)
{
    const struct minimate_exchange *exchange = &runner->exchange;
    if (runner->step->form != READ) {
        runner->done += exchange->request.length;
        return runner->done >= runner->total;
    }
    struct minimate_block *block = &runner->slots[runner->step->slot];
    memcpy(block->bytes + runner->done, exchange->reply.body, exchange->reply.size);
    runner->done += exchange->reply.size;
    if (exchange->retry_policy.expectation == MINIMATE_EXPECT_PAGE)
        return false;
    block->size = runner->done;
    return true;
}

enum minimate_progress minimate_runner_advance(struct minimate_runner *runner, int64_t now_us)
{
    enum minimate_progress progress = runner->exchange.progress;
    bool is_answered = progress == MINIMATE_ANSWERED;
    if (progress == MINIMATE_WAITING)
        return progress;
    if (runner->is_probing && (is_answered || runner->step->command == MINIMATE_READ_SETUP)) {
        if (is_answered)
            take_length(runner);
        runner->is_probing = false;
    } else if (!is_answered) {
        return runner->step->is_optional ? end_step(runner, now_us) : progress;
    } else if (take_piece(runner)) {
        return end_step(runner, now_us);
    }
    ask(runner, now_us);
    return MINIMATE_WAITING;
}

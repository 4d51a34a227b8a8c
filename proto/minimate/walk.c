#include "proto/minimate/walk.h"

#include "proto/minimate/setup.h"

#include <inttypes.h>
#include <stdio.h>

#define PIECE_WAIT_US (10000 * MINIMATE_MS)

enum {
    LOG_HEADER_LIMIT = 0x40,
    SHORTEST_EVENT_HEADER = 0x30,
    STUMBLES_MAX = 3,
    REARMINGS_MAX = 2,
    GARBLED_STUMBLES_MAX = 8
};

static uint32_t memory_limit(const struct minimate_session *session)
{
    uint32_t total = session->status.memory_total;
    return total > 0 && total < MINIMATE_MEMORY_LIMIT ? total : MINIMATE_MEMORY_LIMIT;
}

static bool has_failed(struct minimate_session *session, enum minimate_progress progress)
{
    if (progress != MINIMATE_ANSWERED)
        minimate_session_fail(session, session->is_reading ? SESSION_READ_FAILED : SESSION_FAILED);
    return progress != MINIMATE_ANSWERED;
}

static void after_summary(struct minimate_session *session, enum minimate_progress progress,
                          int64_t now_us)
{
    (void)now_us;
    if (has_failed(session, progress))
        return;
    session->walk.is_oriented = !session->walk.is_armed && session->runner.slots[SLOT_SUMMARY].size;
    session->state = SESSION_AT_RECORD;
}

static bool is_blank(const struct minimate_block *block)
{
    for (size_t i = 0; i < block->size; i++)
        if (block->bytes[i] != 0)
            return false;
    return true;
}

static minimate_next_fn after_header;

/* A key without a size is a record if it has a header, and else the end of the list. Silence is
 * believed at once only if the records so far account for the memory in use. */
static void after_silent_header(struct minimate_session *session, int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    const struct minimate_status *status = &session->status;
    bool is_accounted_for =
        walk->walked_bytes - MINIMATE_LOG_SIZE + status->memory_free >= status->memory_total;
    if (walk->size > 0)
        minimate_session_fail(session, SESSION_BAD_CHAIN);
    else if (is_accounted_for || ++walk->stumbles == STUMBLES_MAX)
        session->state = SESSION_DONE;
    else
        minimate_session_run(session, SCRIPT_TRY_HEADER, after_header, now_us);
}

/* A record without a size is small if there is no room for more in the memory that is in use. */
static bool is_log_entry(const struct minimate_session *session, size_t header_size)
{
    const struct minimate_walk *walk = &session->walk;
    const struct minimate_status *status = &session->status;
    const int64_t room = (int64_t)status->memory_total - status->memory_free -
                         (int64_t)(walk->walked_bytes - MINIMATE_LOG_SIZE);
    if (header_size >= LOG_HEADER_LIMIT)
        return false;
    return walk->size > 0 ? walk->size < MINIMATE_LOG_LIMIT
                          : header_size < SHORTEST_EVENT_HEADER || room < MINIMATE_LOG_LIMIT;
}

static void after_header(struct minimate_session *session, enum minimate_progress progress,
                         int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    const struct minimate_block *header = &session->runner.slots[SLOT_HEADER];
    if (progress == MINIMATE_SILENT) {
        after_silent_header(session, now_us);
        return;
    }
    if (has_failed(session, progress))
        return;
    if (walk->size == 0 && is_blank(header)) {
        session->state = SESSION_DONE;
        return;
    }
    walk->is_log = is_log_entry(session, header->size);
    walk->is_oriented = true;
    walk->stumbles = 0;
    walk->repeats = session->runner.exchange.repeats;
    walk->is_armed = walk->arms_early && !walk->is_log;
    session->runner.slots[SLOT_SUMMARY].size = 0;
    if (walk->is_log)
        session->state = SESSION_AT_RECORD;
    else
        minimate_session_run(session, walk->is_armed ? SCRIPT_ARM_SUMMARY : SCRIPT_SUMMARY,
                             after_summary, now_us);
}

static const char *chain_fault(const struct minimate_session *session, uint32_t key)
{
    const struct minimate_walk *walk = &session->walk;
    if (key == 0)
        return "is no address";
    for (size_t i = 0; key <= walk->highest_key && i < walk->count; i++)
        if (walk->keys[i] == key)
            return "comes round again";
    if (walk->count == MINIMATE_RECORD_LIMIT || walk->walked_bytes > memory_limit(session))
        return "lies beyond what the memory can hold";
    return NULL;
}

static void arrive(struct minimate_session *session, int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    const struct minimate_block *body = &session->runner.slots[SLOT_POINTER];
    struct wire_reader pointer = wire_reader(body->bytes, body->size);
    uint32_t key = wire_u32be(&pointer);
    uint32_t size = wire_u32be(&pointer);
    const char *fault = chain_fault(session, key);
    if (key == 0 && size == 0) {
        session->state = SESSION_DONE;
    } else if (fault) {
        session->state = SESSION_BAD_CHAIN;
        snprintf(session->problem, sizeof session->problem,
                 "the unit's chain of records is corrupt: key %08" PRIx32 " %s", key, fault);
    } else {
        session->runner.key = walk->keys[walk->count++] = key;
        walk->highest_key = key > walk->highest_key ? key : walk->highest_key;
        /* An absurd size is as good as none: the image tells its own. */
        walk->size = size <= memory_limit(session) ? size : 0;
        walk->walked_bytes += walk->size > 0 ? walk->size : MINIMATE_LOG_SIZE;
        walk->stumbles = 0;
        minimate_session_run(session, size > 0 ? SCRIPT_HEADER : SCRIPT_TRY_HEADER, after_header,
                             now_us);
    }
}

static void after_first(struct minimate_session *session, enum minimate_progress progress,
                        int64_t now_us)
{
    if (!has_failed(session, progress))
        arrive(session, now_us);
}

void minimate_walk_begin(struct minimate_session *session, bool expects_new, int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    walk->count = walk->walked_bytes = walk->highest_key = 0;
    walk->arms_early = expects_new;
    walk->has_tried_setup = session->is_reading = false;
    session->runner.slots[SLOT_SETUP].size = 0;
    minimate_session_run(session, SCRIPT_FIRST, after_first, now_us);
}

static minimate_next_fn ask_for_next;

/* The unit names the next record only straight after the header of this one. Asked a second time
 * it may say that there is none, so a lost reply means the header again. */
static void after_next(struct minimate_session *session, enum minimate_progress progress,
                       int64_t now_us)
{
    int most = progress == MINIMATE_GARBLED ? GARBLED_STUMBLES_MAX : STUMBLES_MAX;
    if (progress != MINIMATE_ANSWERED && ++session->walk.stumbles < most)
        minimate_session_run(session, SCRIPT_HEADER, ask_for_next, now_us);
    else
        after_first(session, progress, now_us);
}

static void ask_for_next(struct minimate_session *session, enum minimate_progress progress,
                         int64_t now_us)
{
    if (!has_failed(session, progress))
        minimate_session_run(session, SCRIPT_NEXT, after_next, now_us);
}

void minimate_walk_on(struct minimate_session *session, int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    /* Records are in order of age, so those after a new one are new as well. */
    if (!walk->is_log)
        walk->arms_early = session->state == SESSION_HAS_IMAGE;
    minimate_image_free(&session->image);
    if (walk->is_oriented)
        ask_for_next(session, MINIMATE_ANSWERED, now_us);
    else
        minimate_session_run(session, SCRIPT_HEADER, ask_for_next, now_us);
}

static void after_setup(struct minimate_session *session, enum minimate_progress progress,
                        int64_t now_us)
{
    (void)progress, (void)now_us;
    session->state = SESSION_HAS_IMAGE;
}

/* Today's setup is worth its two kilobytes only for an image that does not hold its own. */
static void end_image(struct minimate_session *session, int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    const struct minimate_image *image = &session->image;
    bool needs_setup = !walk->only_opening && !walk->has_tried_setup && !image->flaw &&
                       minimate_setup_read(image->bytes, image->size).sample_rate_hz == 0;
    session->is_reading = false;
    session->state = SESSION_HAS_IMAGE;
    walk->is_armed = false;
    walk->is_oriented = !needs_setup && image->size > 0;
    walk->has_tried_setup |= needs_setup;
    if (needs_setup)
        minimate_session_run(session, SCRIPT_TRY_SETUP, after_setup, now_us);
}

static minimate_next_fn after_piece;

/* A read that goes unanswered is never repeated: a late reply could pass for the next piece. */
static void ask_for_piece(struct minimate_session *session, enum minimate_progress progress,
                          int64_t now_us)
{
    static const struct minimate_retry_policy retry_policy = {
        .expectation = MINIMATE_EXPECT_PIECE, .wait_us = PIECE_WAIT_US, .tries = 1};
    struct minimate_image *image = &session->image;
    if (has_failed(session, progress))
        return;
    image->skips_to_end |= session->walk.only_opening && image->size > 0;
    const struct minimate_span span = minimate_image_wanted(image);
    const struct minimate_frame request = {
        .command = MINIMATE_READ_MEMORY, .length = span.length, .address = span.address};
    if (span.length == 0) {
        end_image(session, now_us);
        return;
    }
    session->in_script = false;
    session->next = after_piece;
    minimate_ask(&session->runner.exchange, &request, &retry_policy, now_us);
}

static void after_piece(struct minimate_session *session, enum minimate_progress progress,
                        int64_t now_us)
{
    const struct minimate_frame *reply = &session->runner.exchange.reply;
    if (progress == MINIMATE_ANSWERED)
        minimate_image_add(&session->image, reply->body, reply->size);
    ask_for_piece(session, progress, now_us);
}

static minimate_next_fn begin_arming;

/* A request that was sent twice may have spoilt the sequence, and arming again costs less than the
 * silence and the new connection that would follow. */
static void after_arming(struct minimate_session *session, enum minimate_progress progress,
                         int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    if (progress == MINIMATE_ANSWERED && walk->repeats != session->runner.exchange.repeats &&
        walk->rearmings++ < REARMINGS_MAX)
        minimate_session_run(session, SCRIPT_HEADER, begin_arming, now_us);
    else
        ask_for_piece(session, progress, now_us);
}

static void finish_arming(struct minimate_session *session, enum minimate_progress progress,
                          int64_t now_us)
{
    if (!has_failed(session, session->runner.slots[SLOT_SUMMARY].size ? progress : MINIMATE_SILENT))
        minimate_session_run(session, SCRIPT_ARM_READ, after_arming, now_us);
}

static void begin_arming(struct minimate_session *session, enum minimate_progress progress,
                         int64_t now_us)
{
    session->walk.repeats = session->runner.exchange.repeats;
    if (!has_failed(session, progress))
        minimate_session_run(session, SCRIPT_ARM_SUMMARY, finish_arming, now_us);
}

void minimate_walk_read(struct minimate_session *session, bool only_opening,
                        enum minimate_piece piece, int64_t now_us)
{
    struct minimate_walk *walk = &session->walk;
    walk->only_opening = only_opening;
    walk->rearmings = 0;
    session->is_reading = true;
    minimate_image_begin(&session->image, session->runner.key, walk->size, memory_limit(session),
                         piece);
    if (minimate_image_wanted(&session->image).length == 0)
        end_image(session, now_us);
    else if (walk->is_armed)
        finish_arming(session, MINIMATE_ANSWERED, now_us);
    else
        minimate_session_run(session, SCRIPT_HEADER, begin_arming, now_us);
}

void minimate_walk_cut_short(struct minimate_session *session)
{
    session->walk.only_opening = true;
}

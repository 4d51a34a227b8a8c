/* Examines a MyChron: lists it, reads a recording, and tries resuming and live values. */
#include "src/doctor/examiner.h"

#include <math.h>

#include "proto/xrk/file.h"
#include "src/base/clock.h"
#include "src/device/mychron/client.h"
#include "src/device/mychron/driver.h"
#include "src/doctor/mychron_findings.h"
#include "src/link/job.h"

#define WITHHELD_US (3 * US_PER_S)

enum {
    READ_LIMIT = 3
};

struct mychron_exam;
typedef void exam_next_fn(struct mychron_exam *exam, struct attempt attempt);

struct mychron_exam {
    struct device *device;
    exam_next_fn *next;
    bool is_listed, is_read, is_over;
    size_t rows_left; /* the list is newest first, and is tried from its end */
    unsigned reads;
    bool is_on_fresh_connection, was_turned_down; /* the second for the try before */
    struct buffer file;
    bool has_resumed, has_restarted, has_wrong_bytes;
    struct job *job;
    struct decoded_run run; /* the job's */
    struct alarm withheld;
    struct mychron_findings found;
    struct mychron_client client;
};

static void on_heard(void *context, const struct mychron_frame *frame)
{
    struct mychron_exam *exam = context;
    struct mychron_findings *found = &exam->found;
    const struct mychron_session *session = &exam->client.session;
    struct wire_reader payload = frame->payload;
    struct mychron_block reply;
    found->frames++;
    found->leftovers += session->stage == MYCHRON_DRAINING && session->held == 0;
    if (session->stage == MYCHRON_GREETING)
        found->has_hello |= mychron_read_hello(payload, &found->hello_flags);
    if (session->request.command != MYCHRON_READ)
        return;
    if (session->stage == MYCHRON_ASKING && mychron_read_block(payload, &reply) &&
        mychron_block_command(&reply) == MYCHRON_READ && mychron_status(&reply) == MYCHRON_DONE) {
        found->lacks_path_echo |= !*reply.path;
        found->chunk_size = reply.chunk_size;
    } else if (session->stage == MYCHRON_PULLING) {
        const uint64_t offset = wire_u32le(&payload);
        if (offset == session->held && offset + payload.left > session->length)
            found->padding_bytes = (size_t)(offset + payload.left - session->length);
    }
}

static void note_client(struct mychron_exam *exam)
{
    const struct mychron_answer *answer = &exam->client.known;
    exam->found.damaged = exam->device->rejected;
    exam->found.has_answer |=
        *answer->name || answer->identity.serial || alarm_is_set(&exam->client.silence);
    if (*answer->name || answer->identity.serial)
        exam->found.answer = *answer;
}

static void on_done(void *context, enum mychron_outcome outcome)
{
    struct mychron_exam *exam = context;
    note_client(exam);
    exam->device->app->changed |= TOPIC_DEVICES;
    if (outcome == MYCHRON_TOO_BUSY || outcome == MYCHRON_ABSENT ||
        (outcome >= MYCHRON_NO_HELLO && outcome <= MYCHRON_REFUSES_US)) {
        exam->found.problem = mychron_outcome_text(outcome);
        exam->is_over = true;
        return;
    }
    exam->next(exam, (struct attempt){true, outcome, exam->client.answer.size});
}

static void ask(struct mychron_exam *exam, enum mychron_command command, exam_next_fn *next)
{
    exam->next = next;
    mychron_client_ask(
        &exam->client,
        &(struct mychron_call){.request = {.command = command, .longest = MYCHRON_LIST_LIMIT_BYTES},
                               .done = on_done,
                               .context = exam});
}

static void after_live_end(struct mychron_exam *exam, struct attempt attempt)
{
    exam->found.live_end = attempt;
    exam->is_over = true;
}

static void end_withholding(void *context)
{
    struct mychron_exam *exam = context;
    exam->found.keepalive =
        mychron_client_is_ready(&exam->client) ? KEEPALIVE_OPTIONAL : KEEPALIVE_NEEDED;
    ask(exam, MYCHRON_LIVE_END, after_live_end);
}

static void after_live_values(struct mychron_exam *exam, struct attempt attempt)
{
    const struct buffer *answer = &exam->client.answer;
    exam->found.live_values = attempt;
    exam->found.has_live_values =
        attempt.outcome == MYCHRON_OK &&
        mychron_read_snapshot(&exam->found.live, answer->bytes, answer->size);
    exam->found.has_looked_for_answer = true;
    if (!mychron_client_is_ready(&exam->client)) {
        ask(exam, MYCHRON_LIVE_END, after_live_end);
        return;
    }
    mychron_client_withhold_keepalive(&exam->client);
    alarm_set(&exam->withheld, WITHHELD_US);
}

static void after_live_table(struct mychron_exam *exam, struct attempt attempt)
{
    if (attempt.outcome == MYCHRON_OK)
        mychron_read_live_table(&exam->found.live, exam->client.answer.bytes, attempt.size);
    ask(exam, MYCHRON_LIVE_VALUES, after_live_values);
}

static void read_live_values(struct mychron_exam *exam)
{
    exam->is_listed = exam->is_read = true;
    ask(exam, MYCHRON_LIVE_TABLE, after_live_table);
}

static void compare_chunk(void *context, uint32_t offset, struct wire_reader bytes)
{
    struct mychron_exam *exam = context;
    exam->has_restarted |= !exam->has_resumed && offset == 0;
    exam->has_resumed = true;
    exam->has_wrong_bytes |= offset + bytes.left > exam->file.size ||
                             memcmp(exam->file.bytes + offset, bytes.next, bytes.left) != 0;
}

static void after_seeking(struct mychron_exam *exam, struct attempt attempt)
{
    if (attempt.outcome != MYCHRON_OK || !exam->has_resumed)
        exam->found.seeking = SEEK_FAILS;
    else if (exam->client.session.would_not_seek)
        exam->found.seeking = SEEK_IGNORED;
    else if (exam->has_wrong_bytes)
        exam->found.seeking = SEEK_WRONG_BYTES;
    else
        exam->found.seeking = exam->has_restarted ? SEEK_RESTARTS : SEEK_WORKS;
    read_live_values(exam);
}

static void seek_last_chunk(struct mychron_exam *exam)
{
    struct mychron_findings *found = &exam->found;
    const uint32_t size = (uint32_t)exam->file.size;
    found->seek_offset = (size - 1) / found->chunk_size * found->chunk_size;
    exam->next = after_seeking;
    mychron_client_ask(&exam->client,
                       &(struct mychron_call){.request = {.command = MYCHRON_READ,
                                                          .name = found->row.name,
                                                          .longest = size,
                                                          .known_length = size,
                                                          .resume_at = found->seek_offset},
                                              .data = compare_chunk,
                                              .done = on_done,
                                              .context = exam});
}

static void decode(void *context)
{
    struct mychron_exam *exam = context;
    struct decoded_run *run = &exam->run;
    struct xrk_recording recording;
    *run = (struct decoded_run){.is_known = true,
                                .result = xrk_decode(&recording, exam->file.bytes, exam->file.size),
                                .top_speed_kmh = NAN};
    if (run->result != XRK_OK)
        return;
    run->is_summed = recording.compressed && recording.condition == XRK_WHOLE;
    for (size_t i = 0; i < recording.lap_count; i++)
        run->has_best_lap |= recording.laps[i].duration_ms == exam->found.row.best_ms;
    for (size_t i = 0; i < recording.channel_count; i++)
        for (size_t at = 0;
             recording.channels[i].role == XRK_ROLE_GPS_SPEED && at < recording.channels[i].count;
             at++)
            run->top_speed_kmh =
                fmax(run->top_speed_kmh, 3.6 * xrk_value(&recording.channels[i], at));
    xrk_recording_free(&recording);
}

static bool read_another(struct mychron_exam *exam, uint32_t larger_than);

static void after_decoding(void *context)
{
    struct mychron_exam *exam = context;
    exam->job = NULL;
    exam->found.run = exam->run;
    if (exam->found.chunk_size > 0 && exam->file.size > exam->found.chunk_size)
        seek_last_chunk(exam);
    else if (!read_another(exam, exam->found.chunk_size))
        read_live_values(exam);
}

static void keep_chunk(void *context, uint32_t offset, struct wire_reader bytes)
{
    (void)offset;
    buffer_append(&((struct mychron_exam *)context)->file, bytes.next, bytes.left);
}

static exam_next_fn after_read;

static void read_file(struct mychron_exam *exam)
{
    buffer_clear(&exam->file);
    exam->found.run = (struct decoded_run){0};
    exam->found.read = (struct attempt){0};
    exam->next = after_read;
    mychron_client_ask(&exam->client,
                       &(struct mychron_call){.request = {.command = MYCHRON_READ,
                                                          .name = exam->found.row.name,
                                                          .longest = XRK_SIZE_LIMIT,
                                                          .awaits_first_chunk = true},
                                              .data = keep_chunk,
                                              .done = on_done,
                                              .context = exam});
}

/* False if there is none left that is large enough. */
static bool read_another(struct mychron_exam *exam, uint32_t larger_than)
{
    struct mychron_list list;
    struct mychron_row row;
    const size_t rows = exam->rows_left;
    exam->rows_left = SIZE_MAX;
    mychron_list_open(&list, exam->found.list.bytes, exam->found.list.size);
    enum mychron_row_kind kind;
    for (size_t i = 0; exam->reads < READ_LIMIT && i < rows &&
                       (kind = mychron_list_next(&list, &row)) != MYCHRON_ROW_NONE;
         i++)
        if (kind == MYCHRON_ROW_GOOD && row.size > larger_than) {
            exam->found.row = row;
            exam->rows_left = i;
        }
    if (exam->rows_left == SIZE_MAX)
        return false;
    exam->reads++;
    read_file(exam);
    return true;
}

static void after_read(struct mychron_exam *exam, struct attempt attempt)
{
    struct mychron_findings *found = &exam->found;
    const bool has_file = attempt.outcome == MYCHRON_OK && exam->file.size > 0;
    const bool was_second_try = exam->is_on_fresh_connection;
    found->read = attempt;
    found->read.size = exam->file.size;
    found->came_unasked |= exam->client.session.came_unasked;
    found->needed_fresh_connection |= has_file && was_second_try && exam->was_turned_down;
    exam->was_turned_down = attempt.outcome == MYCHRON_OK || attempt.outcome == MYCHRON_NOT_THERE;
    exam->is_on_fresh_connection = !has_file && !was_second_try;
    if (has_file) {
        exam->job = job_start(exam->device->app->loop, decode, after_decoding, exam);
    } else if (!was_second_try) {
        mychron_client_hang_up(&exam->client);
        read_file(exam);
    } else {
        memcpy(found->refused_name, found->row.name, sizeof found->refused_name);
        if (!read_another(exam, 0))
            read_live_values(exam);
    }
}

static void after_second_list(struct mychron_exam *exam, struct attempt attempt)
{
    struct mychron_findings *found = &exam->found;
    found->has_second_list = attempt.outcome == MYCHRON_OK;
    found->lists_agree = found->has_second_list &&
                         mychron_lists_agree(wire_reader(found->list.bytes, found->list.size),
                                             wire_reader(exam->client.answer.bytes, attempt.size));
    exam->is_listed = true;
    exam->rows_left = SIZE_MAX;
    if (!read_another(exam, 0))
        read_live_values(exam);
}

/* False if it is no list. */
static bool take_list(struct mychron_exam *exam, struct attempt attempt)
{
    if (attempt.outcome != MYCHRON_OK ||
        mychron_list_shape(exam->client.answer.bytes, attempt.size) == MYCHRON_LIST_BLANK)
        return false;
    exam->found.has_list = true;
    buffer_append(&exam->found.list, exam->client.answer.bytes, attempt.size);
    ask(exam, MYCHRON_LIST, after_second_list);
    return true;
}

/* The list command would go on to send the time, which the doctor must not. */
static void after_later_list(struct mychron_exam *exam, struct attempt attempt)
{
    exam->found.later_list = attempt;
    if (!take_list(exam, attempt))
        read_live_values(exam);
}

static void list_after_live_end(struct mychron_exam *exam, struct attempt attempt)
{
    (void)attempt;
    ask(exam, MYCHRON_LIST, after_later_list);
}

static void after_plain_list(struct mychron_exam *exam, struct attempt attempt)
{
    exam->found.plain_list = attempt;
    if (!take_list(exam, attempt))
        ask(exam, MYCHRON_LIVE_END, list_after_live_end);
}

static void begin(void *state)
{
    ask(state, MYCHRON_LIST, after_plain_list);
}

static void on_another_logger(void *context)
{
    struct mychron_exam *exam = context;
    exam->found.problem = "another logger has taken the address";
    exam->is_over = true;
}

static void start(void *state, struct device *device)
{
    struct mychron_exam *exam = state;
    exam->device = device;
    alarm_init(&exam->withheld, device->app->loop, end_withholding, exam);
    mychron_client_init(&exam->client, device, on_another_logger, exam);
    exam->client.heard = on_heard;
}

static void opened(void *state)
{
    mychron_client_opened(&((struct mychron_exam *)state)->client);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    mychron_client_received(&((struct mychron_exam *)state)->client, bytes, size);
}

static void closed(void *state)
{
    mychron_client_closed(&((struct mychron_exam *)state)->client);
}

static void stop(void *state)
{
    struct mychron_exam *exam = state;
    job_join(exam->job);
    exam->job = NULL;
    alarm_cancel(&exam->withheld);
    mychron_client_stop(&exam->client);
}

static void release(void *state)
{
    struct mychron_exam *exam = state;
    buffer_free(&exam->file);
    buffer_free(&exam->found.list);
}

static bool is_over(const void *state)
{
    return ((const struct mychron_exam *)state)->is_over;
}

static bool is_listed(const void *state)
{
    return is_over(state) || ((const struct mychron_exam *)state)->is_listed;
}

static bool is_read(const void *state)
{
    return is_over(state) || ((const struct mychron_exam *)state)->is_read;
}

static void report(const void *state, struct checks *checks)
{
    mychron_report(&((const struct mychron_exam *)state)->found, checks);
}

const struct examiner mychron_examiner = {
    .driver = &mychron_driver,
    .warning = "The doctor only reads from the logger. It sends no time, and stores no recording.",
    .options = "mychron mychron-hello-wait mychron-udp-port",
    .state_size = sizeof(struct mychron_exam),
    .steps =
        (const struct exam_step[]){
            {STEP_OWN, "Reading the list.", is_listed, begin},
            {STEP_OWN, "Reading the oldest recording.", is_read, NULL},
            {STEP_OWN, "Reading live values, and trying without keepalives.", is_over, NULL},
            {0},
        },
    .start = start,
    .received = received,
    .report = report,
    .opened = opened,
    .closing = stop,
    .closed = closed,
    .stop = stop,
    .release = release,
};

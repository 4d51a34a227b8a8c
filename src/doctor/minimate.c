/* Examines a MiniMate Plus: reads its settings, lists it, and reads events in each known way. */
#include "src/doctor/examiner.h"

#include <math.h>
#include <stdlib.h>

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/minimate/capture.h"
#include "src/device/minimate/driver.h"
#include "src/doctor/minimate_findings.h"
#include "src/link/alarm.h"

/* For the piece that was on its way when a read was left. */
#define PIECE_PAUSE_US (500 * US_PER_MS)

enum {
    FAILED_READ_LIMIT = 5, /* each costs ten seconds */
    LOSS_LIMIT = 3,
    HISTOGRAM_LIMIT_BYTES = 65536
};

/* After a failed read the unit is woken anew, and the stage begins again. */
enum stage {
    READING_BLOCKS,
    LISTING,
    READING_EVENTS,
    LEAVING_A_READ,
    READING_AFTER_IT,
    PARTING,
    OVER
};

struct minimate_exam;
typedef void exam_next_fn(struct minimate_exam *exam);

struct minimate_exam {
    struct device *device;
    struct minimate_capture capture;
    struct alarm due, pause;
    enum stage stage;
    exam_next_fn *next; /* for when the session comes to rest */
    int64_t opened_us;
    bool is_hanging_up;
    unsigned losses, failed_reads;
    size_t usual_piece, piece;     /* indexes of a size */
    struct seen_record *record;    /* that is being read */
    struct studied_event *studied; /* if it is being read whole */
    struct minimate_findings found;
    struct minimate_session session;
};

static const enum minimate_piece piece_sizes[PIECE_SIZES] = {MINIMATE_SMALL_PIECE,
                                                             MINIMATE_LARGE_PIECE};

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    struct minimate_exam *exam = context;
    device_send(exam->device, bytes, size);
    minimate_capture_add(&exam->capture, exam->device, CAPTURE_SENT, bytes, size);
}

static bool needs_escapes(const struct minimate_frame *frame)
{
    for (size_t i = 0; i < frame->size; i++)
        if (frame->body[i] == 0x10 || (frame->body[i] >= 0x02 && frame->body[i] <= 0x04))
            return true;
    return false;
}

static void on_heard(void *context, const struct minimate_frame *reply, bool is_sound)
{
    struct minimate_exam *exam = context;
    struct minimate_findings *found = &exam->found;
    const struct minimate_exchange *exchange = &exam->session.runner.exchange;
    const struct minimate_frame *request = &exchange->request;
    if (!is_sound) {
        if (found->damaged++ == 0)
            shown_bytes_add(&found->first_damaged, exchange->splitter.payload,
                            MINIMATE_HEADER_SIZE);
        return;
    }
    device_heard(exam->device, "%02X, %zu bytes", reply->command, reply->size);
    found->replies++;
    found->escaped += needs_escapes(reply);
    struct seen_length *length = &found->lengths[reply->command];
    if (reply->command != request->command || exchange->progress != MINIMATE_WAITING)
        return;
    if (request->length == 0) {
        length->was_probed = true;
        length->announced = reply->address;
    } else if (reply->size > 0) {
        const bool is_keyed = request->address != 0 || request->selector > UINT16_MAX;
        length->sent = request->address + (uint32_t)reply->size;
        found->keyed += is_keyed;
        found->echoed +=
            is_keyed && reply->address == request->address && reply->selector == request->selector;
    }
}

static const struct minimate_block *slot(const struct minimate_exam *exam, enum minimate_slot which)
{
    return &exam->session.runner.slots[which];
}

static void wake_anew(struct minimate_exam *exam)
{
    exam->is_hanging_up = true;
    link_rest(exam->device->link);
    link_wake(exam->device->link);
}

static void begin_stage(struct minimate_exam *exam, enum stage stage);

static void after_range(struct minimate_exam *exam)
{
    exam->found.range = *slot(exam, SLOT_RANGE);
    begin_stage(exam, LISTING);
}

static void after_blocks(struct minimate_exam *exam)
{
    struct minimate_findings *found = &exam->found;
    found->has_blocks = true;
    found->identity = *slot(exam, SLOT_IDENTITY);
    found->setup = *slot(exam, SLOT_SETUP);
    found->settings = *slot(exam, SLOT_SETTINGS);
    found->dialling = *slot(exam, SLOT_DIALLING);
    exam->next = after_range;
    minimate_perform(&exam->session, SCRIPT_TRY_RANGE, monotonic_us());
}

static void list_record(struct minimate_exam *exam)
{
    struct minimate_findings *found = &exam->found;
    struct minimate_session *session = &exam->session;
    if (session->state != SESSION_AT_RECORD) {
        found->is_listed = session->state == SESSION_DONE;
        found->names_key_when_empty = session->walk.count > 0;
        text_copy(found->list_problem, sizeof found->list_problem,
                  found->is_listed ? "" : session->problem);
        begin_stage(exam, READING_EVENTS);
        return;
    }
    const struct minimate_summary summary =
        minimate_summary_read(slot(exam, SLOT_SUMMARY)->bytes, slot(exam, SLOT_SUMMARY)->size);
    found->records = xgrow(found->records, &found->record_capacity, found->record_count + 1,
                           sizeof *found->records);
    found->records[found->record_count++] =
        (struct seen_record){.key = session->runner.key,
                             .size = session->walk.size,
                             .header_size = slot(exam, SLOT_HEADER)->size,
                             .is_log = session->walk.is_log,
                             .has_time = summary.time.year != 0,
                             .has_peaks = !isnan(summary.vector_sum_in_s)};
    exam->next = list_record;
    minimate_walk_on(session, monotonic_us());
}

static bool wants_opening(const struct seen_record *record)
{
    return !record->is_log && !record->is_opened &&
           !(record->has_failed[0] && record->has_failed[1]);
}

/* The first waveform and the first histogram are read whole, unless that would take minutes. */
static struct studied_event *study_of(struct minimate_findings *found,
                                      const struct seen_record *record)
{
    const bool is_histogram = record->kind == MINIMATE_HISTOGRAM;
    struct studied_event *study = is_histogram ? &found->histogram : &found->waveform;
    if (!record->is_opened || (is_histogram && record->size > HISTOGRAM_LIMIT_BYTES))
        return NULL;
    study->key = study->key ? study->key : record->key;
    return study->key == record->key && study->image_count < 2 && study->tries < 3 ? study : NULL;
}

static bool has_reads_left(struct minimate_exam *exam)
{
    for (size_t i = 0; exam->failed_reads < FAILED_READ_LIMIT && i < exam->found.record_count; i++)
        if (wants_opening(&exam->found.records[i]) ||
            study_of(&exam->found, &exam->found.records[i]))
            return true;
    return false;
}

static exam_next_fn visit_record;

static void take_image(struct minimate_exam *exam)
{
    struct minimate_findings *found = &exam->found;
    struct seen_record *record = exam->record;
    struct studied_event *study = exam->studied;
    const struct minimate_image *image = &exam->session.image;
    found->reads[exam->piece]++;
    found->is_refused[exam->piece] = false;
    found->is_refused[!exam->piece] |=
        record->has_failed[!exam->piece] && found->reads[!exam->piece] == 0;
    found->skipping_reads += !study && image->total > 2 * image->piece;
    record->is_opened = true;
    record->kind = image->kind;
    record->flaw = record->flaw ? record->flaw : image->flaw;
    if (!study) {
        exam->usual_piece = exam->piece;
        return;
    }
    study->summary = *slot(exam, SLOT_SUMMARY);
    study->piece_sizes[study->image_count] = image->piece;
    buffer_append(&study->images[study->image_count++], image->bytes, image->size);
}

static void after_read(struct minimate_exam *exam)
{
    if (exam->session.state == SESSION_HAS_IMAGE) {
        take_image(exam);
        visit_record(exam);
        return;
    }
    exam->failed_reads++;
    exam->record->has_failed[exam->piece] = true;
    exam->found.is_refused[exam->piece] |=
        exam->record->is_opened && exam->found.reads[exam->piece] == 0;
    wake_anew(exam);
}

static void read_event(struct minimate_exam *exam, bool only_opening, size_t piece,
                       exam_next_fn *next)
{
    exam->piece = piece;
    exam->next = next;
    minimate_walk_read(&exam->session, only_opening, piece_sizes[piece], monotonic_us());
}

static bool is_at_record(const struct minimate_exam *exam)
{
    return exam->session.state == SESSION_AT_RECORD || exam->session.state == SESSION_HAS_IMAGE;
}

static void visit_record(struct minimate_exam *exam)
{
    struct minimate_findings *found = &exam->found;
    const size_t place = exam->session.walk.count - 1, usual = exam->usual_piece;
    if (!is_at_record(exam) || !has_reads_left(exam) || place >= found->record_count ||
        found->records[place].key != exam->session.runner.key) {
        begin_stage(exam, LEAVING_A_READ);
        return;
    }
    struct seen_record *record = exam->record = &found->records[place];
    struct studied_event *study = exam->studied = study_of(found, record);
    if (wants_opening(record)) {
        read_event(exam, true, record->has_failed[usual] ? !usual : usual, after_read);
    } else if (study) {
        read_event(exam, false, study->tries++ == 1 && !found->is_refused[!usual] ? !usual : usual,
                   after_read);
    } else {
        exam->next = visit_record;
        minimate_walk_on(&exam->session, monotonic_us());
    }
}

static void after_next_read(struct minimate_exam *exam)
{
    const bool is_answered = exam->session.state == SESSION_HAS_IMAGE;
    exam->found.open_read = is_answered ? OPEN_READ_HARMLESS : OPEN_READ_BLOCKS;
    exam->stage = is_answered ? OVER : PARTING;
    if (!is_answered)
        wake_anew(exam);
}

static void after_leaving(struct minimate_exam *exam)
{
    begin_stage(exam, READING_AFTER_IT);
}

static void seek_waveform(struct minimate_exam *exam)
{
    if (exam->session.state != SESSION_AT_RECORD) {
        exam->stage = PARTING;
        wake_anew(exam);
    } else if (exam->session.runner.key != exam->found.waveform.key) {
        exam->next = seek_waveform;
        minimate_walk_on(&exam->session, monotonic_us());
    } else {
        const bool is_second = exam->stage == READING_AFTER_IT;
        read_event(exam, is_second, exam->usual_piece, is_second ? after_next_read : seek_waveform);
    }
}

static void begin_stage(struct minimate_exam *exam, enum stage stage)
{
    struct minimate_findings *found = &exam->found;
    if (stage == READING_EVENTS && !has_reads_left(exam))
        stage = LEAVING_A_READ;
    if (stage == PARTING || (stage == LEAVING_A_READ &&
                             (found->status.is_monitoring ||
                              found->waveform.images[0].size <= 2 * (size_t)MINIMATE_LARGE_PIECE)))
        stage = OVER;
    exam->stage = stage;
    if (stage == READING_BLOCKS) {
        exam->next = after_blocks;
        minimate_perform(&exam->session, SCRIPT_INFO, monotonic_us());
    } else if (stage != OVER) {
        found->record_count = stage == LISTING ? 0 : found->record_count;
        exam->next = stage == LISTING          ? list_record
                     : stage == READING_EVENTS ? visit_record
                                               : seek_waveform;
        minimate_walk_begin(&exam->session, false, monotonic_us());
    }
}

static void give_up(struct minimate_exam *exam, const char *problem)
{
    text_copy(exam->found.problem, sizeof exam->found.problem, problem);
    exam->stage = OVER;
}

static void after_greeting(struct minimate_exam *exam)
{
    struct minimate_findings *found = &exam->found;
    if (exam->session.state != SESSION_DONE) {
        give_up(exam, exam->session.problem);
        return;
    }
    if (!found->is_greeted) {
        found->is_greeted = true;
        found->waking_us = monotonic_us() - exam->opened_us;
        found->status = exam->session.status;
        text_copy(found->serial, sizeof found->serial, exam->session.serial);
    }
    /* Waking the unit has closed any read that was left open. */
    begin_stage(exam, exam->stage == READING_AFTER_IT ? LEAVING_A_READ : exam->stage);
}

/* Follows every call into the session. */
static void settle(struct minimate_exam *exam)
{
    struct minimate_session *session = &exam->session;
    if (exam->stage == LEAVING_A_READ && session->is_reading && session->image.size > 0) {
        minimate_session_stop(session);
        exam->next = NULL;
        alarm_set(&exam->pause, PIECE_PAUSE_US);
    }
    while (exam->next && session->state != SESSION_BUSY) {
        exam_next_fn *next = exam->next;
        exam->next = NULL;
        next(exam);
    }
    if (minimate_session_deadline(session) == MINIMATE_NEVER)
        alarm_cancel(&exam->due);
    else
        alarm_set(&exam->due, minimate_session_deadline(session) - monotonic_us());
}

static void on_due(void *context)
{
    struct minimate_exam *exam = context;
    minimate_session_tick(&exam->session, monotonic_us());
    settle(exam);
}

static void on_pause_over(void *context)
{
    struct minimate_exam *exam = context;
    exam->next = after_leaving;
    minimate_walk_on(&exam->session, monotonic_us());
    settle(exam);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct minimate_exam *exam = state;
    minimate_capture_add(&exam->capture, exam->device, CAPTURE_RECEIVED, bytes, size);
    minimate_count_leads(&exam->found.leads, bytes, size);
    minimate_session_feed(&exam->session, bytes, size, monotonic_us());
    settle(exam);
}

static void opened(void *state)
{
    struct minimate_exam *exam = state;
    exam->is_hanging_up = false;
    exam->opened_us = monotonic_us();
    exam->next = after_greeting;
    minimate_greet(&exam->session, false, exam->opened_us);
    settle(exam);
}

static void closing(void *state)
{
    ((struct minimate_exam *)state)->is_hanging_up = true;
}

static void closed(void *state)
{
    struct minimate_exam *exam = state;
    exam->next = NULL;
    minimate_session_stop(&exam->session);
    alarm_cancel(&exam->due);
    alarm_cancel(&exam->pause);
    if (!exam->is_hanging_up && ++exam->losses == LOSS_LIMIT)
        give_up(exam, "the connection keeps closing");
}

static void start(void *state, struct device *device)
{
    struct minimate_exam *exam = state;
    exam->device = device;
    alarm_init(&exam->due, device->app->loop, on_due, exam);
    alarm_init(&exam->pause, device->app->loop, on_pause_over, exam);
    minimate_session_init(&exam->session, &(struct minimate_port){on_send, on_heard, exam});
}

static void stop(void *state)
{
    struct minimate_exam *exam = state;
    minimate_capture_end(&exam->capture, exam->device);
}

static void release(void *state)
{
    struct minimate_findings *found = &((struct minimate_exam *)state)->found;
    free(found->records);
    for (size_t i = 0; i < COUNT_OF(found->waveform.images); i++) {
        buffer_free(&found->waveform.images[i]);
        buffer_free(&found->histogram.images[i]);
    }
}

static bool is_listed(const void *state)
{
    return ((const struct minimate_exam *)state)->stage > LISTING;
}

static bool is_over(const void *state)
{
    return ((const struct minimate_exam *)state)->stage == OVER;
}

static void report(const void *state, struct checks *checks)
{
    const struct minimate_findings *found = &((const struct minimate_exam *)state)->found;
    minimate_report_unit(found, checks);
    minimate_report_list(found, checks);
    minimate_report_events(found, checks);
    checks_add(
        checks, "erasing", CHECK_UNTESTED,
        "The doctor never erases, so it cannot tell which command does it, or whether it works.");
    checks_add(checks, "writing the setup", CHECK_UNTESTED, "The doctor never writes it.");
    checks_add(checks, "start, stop and test", CHECK_UNTESTED,
               "The doctor leaves monitoring as it is, and runs no channel test.");
}

const struct examiner minimate_examiner = {
    .driver = &minimate_driver,
    .warning = "The doctor only reads from the unit, and stores no event.",
    .options = "minimate",
    .state_size = sizeof(struct minimate_exam),
    .steps =
        (const struct exam_step[]){
            {STEP_OWN, "Waking the unit, and reading its settings and its list.", is_listed, NULL},
            {STEP_OWN, "Reading events. A read that gets no answer takes 10 seconds.", is_over,
             NULL},
            {0},
        },
    .start = start,
    .received = received,
    .report = report,
    .opened = opened,
    .closing = closing,
    .closed = closed,
    .stop = stop,
    .release = release,
};

#include "src/device/mychron/transfer.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mychron/listing.h"
#include "src/link/job.h"

#define BUSY_PAUSE_US US_PER_S

enum {
    SETBACK_LIMIT = 4, /* in a row, with no byte gained */
    REFUSAL_LIMIT = 4, /* two on a connection that has listed, and two on one that has not */
    ADLER_SIZE = 4
};

static void discard_draft(struct transfer *transfer)
{
    draft_discard(transfer->draft);
    buffer_free(&transfer->end_bytes);
    transfer->draft = NULL;
    transfer->held_bytes = 0;
    transfer->is_resumed = false;
}

static void end(struct transfer *transfer, enum transfer_end how)
{
    discard_draft(transfer);
    alarm_cancel(&transfer->mychron->timer);
    transfer->ended(transfer->context, how);
}

static void fail(struct transfer *transfer, enum transfer_end how, const char *reason)
{
    error_set(&transfer->fetch->problem, "%s", reason);
    end(transfer, how);
}

/* Remembered, because only then may the user ask to erase it without a copy. */
static void fail_as_unreadable(struct transfer *transfer)
{
    struct recording *recording = &transfer->fetch->recording;
    struct error error;
    transfer->fetch->is_unreadable = true;
    if (recording->state == RECORDING_NEW) {
        recording->state = RECORDING_UNREADABLE;
        if (!kart_catalog_save(&transfer->mychron->catalog, recording, &error))
            app_notice(transfer->mychron->app, NOTICE_WARNING, "%s", error.text);
    }
    fail(transfer, TRANSFER_OVER, "the logger lists it, but refuses to give it");
}

static void keep(struct transfer *transfer)
{
    struct mychron_fetch *fetch = transfer->fetch;
    struct recording *recording = &fetch->recording;
    fetch->was_there = transfer->verdict == COPY_STANDS;
    if (!kart_catalog_save(&transfer->mychron->catalog, recording, &fetch->problem)) {
        recording_forget_copy(recording);
        end(transfer, TRANSFER_HOPELESS);
        return;
    }
    /* An older row means that these bytes were here already. */
    fetch->has_changed = transfer->replaced_id && recording->id > transfer->replaced_id;
    if (fetch->has_changed)
        app_notice(transfer->mychron->app, NOTICE_WARNING,
                   "%s has changed on the logger; the earlier copy is kept beside the new one",
                   recording->name);
    fetch->is_unreadable = recording->state == RECORDING_DAMAGED;
    if (fetch->is_unreadable)
        error_set(
            &fetch->problem,
            "it is damaged on the logger (wrong checksum); the copy is kept, but not verified");
    end(transfer, TRANSFER_OVER);
}

static void read_on(void *context);

static void on_job_done(void *context)
{
    struct transfer *transfer = context;
    transfer->job = NULL;
    if (transfer->verdict == COPY_STANDS || transfer->verdict == COPY_MADE) {
        keep(transfer);
    } else if (transfer->verdict == COPY_FAILED) {
        end(transfer, TRANSFER_HOPELESS);
    } else if (transfer->is_cancelled) {
        fail(transfer, TRANSFER_HOPELESS, "cancelled");
    } else if (transfer->verdict == COPY_UNSETTLED) {
        fail(transfer, TRANSFER_OVER,
             "it has no right checksum, and each read differs; is the logger still recording?");
    } else {
        discard_draft(transfer);
        transfer->furthest_bytes = transfer->setbacks = 0;
        read_on(transfer);
    }
}

static void start_job(struct transfer *transfer, void (*work)(void *transfer))
{
    transfer->job = app_start_storing_job(transfer->mychron->app, work, on_job_done, transfer);
}

static bool open_draft(struct transfer *transfer)
{
    discard_draft(transfer);
    transfer->draft = draft_open(transfer->folder, &transfer->fetch->problem);
    return transfer->draft != NULL;
}

static void on_data(void *context, uint32_t offset, struct wire_reader bytes)
{
    struct transfer *transfer = context;
    transfer->length = transfer->mychron->client.session.length;
    if (transfer->wants_end && offset > 0 && transfer->held_bytes == 0) {
        buffer_append(&transfer->end_bytes, bytes.next, bytes.left);
        return;
    }
    bool ok = offset == transfer->held_bytes || open_draft(transfer);
    if (!ok || !draft_write(transfer->draft, bytes.next, bytes.left, &transfer->fetch->problem)) {
        mychron_abandon(transfer->mychron);
        end(transfer, TRANSFER_HOPELESS);
        return;
    }
    transfer->held_bytes += (uint32_t)bytes.left;
    transfer->is_resumed |= offset > 0 && offset == transfer->asked_at;
    if (offset == 0)
        transfer->asked_at = 0;
    if (transfer->held_bytes > transfer->furthest_bytes) {
        transfer->furthest_bytes = transfer->held_bytes;
        transfer->setbacks = 0;
    }
    transfer->progressed(transfer->context);
}

/* Some loggers give no bytes on a connection that has listed, so both kinds are tried in turn. An
 * empty file looks just the same. */
static void take_refusal(struct transfer *transfer, bool is_blank)
{
    transfer->blanks = is_blank ? transfer->blanks + 1 : 0;
    if (++transfer->refusals < REFUSAL_LIMIT) {
        transfer->is_unlisted = !transfer->is_unlisted;
        alarm_set(&transfer->mychron->timer, 0);
    } else if (transfer->blanks < REFUSAL_LIMIT / 2 || transfer->fetch->recording.size > 0) {
        fail_as_unreadable(transfer);
    } else if (open_draft(transfer)) {
        start_job(transfer, transfer_judge_draft);
    } else {
        end(transfer, TRANSFER_HOPELESS);
    }
}

static void take_file(struct transfer *transfer)
{
    struct mychron_habits *habits = &transfer->mychron->habits;
    const bool is_end = transfer->end_bytes.size > 0 && transfer->held_bytes == 0;
    habits->reads_unlisted |= transfer->is_unlisted && transfer->blanks > 0;
    transfer->refusals = transfer->blanks = 0;
    transfer->reads += !is_end;
    start_job(transfer, is_end ? transfer_compare_end : transfer_judge_draft);
}

static void take_setback(struct transfer *transfer, enum mychron_outcome outcome)
{
    const bool was_slow = outcome == MYCHRON_STALLED || outcome == MYCHRON_NO_REPLY;
    transfer->setbacks += was_slow ? SETBACK_LIMIT / 2 : 1;
    if (transfer->setbacks >= SETBACK_LIMIT) {
        const bool is_hopeless = outcome == MYCHRON_TOO_BUSY || outcome == MYCHRON_ABSENT;
        fail(transfer,
             is_hopeless ? TRANSFER_HOPELESS
             : was_slow  ? TRANSFER_SILENT
                         : TRANSFER_OVER,
             mychron_outcome_text(outcome));
        return;
    }
    /* Hanging up may be how this logger refuses to seek. */
    if (transfer->setbacks > 2 && transfer->held_bytes == transfer->asked_at)
        discard_draft(transfer);
    transfer->wants_end &= transfer->setbacks < 2;
    transfer->is_unlisted ^= outcome == MYCHRON_NO_REPLY;
    alarm_set(&transfer->mychron->timer, outcome == MYCHRON_TOO_BUSY ? BUSY_PAUSE_US : 0);
}

/* Whether the logger that has just listed still has this very recording. */
static bool is_still_listed(struct transfer *transfer)
{
    const struct kart_catalog *catalog = &transfer->mychron->catalog;
    const struct recording *recording = &transfer->fetch->recording;
    const struct kart_entry *entry = kart_catalog_named(catalog, recording->name);
    if (entry && recording_compare(&entry->recording, recording) == 0 &&
        (!catalog->serial || !recording->serial || catalog->serial == recording->serial))
        return true;
    fail(transfer, TRANSFER_OVER, "it has changed on the logger, or is gone; download again");
    return false;
}

static void take_answer(struct transfer *transfer)
{
    if (transfer->pending == MYCHRON_OK && transfer->length > 0)
        take_file(transfer);
    else
        take_refusal(transfer, transfer->pending == MYCHRON_OK);
}

static void on_listed_after(struct mychron *mychron, bool ok)
{
    if (!ok)
        fail(mychron->transfer, TRANSFER_HOPELESS, mychron->client.problem.text);
    else if (is_still_listed(mychron->transfer))
        take_answer(mychron->transfer);
}

static void on_read(void *context, enum mychron_outcome outcome)
{
    struct transfer *transfer = context;
    struct mychron *mychron = transfer->mychron;
    const struct mychron_session *session = &mychron->client.session;
    mychron->habits.sends_first_chunk |= session->came_unasked;
    if (outcome == MYCHRON_TOO_LONG) {
        struct error why;
        error_set(&why, "it is larger than the limit of %zu MB", XRK_SIZE_LIMIT / 1000000);
        fail(transfer, TRANSFER_OVER, why.text);
        return;
    }
    if (outcome != MYCHRON_OK && outcome != MYCHRON_NOT_THERE) {
        take_setback(transfer, outcome);
        return;
    }
    transfer->pending = outcome;
    if (outcome == MYCHRON_OK)
        transfer->length = session->length;
    mychron->habits.cannot_seek |= outcome == MYCHRON_OK && session->would_not_seek;
    if (transfer->is_unlisted)
        mychron_read_list(mychron, on_listed_after);
    else
        take_answer(transfer);
}

static void ask_for_data(struct transfer *transfer)
{
    struct mychron *mychron = transfer->mychron;
    const struct recording *recording = &transfer->fetch->recording;
    const uint32_t copy_size = (uint32_t)recording->copy.size;
    struct mychron_call call = {
        .request = {.command = MYCHRON_READ,
                    .name = recording->name,
                    .longest = XRK_SIZE_LIMIT,
                    /* Asking for the first chunk may be what went wrong. */
                    .awaits_first_chunk =
                        mychron->habits.sends_first_chunk || transfer->setbacks > 0},
        .data = on_data,
        .done = on_read,
        .context = transfer,
    };
    if (!transfer->draft && !open_draft(transfer)) {
        end(transfer, TRANSFER_HOPELESS);
        return;
    }
    buffer_clear(&transfer->end_bytes);
    if (transfer->held_bytes > 0) {
        call.request.known_length = transfer->length;
        call.request.resume_at = transfer->held_bytes;
    } else if (transfer->wants_end && copy_size > ADLER_SIZE && !mychron->habits.cannot_seek) {
        call.request.known_length = copy_size;
        call.request.resume_at = copy_size - ADLER_SIZE;
        call.request.may_overlap = true;
    }
    transfer->asked_at = transfer->held_bytes;
    transfer->progressed(transfer->context);
    mychron_client_ask(&mychron->client, &call);
}

static void on_listed_before(struct mychron *mychron, bool ok)
{
    if (!ok)
        fail(mychron->transfer, TRANSFER_HOPELESS, mychron->client.problem.text);
    else if (!mychron_list_is_current(mychron))
        take_setback(mychron->transfer, MYCHRON_LOST);
    else if (is_still_listed(mychron->transfer))
        ask_for_data(mychron->transfer);
}

static void read_on(void *context)
{
    struct transfer *transfer = context;
    struct mychron *mychron = transfer->mychron;
    if (transfer->is_unlisted) {
        mychron_client_hang_up(&mychron->client);
        ask_for_data(transfer);
    } else if (mychron_list_is_current(mychron)) {
        on_listed_before(mychron, true);
    } else {
        mychron_read_list(mychron, on_listed_before);
    }
}

void transfer_start(struct transfer *transfer)
{
    struct mychron *mychron = transfer->mychron;
    mychron->transfer = transfer;
    transfer->length = transfer->fetch->recording.size;
    transfer->is_unlisted = mychron->habits.reads_unlisted;
    alarm_init(&mychron->timer, mychron->app->loop, read_on, transfer);
    start_job(transfer, transfer_check_copy);
}

void transfer_cancel(struct transfer *transfer, bool at_once)
{
    transfer->is_cancelled = true;
    if (!transfer->job) {
        mychron_abandon(transfer->mychron);
        fail(transfer, TRANSFER_HOPELESS, "cancelled");
    } else if (at_once) {
        job_join(transfer->job);
        on_job_done(transfer);
    }
}

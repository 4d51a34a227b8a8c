#include "src/device/karts/mychron_transfer.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/job.h"
#include "src/store/recording_file.h"

#include <string.h>

#define BUSY_PAUSE_US US_PER_S

enum {
    SETBACK_LIMIT = 4, /* in a row, with no byte gained */
    READ_LIMIT = 4
};

static void discard_draft(struct transfer *transfer)
{
    draft_discard(transfer->draft);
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

/* Remembered, because only then may the user erase it without a copy. */
static void fail_as_unreadable(struct transfer *transfer, enum transfer_end how, const char *reason)
{
    struct recording *recording = &transfer->fetch->recording;
    struct error error;
    if (recording->state == RECORDING_NEW) {
        recording->state = RECORDING_UNREADABLE;
        if (!kart_shelf_save(&transfer->mychron->shelf, recording, &error))
            hub_notice(transfer->mychron->hub, NOTICE_WARNING, "%s", error.text);
    }
    fail(transfer, how, reason);
}

static void check_old_copy(void *context)
{
    struct transfer *transfer = context;
    struct mychron_fetch *fetch = transfer->fetch;
    if (transfer->is_first)
        drafts_sweep(transfer->folder);
    if (!fetch->recording.copy.path)
        return;
    if (!copy_check(&fetch->recording.copy, NULL))
        recording_forget_copy(&fetch->recording);
    fetch->was_there = recording_is_verified(&fetch->recording);
    transfer->verdict = fetch->was_there ? COPY_KEPT : COPY_PENDING;
}

/* A logger that resumes wrongly could give the same wrong bytes twice. */
static bool repeats_earlier_read(struct transfer *transfer, const char *sha256)
{
    bool repeats = strcmp(sha256, transfer->earlier_sha256) == 0 &&
                   !(transfer->is_resumed && transfer->earlier_was_resumed);
    text_copy(transfer->earlier_sha256, sizeof transfer->earlier_sha256, sha256);
    transfer->earlier_was_resumed = transfer->is_resumed;
    return repeats;
}

static void judge_draft(void *context)
{
    struct transfer *transfer = context;
    struct recording *recording = &transfer->fetch->recording;
    enum xrk_condition condition = XRK_CUT_SHORT;
    char sha256[SHA256_TEXT_SIZE];
    draft_sha256(transfer->draft, sha256);
    size_t summed_size = 0;
    /* One that inflates past the limit cannot be checked, but can still be copied faithfully. */
    if (recording->size > 0 &&
        !recording_file_check(&condition, &summed_size, draft_path(transfer->draft), NULL))
        condition = XRK_WHOLE;
    const bool is_proven = summed_size > 0 && summed_size == recording->size;
    if (!is_proven && !repeats_earlier_read(transfer, sha256))
        return;

    transfer->verdict = COPY_KEPT;
    if (recording->copy.path && strcmp(recording->copy.sha256, sha256) == 0) {
        recording->state = recording_state_of(condition);
        return;
    }
    recording_forget_copy(recording);
    recording->state = recording_state_of(condition);
    if (!recording_publish(recording, transfer->draft, &transfer->fetch->problem)) {
        recording_forget_copy(recording);
        transfer->verdict = COPY_FAILED;
    }
    transfer->draft = NULL;
}

static void keep(struct transfer *transfer)
{
    struct mychron_fetch *fetch = transfer->fetch;
    if (!kart_shelf_save(&transfer->mychron->shelf, &fetch->recording, &fetch->problem)) {
        recording_forget_copy(&fetch->recording);
        end(transfer, TRANSFER_HOPELESS);
    } else if (fetch->recording.state == RECORDING_DAMAGED) {
        fail(transfer, TRANSFER_OVER,
             "it is damaged on the logger (wrong checksum); the copy is kept, but not verified");
    } else {
        fetch->problem = (struct error){""};
        end(transfer, TRANSFER_OVER);
    }
}

static void read_on(void *context);

static void on_job_done(void *context)
{
    struct transfer *transfer = context;
    transfer->job = NULL;
    if (transfer->verdict == COPY_KEPT) {
        keep(transfer);
    } else if (transfer->verdict == COPY_FAILED) {
        end(transfer, TRANSFER_HOPELESS);
    } else if (transfer->is_cancelled) {
        fail(transfer, TRANSFER_HOPELESS, "cancelled");
    } else if (transfer->reads == READ_LIMIT) {
        fail_as_unreadable(transfer, TRANSFER_OVER,
                           "it fails its checksum, and each read differs; restart the logger");
    } else {
        discard_draft(transfer);
        transfer->furthest_bytes = transfer->setbacks = 0;
        read_on(transfer);
    }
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

static void on_read(void *context, enum mychron_outcome outcome)
{
    struct transfer *transfer = context;
    struct mychron *mychron = transfer->mychron;
    const char *reason = mychron_outcome_text(outcome);
    const bool was_slow = outcome == MYCHRON_STALLED || outcome == MYCHRON_NO_REPLY;
    transfer->setbacks += was_slow ? SETBACK_LIMIT / 2 : 1;
    if (outcome == MYCHRON_OK) {
        transfer->reads++;
        transfer->job = job_start(mychron->hub->loop, judge_draft, on_job_done, transfer);
    } else if (outcome == MYCHRON_NOT_THERE) {
        fail_as_unreadable(transfer, TRANSFER_OVER, reason);
    } else if (outcome == MYCHRON_WRONG_LENGTH) {
        fail_as_unreadable(transfer, TRANSFER_OVER,
                           "its size is not the one in the list; is the logger still recording?");
    } else if (transfer->setbacks < SETBACK_LIMIT) {
        /* Hanging up may be how this logger refuses to resume. */
        if (transfer->setbacks > 2 && transfer->held_bytes == transfer->asked_at)
            discard_draft(transfer);
        alarm_set(&mychron->timer, outcome == MYCHRON_TOO_BUSY ? BUSY_PAUSE_US : 0);
    } else if (outcome == MYCHRON_TOO_BUSY) {
        fail(transfer, TRANSFER_HOPELESS, reason);
    } else {
        fail_as_unreadable(transfer, was_slow ? TRANSFER_SILENT : TRANSFER_OVER, reason);
    }
}

static void ask_for_data(struct transfer *transfer)
{
    struct mychron *mychron = transfer->mychron;
    const struct recording *recording = &transfer->fetch->recording;
    const struct kart_entry *entry = kart_shelf_named(&mychron->shelf, recording->name);
    const uint32_t serial = mychron->shelf.serial;
    if (!entry || recording_compare(&entry->recording, recording) != 0 ||
        (serial && recording->serial && serial != recording->serial)) {
        fail(transfer, TRANSFER_OVER, "it has changed on the logger, or is gone; download again");
    } else if (recording->size > XRK_SIZE_LIMIT) {
        struct error why;
        error_set(&why, "it is larger than the limit of %zu MB", XRK_SIZE_LIMIT / 1000000);
        fail_as_unreadable(transfer, TRANSFER_OVER, why.text);
    } else if (!transfer->draft && !open_draft(transfer)) {
        end(transfer, TRANSFER_HOPELESS);
    } else {
        const struct mychron_errand errand = {
            .request = {.command = MYCHRON_READ,
                        .name = recording->name,
                        .shortest = recording->size,
                        .longest = recording->size,
                        .resume_at = transfer->held_bytes},
            .data = on_data,
            .done = on_read,
            .context = transfer,
        };
        transfer->asked_at = transfer->held_bytes;
        transfer->progressed(transfer->context);
        mychron_line_ask(&mychron->line, &errand);
    }
}

static void on_listed_again(struct mychron *mychron, bool ok)
{
    if (!ok)
        fail(mychron->transfer, TRANSFER_HOPELESS, mychron->line.problem.text);
    else if (mychron_list_is_current(mychron))
        ask_for_data(mychron->transfer);
    else
        on_read(mychron->transfer, MYCHRON_LOST);
}

static void read_on(void *context)
{
    struct transfer *transfer = context;
    if (mychron_list_is_current(transfer->mychron))
        ask_for_data(transfer);
    else
        mychron_read_list(transfer->mychron, on_listed_again);
}

void transfer_start(struct transfer *transfer)
{
    struct mychron *mychron = transfer->mychron;
    mychron->transfer = transfer;
    alarm_init(&mychron->timer, mychron->hub->loop, read_on, transfer);
    transfer->job = job_start(mychron->hub->loop, check_old_copy, on_job_done, transfer);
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

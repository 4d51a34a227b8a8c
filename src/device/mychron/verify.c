/* A transfer's work on the disk: whether a copy is sound, and whether what came is the file. */
#include "src/base/alloc.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/device/mychron/transfer.h"
#include "src/store/recording_file.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    LARGEST_CHECKED_BYTES = 8000000 /* a larger run is checked when it is opened */
};

/* Returns whether a right Adler-32 covers every byte. */
static bool examine(const char *path, uint64_t size, enum xrk_condition *condition)
{
    size_t summed_size = 0;
    *condition = XRK_CUT_SHORT;
    /* One that inflates past the limit cannot be checked, but can still be copied faithfully. */
    if (size > 0 && !recording_file_check(condition, &summed_size, path, NULL))
        *condition = XRK_WHOLE;
    return summed_size > 0 && summed_size == size;
}

/* The list is a stored summary, so a recording that was cut short may have grown behind its row. */
void transfer_check_copy(void *context)
{
    struct transfer *transfer = context;
    struct recording *recording = &transfer->fetch->recording;
    const struct copy *copy = &recording->copy;
    struct reading stored = {.is_plausible = true};
    enum xrk_condition condition;
    if (transfer->is_first)
        drafts_sweep(transfer->folder);
    if (copy->path && !copy_check(copy, NULL))
        recording_forget_copy(recording);
    if (!copy->path)
        return;
    text_copy(stored.sha256, sizeof stored.sha256, copy->sha256);
    readings_add(&transfer->readings, &stored);
    if (transfer->proves)
        transfer->wants_end = examine(copy->path, copy->size, &condition);
    else if (recording->state == RECORDING_WHOLE)
        transfer->verdict = COPY_STANDS;
    else
        transfer->wants_end = recording->state == RECORDING_CUT_SHORT;
}

void transfer_compare_end(void *context)
{
    struct transfer *transfer = context;
    const struct copy *copy = &transfer->fetch->recording.copy;
    const struct buffer *end = &transfer->end_bytes;
    uint8_t *stored = malloc(end->size);
    int fd = open(copy->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (stored && fd >= 0 && transfer->length == copy->size &&
        pread(fd, stored, end->size, (off_t)(copy->size - end->size)) == (ssize_t)end->size &&
        memcmp(stored, end->bytes, end->size) == 0)
        transfer->verdict = COPY_STANDS;
    close_quietly(&fd);
    free(stored);
    transfer->wants_end = false;
}

/* The logger's summary may owe its best lap to a false trigger. */
static void check_summary(struct recording *recording)
{
    struct kart_run *run = xcalloc(1, sizeof *run);
    char sha256[SHA256_TEXT_SIZE];
    if (recording->copy.size <= LARGEST_CHECKED_BYTES &&
        run_open(run, sha256, NULL, recording->copy.path, NULL))
        recording->check = run_check_of(run);
    kart_run_free(run);
    free(run);
}

static void publish(struct transfer *transfer, enum xrk_condition condition)
{
    struct recording *recording = &transfer->fetch->recording;
    transfer->replaced_id = recording_is_verified(recording) ? recording->id : 0;
    recording_forget_copy(recording);
    recording->state = recording_state_of(condition);
    transfer->verdict = COPY_MADE;
    if (!recording_publish(recording, transfer->draft, &transfer->fetch->problem)) {
        recording_forget_copy(recording);
        transfer->verdict = COPY_FAILED;
    } else {
        check_summary(recording);
    }
    transfer->draft = NULL;
}

void transfer_judge_draft(void *context)
{
    struct transfer *transfer = context;
    struct recording *recording = &transfer->fetch->recording;
    /* A logger that resumes wrongly could give the same wrong bytes twice. */
    struct reading reading = {.is_plausible = !transfer->is_resumed};
    enum xrk_condition condition;
    draft_sha256(transfer->draft, reading.sha256);
    transfer->wants_end = false;
    const enum readings_verdict verdict =
        examine(draft_path(transfer->draft), transfer->held_bytes, &condition)
            ? READINGS_PROVEN
            : readings_add(&transfer->readings, &reading);
    if (verdict != READINGS_PROVEN) {
        transfer->verdict = verdict == READINGS_OPEN ? COPY_PENDING : COPY_UNSETTLED;
    } else if (recording->copy.path && strcmp(recording->copy.sha256, reading.sha256) == 0) {
        transfer->verdict = recording_is_verified(recording) ? COPY_STANDS : COPY_MADE;
        recording->state = recording_state_of(condition);
    } else {
        publish(transfer, condition);
    }
}

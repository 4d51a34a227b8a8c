#include "src/device/mychron/download.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mychron/listing.h"
#include "src/device/mychron/transfer.h"

#include <string.h>

enum {
    SILENCE_LIMIT = 2 /* recordings in a row */
};

struct download {
    struct mychron *mychron;
    char **names;
    size_t name_count;
    bool is_unasked, is_cancelled;
    void (*proved)(struct mychron *mychron, bool is_cancelled); /* if it is for an erase */
    bool lacks_rows;     /* all that is new was asked for, and part of the list made no sense */
    bool takes_the_rest; /* all that is new was asked for while it was under way */
    char *folder;

    size_t fetch_capacity, next;
    uint64_t done_bytes, total_bytes; /* were each recording read once */
    char subject[RECORDING_TEXT_SIZE + 32];
    unsigned silences;
    struct transfer transfer;
};

void mychron_forget_fetches(struct mychron *mychron)
{
    struct mychron_results *results = &mychron->results;
    for (size_t i = 0; i < results->fetch_count; i++)
        free(results->fetches[i].recording.copy.path);
    free(results->fetches);
    results->fetches = NULL;
    results->fetch_count = 0;
}

static void release(struct download *download)
{
    download->mychron->download = NULL;
    download->mychron->transfer = NULL;
    for (size_t i = 0; i < download->name_count; i++)
        free(download->names[i]);
    free(download->names);
    free(download->folder);
    free(download);
}

static void conclude(struct download *download)
{
    struct mychron *mychron = download->mychron;
    const struct mychron_results *results = &mychron->results;
    const struct mychron_fetch *first_failure = NULL;
    const bool lacks_rows = download->lacks_rows;
    size_t fetched = 0, failed = 0, cut_short = 0, changed = 0;
    for (size_t i = 0; i < results->fetch_count; i++) {
        const struct mychron_fetch *fetch = &results->fetches[i];
        if (*fetch->problem.text && failed++ == 0)
            first_failure = fetch;
        if (*fetch->problem.text || fetch->was_there)
            continue;
        fetched++;
        changed += fetch->has_changed;
        cut_short += fetch->recording.state == RECORDING_CUT_SHORT;
    }
    char text[ERROR_SIZE] = "Nothing new to download";
    if (fetched > 0 || failed > 0 || lacks_rows)
        text_format(text, sizeof text, "Downloaded %zu recording%s", fetched, plural(fetched));
    if (cut_short > 0)
        text_append(text, sizeof text, ", %zu cut short by the logger", cut_short);
    if (changed > 0)
        text_append(text, sizeof text, ", %zu changed and kept beside the earlier copy", changed);
    if (lacks_rows)
        text_append(text, sizeof text,
                    "; part of the list cannot be read, so the logger may hold more");
    if (first_failure && download->is_cancelled)
        text_append(text, sizeof text, "; %zu cancelled", failed);
    else if (first_failure)
        text_append(text, sizeof text, "; %zu failed. %s: %s", failed,
                    first_failure->recording.name, first_failure->problem.text);
    const bool goes_on = download->takes_the_rest && !download->is_cancelled && failed == 0;
    release(download);
    mychron_end(mychron, failed == 0 && !lacks_rows, "%s", text);
    if (goes_on)
        mychron_download(mychron->device, NULL, 0, NULL);
}

static void hand_over_proofs(struct download *download)
{
    struct mychron *mychron = download->mychron;
    void (*proved)(struct mychron *, bool) = download->proved;
    const bool is_cancelled = download->is_cancelled;
    release(download);
    mychron->task.progress = (struct progress){0};
    proved(mychron, is_cancelled);
}

static void on_progress(void *context)
{
    const struct download *download = context;
    const struct transfer *transfer = &download->transfer;
    struct progress *progress = &download->mychron->task.progress;
    const uint64_t again_bytes = (uint64_t)transfer->reads * transfer->length;
    text_format(progress->subject, sizeof progress->subject, "%s%s%s",
                transfer->proves ? "checking " : "", download->subject,
                transfer->reads > 0 ? " again" : "");
    progress->total_bytes =
        download->total_bytes + again_bytes + transfer->length - transfer->fetch->recording.size;
    task_set_done_bytes(&download->mychron->task,
                        download->done_bytes + again_bytes + transfer->held_bytes);
}

static void on_ended(void *context, enum transfer_end end);

static void fetch_next(struct download *download)
{
    struct mychron *mychron = download->mychron;
    const struct mychron_results *results = &mychron->results;
    /* A name that the logger does not have has failed already. */
    while (download->next < results->fetch_count && *results->fetches[download->next].problem.text)
        download->next++;
    if (download->next == results->fetch_count) {
        (download->proved ? hand_over_proofs : conclude)(download);
        return;
    }
    struct mychron_fetch *fetch = &results->fetches[download->next++];
    text_copy(download->subject, sizeof download->subject, fetch->recording.name);
    if (results->fetch_count > 1)
        text_append(download->subject, sizeof download->subject, " (%zu of %zu)", download->next,
                    results->fetch_count);
    download->transfer = (struct transfer){.mychron = mychron,
                                           .fetch = fetch,
                                           .folder = download->folder,
                                           .is_first = !mychron->transfer,
                                           .proves = download->proved != NULL,
                                           .progressed = on_progress,
                                           .ended = on_ended,
                                           .context = download};
    transfer_start(&download->transfer);
}

static void on_ended(void *context, enum transfer_end end)
{
    struct download *download = context;
    const struct mychron_results *results = &download->mychron->results;
    const struct transfer *transfer = &download->transfer;
    const uint64_t read_bytes = (uint64_t)transfer->reads * transfer->length;
    download->done_bytes += read_bytes;
    download->total_bytes += read_bytes - transfer->fetch->recording.size;
    download->silences = end == TRANSFER_SILENT ? download->silences + 1 : 0;
    if (end == TRANSFER_HOPELESS || download->silences == SILENCE_LIMIT || download->is_cancelled)
        for (size_t i = download->next; i < results->fetch_count; i++)
            if (!*results->fetches[i].problem.text)
                error_set(&results->fetches[i].problem, "not tried; download again");
    fetch_next(download);
}

static struct mychron_fetch *add_fetch(struct download *download, const struct recording *recording)
{
    struct mychron_results *results = &download->mychron->results;
    results->fetches = xgrow(results->fetches, &download->fetch_capacity, results->fetch_count + 1,
                             sizeof *results->fetches);
    results->fetches[results->fetch_count] =
        (struct mychron_fetch){.recording = recording_duplicate(recording)};
    download->total_bytes += recording->size;
    return &results->fetches[results->fetch_count++];
}

static void choose_named(struct download *download)
{
    const struct kart_catalog *catalog = &download->mychron->catalog;
    bool *is_chosen = xcalloc(catalog->entries.count + 1, sizeof *is_chosen);
    for (size_t i = 0; i < download->name_count; i++) {
        const char *name = download->names[i];
        const struct kart_entry *entry = kart_catalog_named(catalog, name);
        if (!entry) {
            struct recording missing = {.laps = -1, .top_speed_kmh = NAN};
            text_clean(missing.name, sizeof missing.name, name, strlen(name));
            error_set(&add_fetch(download, &missing)->problem,
                      "the logger has no such recording; see its list");
        } else if (!is_chosen[entry - catalog->entries.items]) {
            is_chosen[entry - catalog->entries.items] = true;
            add_fetch(download, &entry->recording);
        }
    }
    free(is_chosen);
}

/* The logger lists the newest first, which is the one that is wanted. What has failed before comes
 * last, so that it holds nothing up, and with it what was cut short and may have grown. */
static void choose_new(struct download *download)
{
    const struct kart_catalog *catalog = &download->mychron->catalog;
    download->lacks_rows =
        catalog->entries.skipped_count > 0 || catalog->shape == MYCHRON_LIST_BROKEN;
    for (int round = 0; round < (download->is_unasked ? 1 : 2); round++) {
        for (size_t i = 0; i < catalog->entries.listed_count; i++) {
            const struct recording *recording = &catalog->entries.listed[i]->recording;
            bool is_new = recording->state == RECORDING_NEW;
            if (round == 0 ? is_new : !is_new && recording->state != RECORDING_WHOLE)
                add_fetch(download, recording);
        }
    }
}

static void on_listed(struct mychron *mychron, bool ok)
{
    struct download *download = mychron->download;
    if (!ok) {
        release(download);
        mychron_end(mychron, false, "Nothing was downloaded: %s", mychron->client.problem.text);
        return;
    }
    if (download->name_count > 0)
        choose_named(download);
    else
        choose_new(download);
    progress_start(&mychron->task.progress, "", download->total_bytes, monotonic_us());
    fetch_next(download);
}

void mychron_stop_fetching(struct mychron *mychron, bool at_once)
{
    mychron->download->is_cancelled = true;
    if (mychron->transfer) {
        transfer_cancel(mychron->transfer, at_once);
        return;
    }
    mychron_abandon(mychron);
    release(mychron->download);
    mychron_end(mychron, false, "The download was cancelled");
}

static struct download *new_download(struct mychron *mychron, size_t name_count)
{
    struct download *download = xcalloc(1, sizeof *download);
    mychron_forget_fetches(mychron);
    download->mychron = mychron;
    download->folder = store_path(mychron->app->store, RECORDINGS_FOLDER);
    download->names = xcalloc(name_count + 1, sizeof *download->names);
    mychron->download = download;
    return download;
}

bool mychron_download(struct device *device, const char *const *names, size_t count,
                      struct error *error)
{
    struct download *download = ((struct mychron *)device->state)->download;
    if (download && download->name_count > 0 && count == 0 && !download->is_cancelled) {
        download->takes_the_rest = true;
        return true;
    }
    if (!mychron_begin(device->state, MYCHRON_DOWNLOADING, mychron_stop_fetching, error))
        return false;
    download = new_download(device->state, count);
    for (; download->name_count < count; download->name_count++)
        download->names[download->name_count] = xstrdup(names[download->name_count]);
    mychron_read_list(device->state, on_listed);
    return true;
}

void mychron_download_unasked(struct mychron *mychron)
{
    if (!mychron_begin(mychron, MYCHRON_DOWNLOADING, mychron_stop_fetching, NULL))
        return;
    new_download(mychron, 0)->is_unasked = true;
    on_listed(mychron, true);
}

void mychron_prove(struct mychron *mychron, const struct erase_plan *plan,
                   void (*done)(struct mychron *mychron, bool is_cancelled))
{
    struct download *download = new_download(mychron, plan->list.count);
    download->proved = done;
    for (; download->name_count < plan->list.count; download->name_count++)
        download->names[download->name_count] =
            xstrdup(plan->list.records[download->name_count].place);
    on_listed(mychron, true);
}

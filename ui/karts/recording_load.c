/* Reading a recording in the background, and how long each stays in memory. */
#include "ui/karts/recording_view.h"

#include "src/store/recording_file.h"
#include "ui/karts/recording.h"

static void free_opened(struct opened_recording *opened)
{
    if (!opened)
        return;
    for (size_t i = 0; i < opened->run.recording.channel_count; i++)
        xrk_channel_free(&opened->channels[i].outline);
    free(opened->channels);
    kart_run_free(&opened->run);
    free(opened->path);
    free(opened->name);
    free(opened);
}

enum rank {
    RANK_SPEED,
    RANK_RPM,
    RANK_ENGINE_TEMPERATURE,
    RANK_CHANGING,
    RANK_DULL,
    RANK_COUNT
};

static enum rank rank_of(const struct kart_laps *laps, const struct listed_channel *channel)
{
    if (channel->logged == laps->speed)
        return RANK_SPEED;
    if (channel->logged == laps->signals.logged[SIGNAL_RPM])
        return RANK_RPM;
    for (size_t i = 0; i < laps->signals.temperature_count; i++)
        if (channel->logged == laps->signals.logged[SIGNAL_TEMPERATURES + i])
            return RANK_ENGINE_TEMPERATURE;
    return channel->samples->role != XRK_ROLE_BOOKKEEPING && channel->range.min < channel->range.max
               ? RANK_CHANGING
               : RANK_DULL;
}

static void list_channels(struct opened_recording *opened)
{
    const size_t count = opened->run.recording.channel_count;
    struct listed_channel *unsorted = xcalloc(count, sizeof *unsorted);
    const struct kart_signals *signals = &opened->run.laps.signals;
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        struct listed_channel *channel = &unsorted[i];
        channel->samples = channel->logged = &opened->run.recording.channels[i];
        channel->range = kart_whole_range(channel->logged);
        for (enum kart_signal signal = SIGNAL_GPS_SPEED; signal <= SIGNAL_LONGITUDE; signal++)
            if (channel->logged == signals->logged[signal] && kart_signal(signals, signal))
                channel->samples = kart_signal(signals, signal);
        channel->pinned = rank_of(&opened->run.laps, channel) <= RANK_RPM ||
                          channel->logged == signals->logged[SIGNAL_TEMPERATURES];
        /* Without the memory for an outline, plots are only slower. */
        if (channel->samples->count > PLOTTED_SAMPLE_LIMIT)
            kart_outline(&channel->outline, channel->samples);
    }
    opened->channels = xcalloc(count, sizeof *opened->channels);
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < count; i++)
            if (rank_of(&opened->run.laps, &unsorted[i]) == rank)
                opened->channels[listed++] = unsorted[i];
    free(unsorted);
}

static struct opened_recording *new_opened(const char *path, const char *name)
{
    struct opened_recording *opened = xcalloc(1, sizeof *opened);
    opened->path = xstrdup(path);
    opened->name = xstrdup(name);
    return opened;
}

static bool read_file(struct opened_recording *opened, struct store *store)
{
    if (!run_open(&opened->run, opened->sha256, store, opened->path, &opened->problem))
        return false;
    kart_add_warnings(&opened->warnings, &opened->run.recording);
    list_channels(opened);
    opened->has_gearing = kart_gearing(&opened->gearing, &opened->run);
    opened->latitude = kart_signal(&opened->run.laps.signals, SIGNAL_LATITUDE);
    opened->longitude = kart_signal(&opened->run.laps.signals, SIGNAL_LONGITUDE);
    return true;
}

/* It has no lap if the file is gone, or the lap may no longer be a reference. */
static struct chosen_lap restore_reference(struct store *store)
{
    struct reference_lap stored;
    struct chosen_lap reference = {0};
    if (!store || !reference_lap_load(store, &stored, NULL) || !*stored.path)
        return reference;
    reference.opened = new_opened(stored.path, stored.name);
    read_file(reference.opened, store);
    const struct kart_laps *laps = &reference.opened->run.laps;
    for (size_t i = 0; i < laps->count; i++)
        if (laps->items[i].lap->start_ms <= stored.time_ms)
            reference.lap = laps->items[i].standing < LAP_IS_CUT ? laps->items[i].lap : NULL;
    return reference;
}

static void load(void *context)
{
    struct recording_viewer *viewer = context;
    struct opened_recording *opened = viewer->loading;
    if (read_file(opened, viewer->load_store) && viewer->load_store && viewer->stored) {
        const struct run_check check = run_check_of(&opened->run);
        run_save_check(viewer->load_store, opened->sha256, &check, NULL);
    }
    if (opened->reads_reference)
        viewer->restored = restore_reference(viewer->load_store);
    store_close(viewer->load_store);
}

static void show(struct recording_viewer *viewer, struct opened_recording *opened)
{
    const struct kart_laps *laps = &opened->run.laps;
    viewer->shown = opened;
    viewer->page = RECORDING_PAGE_LAPS;
    viewer->lap_table = (struct table){.cursor = laps->best ? laps->best - laps->items : 0};
    viewer->channel_table = viewer->detail_table = viewer->corner_table = (struct table){0};
    viewer->by_time_s = viewer->by_distance_m = (struct zoom){0};
    viewer->whole = false;
    recording_view_select(viewer);
}

static void start_loading(struct recording_viewer *viewer);

/* The same file, read again. */
static void replace_shown(struct recording_viewer *viewer, struct opened_recording *opened)
{
    struct opened_recording *old = viewer->shown;
    for (size_t i = 0;
         i < opened->run.recording.channel_count && i < old->run.recording.channel_count; i++)
        opened->channels[i].pinned = old->channels[i].pinned;
    if (old != viewer->kept.opened)
        free_opened(old);
    viewer->shown = opened;
    if (viewer->lap_table.cursor >= opened->run.laps.count)
        viewer->lap_table = (struct table){0};
    if (viewer->channel_table.cursor >= opened->run.recording.channel_count)
        viewer->channel_table = (struct table){0};
    recording_view_select(viewer);
}

static void take_restored(struct recording_viewer *viewer)
{
    struct chosen_lap restored = viewer->restored;
    viewer->restored = (struct chosen_lap){0};
    if (restored.opened && !restored.lap) {
        app_notice(viewer->app, NOTICE_INFO, "The reference lap of %s cannot be used now.",
                   restored.opened->name);
        free_opened(restored.opened);
        restored.opened = NULL;
    }
    recording_view_keep(viewer, restored);
    if (viewer->shown)
        recording_view_select(viewer);
}

/* The user may have left it, or gone on to another, in the meantime. */
static void on_loaded(void *context)
{
    struct recording_viewer *viewer = context;
    struct opened_recording *opened = viewer->loading;
    viewer->loading = NULL;
    viewer->load_job = NULL;
    if (opened->reads_reference)
        take_restored(viewer);
    if (!viewer->is_open || viewer->wanted)
        free_opened(opened);
    else if (viewer->shown)
        replace_shown(viewer, opened);
    else
        show(viewer, opened);
    start_loading(viewer);
    viewer->app->changed |= TOPIC_KARTS;
    if (viewer->stored)
        viewer->stored(viewer->context);
}

static void start_loading(struct recording_viewer *viewer)
{
    if (viewer->load_job || !viewer->wanted)
        return;
    viewer->loading = viewer->wanted;
    viewer->wanted = NULL;
    viewer->loading->reads_reference = !viewer->has_read_reference;
    viewer->has_read_reference = true;
    viewer->load_store = store_open_beside(viewer->app->store, NULL);
    viewer->load_job = job_start(viewer->app->loop, load, on_loaded, viewer);
}

void recording_viewer_open(struct recording_viewer *viewer, const char *path, const char *name)
{
    recording_view_close(viewer);
    viewer->is_open = true;
    viewer->wanted = new_opened(path, name);
    start_loading(viewer);
}

void recording_view_reload(struct recording_viewer *viewer)
{
    free_opened(viewer->wanted);
    viewer->wanted = new_opened(viewer->shown->path, viewer->shown->name);
    viewer->has_read_reference = !viewer->kept.lap;
    start_loading(viewer);
}

void recording_view_close(struct recording_viewer *viewer)
{
    kart_overlay_free(&viewer->overlay);
    free(viewer->reference_corners);
    viewer->reference_corners = NULL;
    viewer->has_overlay = viewer->is_open = false;
    viewer->reference = (struct chosen_lap){0};
    if (viewer->shown != viewer->kept.opened)
        free_opened(viewer->shown);
    free_opened(viewer->wanted);
    viewer->shown = viewer->wanted = NULL;
}

void recording_view_keep(struct recording_viewer *viewer, struct chosen_lap reference)
{
    if (viewer->kept.opened != viewer->shown)
        free_opened(viewer->kept.opened);
    viewer->kept = reference;
}

void recording_view_unload(struct recording_viewer *viewer)
{
    job_join(viewer->load_job);
    free_opened(viewer->loading);
    free_opened(viewer->restored.opened);
    recording_view_close(viewer);
    free_opened(viewer->kept.opened);
}

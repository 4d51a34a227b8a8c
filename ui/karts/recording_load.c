/* Reading a recording in the background, and how long each stays in memory. */
#include "ui/karts/recording_view.h"

#include "src/store/recording_file.h"
#include "ui/karts/recording.h"

static void free_opened(struct opened_recording *opened)
{
    if (!opened)
        return;
    for (size_t i = 0; i < opened->recording.channel_count; i++)
        xrk_channel_free(&opened->channels[i].outline);
    free(opened->channels);
    kart_laps_free(&opened->laps);
    xrk_recording_free(&opened->recording);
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
    if (channel->samples == laps->speed)
        return RANK_SPEED;
    if (channel->samples == laps->rpm)
        return RANK_RPM;
    for (size_t i = 0; i < laps->temperature_count; i++)
        if (channel->samples == laps->temperatures[i])
            return RANK_ENGINE_TEMPERATURE;
    return channel->samples->role != XRK_ROLE_BOOKKEEPING && channel->range.min < channel->range.max
               ? RANK_CHANGING
               : RANK_DULL;
}

static void list_channels(struct opened_recording *opened)
{
    const size_t count = opened->recording.channel_count;
    struct listed_channel *unsorted = xcalloc(count, sizeof *unsorted);
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        struct listed_channel *channel = &unsorted[i];
        channel->samples = &opened->recording.channels[i];
        channel->range = kart_whole_range(channel->samples);
        channel->pinned = rank_of(&opened->laps, channel) <= RANK_RPM ||
                          channel->samples == opened->laps.temperatures[0];
        /* Without the memory for an outline, plots are only slower. */
        if (channel->samples->count > PLOTTED_SAMPLE_LIMIT)
            kart_outline(&channel->outline, channel->samples);
    }
    opened->channels = xcalloc(count, sizeof *opened->channels);
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < count; i++)
            if (rank_of(&opened->laps, &unsorted[i]) == rank)
                opened->channels[listed++] = unsorted[i];
    free(unsorted);
}

static void load(void *context)
{
    const struct recording_viewer *viewer = context;
    struct opened_recording *opened = viewer->loading;
    if (!recording_load(&opened->recording, opened->path, &opened->problem))
        return;
    kart_laps_init(&opened->laps, &opened->recording);
    kart_add_warnings(&opened->warnings, &opened->recording);
    list_channels(opened);
    opened->latitude = kart_channel_for(&opened->recording, XRK_ROLE_LATITUDE);
    opened->longitude = kart_channel_for(&opened->recording, XRK_ROLE_LONGITUDE);
}

static void show(struct recording_viewer *viewer, struct opened_recording *opened)
{
    const struct kart_laps *laps = &opened->laps;
    viewer->shown = opened;
    viewer->page = RECORDING_PAGE_LAPS;
    viewer->lap_table = (struct table){.cursor = laps->best ? laps->best - laps->items : 0};
    viewer->channel_table = viewer->detail_table = (struct table){0};
    viewer->by_time_s = viewer->by_distance_m = (struct zoom){0};
    viewer->whole = false;
    recording_view_select(viewer);
}

static void start_loading(struct recording_viewer *viewer);

/* The user may have left it, or gone on to another, in the meantime. */
static void on_loaded(void *context)
{
    struct recording_viewer *viewer = context;
    struct opened_recording *opened = viewer->loading;
    viewer->loading = NULL;
    viewer->load_job = NULL;
    if (viewer->is_open && !viewer->wanted)
        show(viewer, opened);
    else
        free_opened(opened);
    start_loading(viewer);
    viewer->app->changed |= viewer->topic;
}

static void start_loading(struct recording_viewer *viewer)
{
    if (viewer->load_job || !viewer->wanted)
        return;
    viewer->loading = viewer->wanted;
    viewer->wanted = NULL;
    viewer->load_job = job_start(viewer->app->loop, load, on_loaded, viewer);
}

void recording_viewer_open(struct recording_viewer *viewer, const char *path, const char *name)
{
    recording_view_close(viewer);
    viewer->is_open = true;
    viewer->wanted = xcalloc(1, sizeof *viewer->wanted);
    viewer->wanted->path = xstrdup(path);
    viewer->wanted->name = xstrdup(name);
    start_loading(viewer);
}

void recording_view_close(struct recording_viewer *viewer)
{
    kart_overlay_free(&viewer->overlay);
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
    recording_view_close(viewer);
    free_opened(viewer->kept.opened);
}

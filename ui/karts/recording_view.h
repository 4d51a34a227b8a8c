/* The state of the viewer of recordings, shared by its files. */
#ifndef UI_KARTS_RECORDING_VIEW_H
#define UI_KARTS_RECORDING_VIEW_H

#include "src/export/kart/recording.h"
#include "src/kart/overlay.h"
#include "src/kart/report.h"
#include "src/link/job.h"
#include "ui/shell.h"
#include "ui/widgets/export.h"
#include "ui/widgets/table.h"
#include "ui/widgets/zoom.h"

enum {
    /* With more samples than this in sight, a plot is drawn from the channel's outline. */
    PLOTTED_SAMPLE_LIMIT = 100000
};

enum recording_page {
    RECORDING_PAGE_LAPS,
    RECORDING_PAGE_COMPARE,
    RECORDING_PAGE_PLOT,
    RECORDING_PAGE_MAP,
    RECORDING_PAGE_CHANNELS,
    RECORDING_PAGE_DETAILS,
    RECORDING_PAGE_COUNT
};

struct listed_channel {
    const struct xrk_channel *samples;
    struct xrk_channel outline; /* empty unless the channel is long */
    struct kart_range range;
    bool pinned; /* plotted as well as the selected channel */
};

/* A file, and all that a job works out from it. */
struct opened_recording {
    char *path, *name;
    struct error problem; /* if it could not be read */
    struct xrk_recording recording;
    struct kart_laps laps;
    struct kart_lines warnings;
    struct listed_channel *channels; /* as many as the recording has, the most telling first */
    const struct xrk_channel *latitude, *longitude; /* NULL without GPS */
};

struct chosen_lap {
    struct opened_recording *opened;
    const struct xrk_lap *lap; /* NULL if there is none */
};

struct recording_viewer {
    struct shell *shell;
    struct app *app;
    unsigned topic;

    /* A recording is wanted, then loading, then shown. */
    bool is_open;
    struct opened_recording *wanted, *loading, *shown;
    struct job *load_job;

    enum recording_page page;
    struct table lap_table, channel_table; /* their cursors select on every page */
    struct table detail_table;
    struct chosen_lap kept;      /* the user's reference, which keeps its recording in memory */
    struct chosen_lap reference; /* that, or else the best of the other laps */
    bool has_overlay;
    struct kart_overlay overlay;

    bool whole;        /* the time axis spans the recording, not the lap */
    int32_t origin_ms; /* of that axis */
    struct zoom by_time_s, by_distance_m;
    int plot_columns;

    struct export_choice export;
    int export_rate_hz; /* of the last export; or 0 */
};

/* recording_load.c */
void recording_view_close(struct recording_viewer *viewer);
void recording_view_keep(struct recording_viewer *viewer, struct chosen_lap reference);
void recording_view_unload(struct recording_viewer *viewer);

/* recording_cursor.c. Call recording_view_select() when the lap or the reference has changed. */
const struct xrk_lap *recording_view_lap(const struct recording_viewer *viewer);
double recording_view_time_ms(const struct recording_viewer *viewer, double seconds);
void recording_view_select(struct recording_viewer *viewer);
bool recording_view_move_among_laps(struct recording_viewer *viewer, enum action action);
bool recording_view_move_cursor(struct recording_viewer *viewer, enum action action);
void recording_view_follow_distance(struct recording_viewer *viewer);
void recording_view_follow_time(struct recording_viewer *viewer);

/* recording_tables.c */
void recording_draw_laps(struct recording_viewer *viewer, struct area area);
void recording_draw_channels(void *state, struct area area);
void recording_draw_readout(struct recording_viewer *viewer, struct area area);
void recording_draw_details(void *state, struct area area);

/* recording_plots.c */
void recording_draw_by_time(struct recording_viewer *viewer, struct area area);
void recording_draw_by_distance(struct recording_viewer *viewer, struct area area);

/* recording_map.c */
void recording_draw_map(const struct recording_viewer *viewer, struct area area);

/* recording_pages.c */
extern const struct page *const recording_pages[RECORDING_PAGE_COUNT];
void recording_viewer_draw(void *state, struct area area);

/* recording_dialogs.c */
void recording_view_ask_units(void *state);

#endif

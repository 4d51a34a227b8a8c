/* The state of the viewer of recordings, shared by its files. */
#ifndef UI_KARTS_RECORDING_VIEW_H
#define UI_KARTS_RECORDING_VIEW_H

#include "src/export/kart/recording.h"
#include "src/kart/overlay.h"
#include "src/kart/report.h"
#include "src/link/job.h"
#include "src/store/runs.h"
#include "ui/shell.h"
#include "ui/widgets/export.h"
#include "ui/widgets/table.h"
#include "ui/widgets/zoom.h"

enum {
    /* With more samples than this in sight, a plot is drawn from the channel's outline. */
    PLOTTED_SAMPLE_LIMIT = 100000,
    LEAST_TOLD_MS = 5 /* lost or gained */
};

enum recording_page {
    RECORDING_PAGE_LAPS,
    RECORDING_PAGE_COMPARE,
    RECORDING_PAGE_PLOT,
    RECORDING_PAGE_MAP,
    RECORDING_PAGE_CORNERS,
    RECORDING_PAGE_GEARING,
    RECORDING_PAGE_GRIP,
    RECORDING_PAGE_CHANNELS,
    RECORDING_PAGE_DETAILS,
    RECORDING_PAGE_COUNT
};

struct listed_channel {
    const struct xrk_channel *logged;
    const struct xrk_channel *samples; /* those, less any poor GPS fixes */
    struct xrk_channel outline;        /* empty unless the channel is long */
    struct kart_range range;
    bool pinned; /* plotted as well as the selected channel */
};

/* A file, and all that a job works out from it. */
struct opened_recording {
    char *path, *name;
    bool reads_reference; /* its job does that too */
    struct error problem; /* if it could not be read */
    char sha256[SHA256_TEXT_SIZE];
    struct kart_run run;
    struct kart_gearing gearing;
    bool has_gearing;
    struct kart_lines warnings;
    struct listed_channel *channels; /* as many as the recording has, the most telling first */
    const struct xrk_channel *latitude, *longitude; /* the sound fixes; NULL without any */
};

struct chosen_lap {
    struct opened_recording *opened;
    const struct xrk_lap *lap; /* NULL if there is none */
};

struct recording_viewer {
    struct shell *shell;
    struct app *app;
    void (*stored)(void *context); /* NULL for a viewer that only previews */
    void *context;

    /* A recording is wanted, then loading, then shown. */
    bool is_open;
    bool has_read_reference; /* from the store */
    enum recording_page page;
    struct opened_recording *wanted, *loading, *shown;
    struct job *load_job;
    struct store *load_store;   /* the job's */
    struct chosen_lap restored; /* which the job does */

    struct table lap_table, channel_table; /* their cursors select on every page */
    struct table detail_table, corner_table;
    struct chosen_lap kept;      /* the user's reference, which keeps its recording in memory */
    struct chosen_lap reference; /* that, or else the best of the other laps */
    bool kept_is_elsewhere;      /* on another track, so it is not used */
    bool has_overlay;
    struct corner_figures *reference_corners; /* on the shown track; NULL if it has none */
    struct kart_overlay overlay;

    bool whole;        /* the time axis spans the recording, not the lap */
    int32_t origin_ms; /* of that axis */
    struct zoom by_time_s, by_distance_m;
    int plot_columns;
    int export_rate_hz; /* of the last export; or 0 */

    struct export_choice export;
};

/* recording_load.c */
void recording_view_close(struct recording_viewer *viewer);
void recording_view_keep(struct recording_viewer *viewer, struct chosen_lap reference);
/* Reads it again after an edit, staying on the page and the lap. */
void recording_view_reload(struct recording_viewer *viewer);
void recording_view_unload(struct recording_viewer *viewer);

/* recording_cursor.c. Call recording_view_select() when the lap or the reference has changed. */
const struct xrk_lap *recording_view_lap(const struct recording_viewer *viewer);
const struct kart_lap *recording_view_figures(const struct recording_viewer *viewer);
const struct corner_figures *recording_view_corners(const struct recording_viewer *viewer);
/* That where the lap lost most (1) or gained most (-1); TRACK_CORNER_LIMIT if there is none. */
size_t recording_view_telling_corner(const struct recording_viewer *viewer, int sign);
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

/* recording_corners.c */
extern const struct page recording_corners_page;
void recording_view_zoom_to_corner(struct recording_viewer *viewer, size_t corner);

/* recording_setup.c */
void recording_draw_gearing(void *state, struct area area);
void recording_draw_grip(void *state, struct area area);

/* recording_edits.c */
void recording_view_toggle_reference(void *state);
void recording_view_toggle_left_out(void *state);
void recording_view_ask_notes(void *state);
void recording_view_ask_corner_edit(void *state);

/* recording_pages.c */
extern const struct page *const recording_pages[RECORDING_PAGE_COUNT];
void recording_viewer_draw(void *state, struct area area);

/* recording_dialogs.c */
void recording_view_ask_units(void *state);

#endif

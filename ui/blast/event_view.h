/* One event on the screen: read in the background, then shown as figures, traces, spectrum and
 * compliance chart. */
#ifndef UI_BLAST_EVENT_VIEW_H
#define UI_BLAST_EVENT_VIEW_H

#include "src/blast/chart.h"
#include "src/live/app.h"
#include "src/store/copy.h"
#include "ui/area.h"
#include "ui/widgets/zoom.h"

enum event_page {
    EVENT_PAGE_SUMMARY,
    EVENT_PAGE_TRACES,
    EVENT_PAGE_SPECTRUM,
    EVENT_PAGE_COMPLIANCE,
    EVENT_PAGES
};

/* A stored event, or with id 0 any file. Without a path it is nothing. */
struct event_source {
    int64_t id;
    struct copy copy;
    struct event_marks marks;
};

struct event_source event_source_copy(const struct event_source *source);

/* Waits for the disk. */
bool event_source_load(const struct event_source *source, struct blast_study *study,
                       struct error *error);

struct event_view_loading;

/* Zero it, and set the app, the choices and the sites. */
struct event_view {
    struct app *app;
    const struct blast_choices *choices;
    const struct sites *sites;
    struct event_source source;
    struct event_view_loading *loading; /* may still be for an earlier source */
    struct error problem;

    bool is_loaded;
    struct blast_study study;
    struct blast_report report;
    struct blast_chart chart;

    enum event_page page;
    int bank;         /* whose traces and spectra are plotted */
    struct zoom time; /* in samples or intervals */
    struct zoom frequency;
    int plot_columns;
    int scrolled, scroll_limit; /* rows of the summary */
};

/* Does nothing if the view has that event already. An id of 0 empties it. */
void event_view_show_stored(struct event_view *event_view, int64_t id);
void event_view_show_file(struct event_view *event_view, const char *path);

/* After the choices have changed. */
void event_view_judge(struct event_view *event_view);

/* Follows a change of the event's flag or proof in the store. */
void event_view_read_marks(struct event_view *event_view);

/* Whether Up and Down choose the bank. */
bool event_view_plots_one_of_two_banks(const struct event_view *event_view);

void event_view_close(struct event_view *event_view);
bool event_view_move(struct event_view *event_view, enum action action);

/* event_pages.c */
void event_view_draw(struct event_view *event_view, struct area area);
void event_view_draw_preview(struct event_view *event_view, struct area area);

enum style outcome_style(enum blast_outcome outcome);

/* plots.c; `channels` has a bit for each to draw, of the view's bank. */
void event_view_draw_traces(struct event_view *event_view, struct area area, unsigned channels);
void event_view_draw_spectra(void *state, struct area area);
void event_view_draw_chart(const struct event_view *event_view, struct area area);

#endif

/* One event on the screen: read in the background, then shown as figures, traces, spectrum and
 * compliance chart. */
#ifndef UI_BLAST_SHEET_H
#define UI_BLAST_SHEET_H

#include "src/blast/chart.h"
#include "src/device/hub.h"
#include "src/store/copy.h"
#include "ui/area.h"
#include "ui/widgets/zoom.h"

enum sheet_page {
    SHEET_SUMMARY,
    SHEET_TRACES,
    SHEET_SPECTRUM,
    SHEET_COMPLIANCE,
    SHEET_PAGES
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

struct sheet_loading;

/* Zero it, and set the hub and the choices. */
struct sheet {
    struct hub *hub;
    const struct blast_choices *choices;
    struct event_source source;
    struct sheet_loading *loading; /* may still be for an earlier source */
    struct error problem;

    bool is_loaded;
    struct blast_study study;
    struct blast_report report;
    struct blast_chart chart;

    enum sheet_page page;
    int bank;         /* whose traces and spectra are plotted */
    struct zoom time; /* in samples or intervals */
    struct zoom frequency;
    int plot_columns;
    int scrolled, scroll_limit; /* rows of the summary */
};

/* Does nothing if the sheet has that event already. An id of 0 empties it. */
void sheet_show_stored(struct sheet *sheet, int64_t id);
void sheet_show_file(struct sheet *sheet, const char *path);

/* After the choices have changed. */
void sheet_judge(struct sheet *sheet);

/* Follows a change of the event's flag or proof in the store. */
void sheet_read_marks(struct sheet *sheet);

/* Whether Up and Down choose the bank. */
bool sheet_plots_one_of_two_banks(const struct sheet *sheet);

void sheet_close(struct sheet *sheet);
bool sheet_handle(struct sheet *sheet, enum action action);

/* sheet_pages.c */
void sheet_draw(struct sheet *sheet, struct area area);
void sheet_draw_preview(struct sheet *sheet, struct area area);

enum style outcome_style(enum blast_outcome outcome);

/* plots.c; `channels` has a bit for each to draw, of the sheet's bank. */
void sheet_draw_traces(struct sheet *sheet, struct area area, unsigned channels);
void sheet_draw_spectra(struct sheet *sheet, struct area area);
void sheet_draw_chart(const struct sheet *sheet, struct area area);

#endif

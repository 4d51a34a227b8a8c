/* The state of the Blast pane, shared by its files. */
#ifndef UI_BLAST_VIEW_H
#define UI_BLAST_VIEW_H

#include "src/device/minimate/driver.h"
#include "src/export/blast/listing.h"
#include "src/export/blast/sites.h"
#include "src/live/blast/import.h"
#include "src/store/event_recheck.h"
#include "ui/blast/event_view.h"
#include "ui/shell.h"
#include "ui/widgets/export.h"
#include "ui/widgets/table.h"

enum blast_page {
    BLAST_PAGE_UNIT,
    BLAST_PAGE_EVENTS,
    BLAST_PAGE_INTERVALS,
    BLAST_PAGE_UNITS,
    BLAST_PAGE_CALLS,
    BLAST_PAGE_SITES,
    BLAST_PAGE_SETUP,
    BLAST_PAGES
};

enum filter_field {
    FILTER_WORDS,
    FILTER_SERIAL,
    FILTER_SINCE,
    FILTER_UNTIL,
    FILTER_SITE,
    FILTER_ABOVE,
    FILTER_FIELDS
};

struct blast_rechecking;

struct blast_view {
    struct shell *shell;
    struct app *app;
    struct device *device;
    struct blast_choices choices;

    enum blast_page page;
    struct table tables[BLAST_PAGES];
    size_t setup_rows;

    char filter_text[FILTER_FIELDS][FIELD_SIZE];
    struct event_filter filter;
    enum event_order order;
    struct id_list records; /* indices of the unit's, newest first */
    struct id_list events, intervals;
    struct unit_list units;
    struct call_list calls;
    struct sites sites;
    struct site_plan plan; /* of the site with this id; 0 if it must be made again */
    int64_t planned_site;
    struct error plan_problem;
    struct event_import *import; /* NULL unless one is under way */
    size_t import_remarks;
    bool has_twins;  /* whose verdicts need a wider column */
    bool is_stale;   /* the lists must be read again at once */
    bool is_listing; /* a job is reading them */
    int64_t store_version, listed_us;
    struct recheck recheck;
    struct blast_rechecking *rechecking; /* NULL unless a step of it is under way */

    struct event_view event_view;
    bool is_open; /* the event fills the pane; otherwise it follows the cursor */

    char setup_values[MINIMATE_FIELDS][FIELD_SIZE]; /* awaiting confirmation */
    struct minimate_change change;
    struct export_choice export_choice;
};

/* lists.c */
void blast_list_records(struct blast_view *view);

/* The cursor stays on its row, except that at the top of a list it follows the newest. */
int64_t blast_row_to_keep(const struct blast_view *view, const struct table *table,
                          const struct id_list *list);
void blast_find_row(struct table *table, const struct id_list *list, int64_t id);

size_t blast_row_count(const struct blast_view *view);
const struct minimate_record *blast_record_at(const struct blast_view *view, size_t row);
int64_t blast_event_at(const struct blast_view *view, size_t row); /* 0 if it is no stored event */
bool blast_is_filtered(const struct blast_view *view);

/* The largest of the summary's three peaks; NAN if they are unknown. */
double blast_record_ppv_mm_s(const struct minimate_record *record);

/* recheck.c */
void blast_start_recheck(struct blast_view *view); /* if any row is outdated */
void blast_finish_recheck(struct blast_view *view);

/* pages.c */
extern const struct page *const blast_pages[BLAST_PAGES];
void blast_draw_page(struct blast_view *view, struct area area);

/* event_tables.c */
void blast_draw_records(struct blast_view *view, struct area area);
void blast_draw_events(struct blast_view *view, struct area area);

/* unit_tables.c */
void blast_draw_intervals(void *state, struct area area);
void blast_draw_units(void *state, struct area area);
void blast_draw_calls(void *state, struct area area);

/* "+12 s", or that the clock was lost. Returns `out`. */
char *blast_drift_text(char out[static BLAST_TEXT_SIZE], struct minimate_time clock,
                       int64_t drift_s);

/* setup_page.c */
void blast_draw_setup(void *state, struct area area);

/* dialogs.c */
extern const char *const blast_order_names[]; /* ends with NULL */
void blast_ask_filter(void *state);
void blast_ask_order(void *state);
void blast_ask_limits(void *state);
void blast_ask_firing(void *state);
/* Adds a field for each limit, or reads them back. */
void blast_add_limit_fields(const struct blast_view *view, struct dialog *dialog,
                            const struct limit_texts *texts);
bool blast_read_limit_fields(const struct field *fields, struct limit_texts *texts,
                             struct error *error);

/* import.c */
void blast_ask_file(void *state);

/* sites_page.c */
void blast_draw_sites(void *state, struct area area);
/* NULL if there is none. */
const struct site *blast_selected_site(const struct blast_view *view);

/* site_dialogs.c */
void blast_ask_new_site(void *state);
void blast_ask_site_limits(void *state);
void blast_ask_deployment(void *state);
void blast_ask_site_more(void *state);
void blast_ask_site_report(void *state);

/* stored_lists.c */
void blast_list_stored(struct blast_view *view);
void blast_free_stored(struct blast_view *view);

/* export.c */
void blast_ask_export(void *state);

/* unit_dialogs.c */
void blast_begin_task(struct blast_view *view, enum minimate_task task);
void blast_ask_monitoring(void *state);
void blast_ask_erase(void *state);
void blast_ask_setup(void *state);
void blast_ask_more(void *state);

#endif

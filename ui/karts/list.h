/* The Karts pane's list of recordings, shared by the files that draw it and act on it. */
#ifndef UI_KARTS_LIST_H
#define UI_KARTS_LIST_H

#include "src/device/mychron/driver.h"
#include "src/device/mychron/finder.h"
#include "src/live/kart/import.h"
#include "src/live/kart/team.h"
#include "ui/karts/recording.h"
#include "ui/widgets/table.h"

enum kart_order {
    BY_DATE,
    BY_DRIVER,
    BY_TRACK,
    BY_LAPS,
    BY_BEST_LAP,
    BY_TOP_SPEED,
    BY_SIZE,
    BY_STATUS,
    BY_NAME,
    BY_KART,
    KART_ORDER_COUNT
};

/* Ends with NULL. */
extern const char *const kart_order_names[];

struct kart_list {
    struct shell *shell;
    struct app *app;
    struct device *logger;
    struct kart_catalog *catalog;
    struct task *task;
    const struct mychron_results *results;
    struct recording_viewer *viewer, *preview;
    char previewed[SHA256_TEXT_SIZE];

    /* The catalog's entries that pass the filter, in order. */
    struct kart_entry **rows;
    size_t row_count, row_capacity;
    size_t marked_count; /* among the rows */
    uint64_t arranged_version;
    char filter[FIELD_SIZE], arranged_filter[FIELD_SIZE];
    enum kart_order order;
    bool is_reversed, is_stale;
    struct table table, live_table;
    struct recording selected; /* without its path; the cursor stays on it as rows come and go */

    char opens_next[RECORDING_TEXT_SIZE]; /* once it has been downloaded */
    bool shows_details, shows_team;
    struct team team;
    uint64_t team_version; /* of the catalog */
    struct table team_table;
    struct mychron_finder finder;
    struct kart_import *import;
    size_t imported, import_twins, import_failures;
    struct error import_problem; /* the first */
};

/* rows.c. Arrange before any use of the rows: the catalog may have changed. */
void kart_list_arrange(struct kart_list *list);
void kart_list_remember_cursor(struct kart_list *list);
struct kart_entry *kart_list_selected(const struct kart_list *list); /* NULL if there is none */

/* list_view.c */
void kart_list_draw(void *state, struct area area);
void kart_list_draw_team(void *state, struct area area);
void kart_list_draw_live(void *state, struct area area);
void kart_list_draw_details(void *state, struct area area);

/* preview.c. Takes its rows from the bottom of the area, if that can spare them. */
void kart_list_draw_preview(struct kart_list *list, struct area *area);

/* list_dialogs.c */
void kart_list_ask_erase(struct kart_list *list, const char *const *names, size_t count);
void kart_list_clear_marks(struct kart_list *list);
void kart_list_ask_order(void *state);
void kart_list_ask_search(void *state);
void kart_list_ask_import(void *state);
void kart_list_ask_more(void *state);

#endif

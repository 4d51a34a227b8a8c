/* The state of the Range pane, shared by its files. */
#ifndef UI_RANGE_VIEW_H
#define UI_RANGE_VIEW_H

#include "src/device/mevo/driver.h"
#include "src/live/golf/history.h"
#include "ui/range/scene.h"
#include "ui/shell.h"
#include "ui/widgets/export.h"
#include "ui/widgets/table.h"

enum range_page {
    PAGE_SHOT,
    PAGE_FIGURES,
    PAGE_FLIGHT,
    PAGE_DISPERSION,
    PAGE_LIST,
    PAGE_CLUBS,
    PAGE_TARGET, /* from here on they need no shot of the day */
    PAGE_GAPPING,
    PAGE_WEDGES,
    PAGE_PROGRESS,
    PAGE_COUNT
};

/* Shots are known by their ids, or until they have one by their times. Zeroed, there are none. */
struct shot_marks {
    struct shot_mark {
        int64_t id, wall_us;
    } * items; /* in order of time */
    size_t count, capacity;
};

struct range_view {
    struct shell *shell;
    struct app *app;
    struct device *radar;
    struct range *range;
    enum range_page page;
    bool big;
    bool is_roomy; /* the screen, as it is being drawn */

    char filter[FIELD_SIZE];
    size_t *listed; /* indices of the shots that pass the filter, newest first */
    size_t listed_count, listed_capacity;
    uint64_t arrivals; /* as of that list */
    struct table list; /* its cursor is the selected shot on every page */
    struct table clubs;
    size_t club_count;
    struct shot_marks marks;
    struct export_choice export;

    struct range_history history;
    struct period period;
    struct table rows; /* of the history's page in view */
    size_t row_count;
    bool wants_club_in_hand; /* under the cursor of Progress, once its clubs are known */
    enum golf_figure progress_figure;
};

/* NULL if no shot is listed. */
const struct golf_shot *range_view_selected(const struct range_view *view);

/* Sets and remembers a setting, unless it has that value already. An empty one unsets it. */
bool range_remember(const struct range_view *view, const char *name, const char *value,
                    struct error *error);
/* After settings have changed. */
void range_reread_choices(const struct range_view *view);

/* pages.c */
extern const struct page *const range_pages[PAGE_COUNT];
void range_draw_page(struct range_view *view, struct area area);

/* banner.c */
void range_draw_banner(const struct range_view *view, struct area area);

/* tables.c */
void range_draw_list(void *state, struct area area);
void range_draw_clubs(void *state, struct area area);

/* history_pages.c */
extern const struct page range_gapping_page, range_wedges_page, range_progress_page;

/* target.c */
extern const struct page range_target_page;
void range_ask_target(void *state);
/* Whether the player who is hitting has a drill, or has just ended one. */
bool range_has_aim(const struct range_view *view);
void range_draw_aim(const struct range_view *view, struct area area);

/* settings.c */
void range_ask_player(void *state);
void range_ask_mode(void *state);
void range_ask_digits(void *state);
void range_ask_bag(void *state);
struct field *range_add_club_field(struct dialog *dialog, const struct range *range,
                                   const char *value);
struct field *range_add_player_field(struct dialog *dialog, const struct range *range,
                                     const char *value);

/* setup.c */
void range_ask_setup(void *state);
void range_ask_air(void *state);
void range_ask_gspro(void *state);

/* corrections.c */
bool range_is_marked(const struct shot_marks *marks, const struct golf_shot *shot);
void range_toggle_mark(void *state);
void range_toggle_all_marks(void *state);
void range_toggle_left_out(void *state);
void range_ask_correction(void *state);

/* files.c */
void range_ask_export(void *state);
void range_ask_import(void *state);

#endif

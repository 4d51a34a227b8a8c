/* The state of the Range pane, shared by its files. */
#ifndef UI_RANGE_VIEW_H
#define UI_RANGE_VIEW_H

#include "src/device/mevo/driver.h"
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
    PAGE_COUNT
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
    int64_t edited_id, edited_us; /* of the shot in the open dialog; an unsaved one has no id */
    struct export_choice export;
};

/* NULL if no shot is listed. */
const struct golf_shot *range_view_selected(const struct range_view *view);

/* pages.c */
extern const struct page *const range_pages[PAGE_COUNT];
void range_draw_page(struct range_view *view, struct area area);

/* banner.c */
void range_draw_banner(const struct range_view *view, struct area area);

/* tables.c */
void range_draw_list(void *state, struct area area);
void range_draw_clubs(void *state, struct area area);

/* settings.c */
void range_ask_player(void *state);
void range_ask_mode(void *state);
void range_ask_setup(void *state);
void range_ask_digits(void *state);

/* dialogs.c */
void range_ask_filter(void *state);
void range_ask_shot_club(void *state);
void range_ask_export(void *state);
void range_add_club_field(struct dialog *dialog, const struct golf_club *club);

#endif

/* The Race pane's state, shared by the files that draw its parts. */
#ifndef UI_RACE_VIEW_H
#define UI_RACE_VIEW_H

#include "src/device/timing.h"
#include "ui/pane.h"
#include "ui/widgets/table.h"

struct race_view {
    struct shell *shell;
    struct timing *timing; /* the lap counter on show */
    struct table standings, laps;
    bool follows_car;            /* the cursor stays with its car as places change */
    char car[CAR_ID_SIZE];       /* under the cursor; empty if there are none */
    char named_car[CAR_ID_SIZE]; /* in the open dialog */
    bool shows_laps;
    char filter[FIELD_SIZE];
};

/* The flag, the clock and what is left. */
void race_draw_banner(const struct race_view *view, struct area line);

void race_draw_standings(struct race_view *view, struct area area);
bool race_move_in_standings(struct race_view *view, enum action action);

/* One car's crossings, the refused ones too. */
void race_draw_laps(struct race_view *view, const struct car *car, struct area area);

/* A lap time with its mark: '*' the fastest of the race, '+' the car's best, '~' approximate. */
void race_format_lap(struct cell *cell, const struct race *race, const struct car *car,
                     const struct crossing *crossing);

void race_open_rules(struct race_view *view);

#endif

/* What the parts of the Range pane draw from, and those parts. */
#ifndef UI_RANGE_SCENE_H
#define UI_RANGE_SCENE_H

#include "src/live/golf/range.h"
#include "ui/area.h"

struct range_scene {
    const struct range_choices *choices;
    const struct golf_shots *shots;
    const struct golf_shot *shot; /* the one selected; NULL if there is none */
};

/* figures.c. With fewer than range_figure_rows(), some figures are left out. */
void range_draw_big_figures(struct area area, const struct range_scene *scene);
void range_draw_figures(struct area area, const struct range_scene *scene);
int range_figure_rows(const struct range_scene *scene, int width);
/* A label over a value in large digits. */
void range_draw_big_cell(struct area cell, const char *label, const char *value, int scale,
                         enum style style);

/* Centred, as large as `scale` says; at 0 in ordinary letters. */
void range_draw_big_text(struct area area, const char *text, int scale, enum style style);

/* plots.c. These need a shot. */
void range_draw_side_view(struct area area, const struct range_scene *scene);
void range_draw_top_view(struct area area, const struct range_scene *scene);
void range_draw_dispersion(struct area area, const struct range_scene *scene);
void range_draw_club_speed(struct area area, const struct range_scene *scene);

#endif

#include "src/export/golf/shots.h"

#include <math.h>
#include <string.h>

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/golf/drill.h"
#include "src/golf/shape.h"

enum column_source {
    FROM_FIGURE,
    FROM_INDEX,
    FROM_PLAYER,
    FROM_TIME,
    FROM_CLUB,
    FROM_SHAPE,
};

static const struct column {
    const char *title;
    enum column_source source;
    enum golf_figure figure;
} columns[] = {
    {"Index", FROM_INDEX, 0},
    {"Player", FROM_PLAYER, 0},
    {"Time", FROM_TIME, 0},
    {"Carry", FROM_FIGURE, FIGURE_CARRY},
    {"Roll", FROM_FIGURE, FIGURE_ROLL},
    {"Total", FROM_FIGURE, FIGURE_TOTAL},
    {"Lateral", FROM_FIGURE, FIGURE_LATERAL},
    {"Curve Dist", FROM_FIGURE, FIGURE_CURVE},
    {"Smash", FROM_FIGURE, FIGURE_SMASH},
    {"Flight Time", FROM_FIGURE, FIGURE_FLIGHT_TIME},
    {"Spin", FROM_FIGURE, FIGURE_SPIN},
    {"Spin Axis", FROM_FIGURE, FIGURE_SPIN_AXIS},
    {"Club Path", FROM_FIGURE, FIGURE_PATH},
    {"Ball Speed", FROM_FIGURE, FIGURE_BALL_SPEED},
    {"V-Plane", FROM_FIGURE, FIGURE_PLANE_VERTICAL},
    {"H-Plane", FROM_FIGURE, FIGURE_PLANE_HORIZONTAL},
    {"Launch V", FROM_FIGURE, FIGURE_LAUNCH},
    {"Launch H", FROM_FIGURE, FIGURE_DIRECTION},
    {"Height", FROM_FIGURE, FIGURE_HEIGHT},
    {"FTT", FROM_FIGURE, FIGURE_FACE},
    {"Dynamic Loft", FROM_FIGURE, FIGURE_LOFT},
    {"Spin Loft", FROM_FIGURE, FIGURE_SPIN_LOFT},
    {"Club Speed", FROM_FIGURE, FIGURE_CLUB_SPEED},
    {"Descent V", FROM_FIGURE, FIGURE_DESCENT},
    {"AOA", FROM_FIGURE, FIGURE_ATTACK},
    {"Low Point", FROM_FIGURE, FIGURE_LOW_POINT},
    {"FTP", FROM_FIGURE, FIGURE_FACE_TO_PATH},
    {"Club", FROM_CLUB, 0},
    {"Lateral Impact", FROM_FIGURE, FIGURE_IMPACT_LATERAL},
    {"Vertical Impact", FROM_FIGURE, FIGURE_IMPACT_VERTICAL},
    {"Shot Type", FROM_SHAPE, 0},
};

json_t *shot_json(const struct golf_shot *shot)
{
    char time[TIME_TEXT_SIZE], club[CLUB_TEXT_SIZE];
    const char *shape = golf_shape(shot);
    json_t *object = allocated(json_object());
    json_put(object, "number", json_integer(shot->number));
    json_put(object, "time", json_text(format_date(time, DATE_FOR_JSON, shot->wall_us)));
    json_put(object, "player", json_text(shot->player));
    json_put(object, "hand", json_text(golf_hand_names[shot->hand]));
    json_put(object, "club", json_text(golf_club_code(club, &shot->club)));
    json_put(object, "mode",
             json_text(shot->mode != MODE_UNKNOWN ? golf_mode_names[shot->mode] : NULL));
    json_put(object, "estimate", json_boolean(shot->reading == READING_ESTIMATE));
    json_put(object, "left_out", json_boolean(shot->left_out));
    json_put(object, "imported", json_boolean(shot->is_imported));
    json_put(object, "spin_modelled", json_boolean(shot->spin_is_modelled));
    json_put(object, "shape", json_text(*shape ? shape : NULL));
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        const struct figure_info *info = figure_info(figure);
        json_put(object, info->json_key,
                 json_figure(shot->figures[figure], info->quantity == GOLF_SPIN
                                                        ? 0
                                                        : 3 + (info->quantity == GOLF_IMPACT)));
    }
    json_put(object, "target_m", json_figure(shot->aim.target_m > 0 ? shot->aim.target_m : NAN, 3));
    json_put(object, "miss_m", json_figure(golf_miss_m(shot), 3));
    json_put(object, "score", json_figure(golf_score(shot), 0));
    return object;
}

char *shot_line(char out[static SHOT_LINE_SIZE], const struct golf_shot *shot,
                enum golf_units units)
{
    static const enum golf_figure shown[] = {
        FIGURE_CARRY, FIGURE_BALL_SPEED, FIGURE_LAUNCH,     FIGURE_DIRECTION,
        FIGURE_SPIN,  FIGURE_SPIN_AXIS,  FIGURE_CLUB_SPEED, FIGURE_COURSE_CARRY};
    char club[CLUB_TEXT_SIZE], value[FIGURE_TEXT_SIZE], miss[FIGURE_TEXT_SIZE];
    golf_club_code(club, &shot->club);
    if (shot->reading == READING_NONE)
        return text_format(out, SHOT_LINE_SIZE, "  -  %s  no read", club);
    text_format(out, SHOT_LINE_SIZE, "%3d  %s", shot->number, club);
    for (size_t i = 0; i < COUNT_OF(shown); i++) {
        if (*figure_format(value, shown[i], shot->figures[shown[i]], units))
            text_append(
                out, SHOT_LINE_SIZE, "  %s %s%s %s", figure_info(shown[i])->name,
                shot->reading != READING_ESTIMATE && golf_shot_estimates(shot, shown[i]) ? "~" : "",
                value, figure_unit(shown[i], units)->name);
    }
    if (*golf_shape(shot))
        text_append(out, SHOT_LINE_SIZE, "  %s", golf_shape(shot));
    if (!isnan(golf_score(shot)))
        text_append(out, SHOT_LINE_SIZE, "  target %s  miss %s  score %.0f",
                    figure_format(value, FIGURE_CARRY, shot->aim.target_m, units),
                    figure_format(miss, FIGURE_CARRY, golf_miss_m(shot), units), golf_score(shot));
    if (golf_shot_is_short_game(shot))
        text_append(out, SHOT_LINE_SIZE, "  (%s)", golf_mode_names[shot->mode]);
    if (shot->is_imported)
        text_append(out, SHOT_LINE_SIZE, "  (imported)");
    if (shot->reading == READING_ESTIMATE)
        text_append(out, SHOT_LINE_SIZE, "  (estimate)");
    if (shot->left_out)
        text_append(out, SHOT_LINE_SIZE, "  (left out)");
    return out;
}

/* FS Golf keeps its speeds in mph for a metric player too. */
static enum golf_units units_of(const struct column *column, enum golf_units units)
{
    return figure_info(column->figure)->quantity == GOLF_SPEED ? GOLF_IMPERIAL : units;
}

static void write_title(struct csv_writer *csv, const struct column *column, enum golf_units units)
{
    char title[CLUB_TEXT_SIZE];
    const char *unit = column->source == FROM_FIGURE
                           ? figure_unit(column->figure, units_of(column, units))->name
                           : "";
    if (strcmp(unit, "yd") == 0)
        unit = "yds";
    else if (strcmp(unit, "s") == 0)
        unit = "sec";
    csv_cell(csv, *unit ? text_format(title, sizeof title, "%s [%s]", column->title, unit)
                        : column->title);
}

static void write_cell(struct csv_writer *csv, const struct column *column,
                       const struct golf_shot *shot, enum golf_units units)
{
    char text[CLUB_TEXT_SIZE];
    switch (column->source) {
    case FROM_FIGURE:
        csv_cell(csv, figure_format(text, column->figure, shot->figures[column->figure],
                                    units_of(column, units)));
        break;
    case FROM_INDEX:
        csv_cell(csv, text_format(text, sizeof text, "%d", shot->number));
        break;
    case FROM_PLAYER:
        csv_cell(csv, shot->player);
        break;
    case FROM_TIME:
        csv_cell(csv, format_date(text, "%Y-%m-%d; %H-%M-%S", shot->wall_us));
        break;
    case FROM_CLUB:
        csv_cell(csv, golf_club_name(text, &shot->club));
        break;
    case FROM_SHAPE:
        csv_cell(csv, golf_shape(shot));
        break;
    }
}

size_t shots_write_csv(struct buffer *out, const struct golf_shots *shots, enum golf_units units)
{
    struct csv_writer csv = {.out = out};
    size_t written = 0;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        write_title(&csv, &columns[i], units);
    csv_end_row(&csv);
    for (size_t row = 0; row < shots->count; row++) {
        const struct golf_shot *shot = &shots->items[row];
        if (shot->reading != READING_MEASURED || shot->left_out)
            continue;
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            write_cell(&csv, &columns[i], shot, units);
        csv_end_row(&csv);
        written++;
    }
    return written;
}

size_t shots_write_json(struct buffer *out, const struct golf_shots *shots)
{
    size_t written = 0;
    buffer_printf(out, "[");
    for (size_t i = 0; i < shots->count; i++) {
        if (shots->items[i].reading == READING_NONE)
            continue;
        json_t *object = shot_json(&shots->items[i]);
        char *text = allocated(json_dumps(object, JSON_REAL_PRECISION(12)));
        buffer_printf(out, "%s\n%s", written++ > 0 ? "," : "", text);
        free(text);
        json_decref(object);
    }
    buffer_printf(out, "\n]\n");
    return written;
}

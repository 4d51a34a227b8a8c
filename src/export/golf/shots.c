#include "src/export/golf/shots.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/golf/shape.h"

enum column_source {
    FROM_FIGURE,
    FROM_INDEX,
    FROM_PLAYER,
    FROM_TIME,
    FROM_CLUB,
    FROM_SHAPE,
    FROM_NOWHERE, /* the vendor's app works it out; the radar does not send it */
};

static const struct column {
    const char *title;
    enum column_source source;
    enum golf_figure figure;
} columns[] = {
    {"Index", FROM_INDEX, 0},
    {"Player", FROM_PLAYER, 0},
    {"Time", FROM_TIME, 0},
    {"Carry [yds]", FROM_FIGURE, FIGURE_CARRY},
    {"Roll [yds]", FROM_FIGURE, FIGURE_ROLL},
    {"Total [yds]", FROM_FIGURE, FIGURE_TOTAL},
    {"Lateral [yds]", FROM_FIGURE, FIGURE_LATERAL},
    {"Curve Dist [yds]", FROM_FIGURE, FIGURE_CURVE},
    {"Smash", FROM_FIGURE, FIGURE_SMASH},
    {"Flight Time [sec]", FROM_FIGURE, FIGURE_FLIGHT_TIME},
    {"Spin [rpm]", FROM_FIGURE, FIGURE_SPIN},
    {"Spin Axis [deg]", FROM_FIGURE, FIGURE_SPIN_AXIS},
    {"Club Path [deg]", FROM_FIGURE, FIGURE_PATH},
    {"Ball Speed [mph]", FROM_FIGURE, FIGURE_BALL_SPEED},
    {"V-Plane [deg]", FROM_FIGURE, FIGURE_PLANE_VERTICAL},
    {"H-Plane [deg]", FROM_FIGURE, FIGURE_PLANE_HORIZONTAL},
    {"Launch V [deg]", FROM_FIGURE, FIGURE_LAUNCH},
    {"Launch H [deg]", FROM_FIGURE, FIGURE_DIRECTION},
    {"Height [ft]", FROM_FIGURE, FIGURE_HEIGHT},
    {"FTT [deg]", FROM_FIGURE, FIGURE_FACE},
    {"Dynamic Loft [deg]", FROM_FIGURE, FIGURE_LOFT},
    {"Spin Loft [deg]", FROM_FIGURE, FIGURE_SPIN_LOFT},
    {"Club Speed [mph]", FROM_FIGURE, FIGURE_CLUB_SPEED},
    {"Descent V [deg]", FROM_FIGURE, FIGURE_DESCENT},
    {"AOA [deg]", FROM_FIGURE, FIGURE_ATTACK},
    {"Low Point [in]", FROM_NOWHERE, 0},
    {"FTP [deg]", FROM_FIGURE, FIGURE_FACE_TO_PATH},
    {"Club", FROM_CLUB, 0},
    {"Lateral Impact [in]", FROM_NOWHERE, 0},
    {"Vertical Impact [in]", FROM_NOWHERE, 0},
    {"Shot Type", FROM_SHAPE, 0},
};

json_t *shot_json(const struct golf_shot *shot)
{
    char time[TIME_TEXT_SIZE];
    const char *shape = golf_shape(shot);
    json_t *object = allocated(json_object());
    json_put(object, "number", json_integer(shot->number));
    json_put(object, "time", json_text(format_date(time, DATE_FOR_JSON, shot->wall_us)));
    json_put(object, "player", json_text(shot->player));
    json_put(object, "hand", json_text(golf_hand_names[shot->hand]));
    json_put(object, "club", json_text(shot->club->code));
    json_put(object, "estimate", json_boolean(shot->reading == READING_ESTIMATE));
    json_put(object, "left_out", json_boolean(shot->left_out));
    json_put(object, "shape", json_text(*shape ? shape : NULL));
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        const struct figure_info *info = figure_info(figure);
        json_put(object, info->json_key,
                 json_figure(shot->figures[figure], info->quantity == GOLF_SPIN ? 0 : 3));
    }
    return object;
}

char *shot_line(char out[static SHOT_LINE_SIZE], const struct golf_shot *shot,
                enum golf_units units)
{
    static const enum golf_figure shown[] = {FIGURE_CARRY,     FIGURE_BALL_SPEED, FIGURE_LAUNCH,
                                             FIGURE_DIRECTION, FIGURE_SPIN,       FIGURE_SPIN_AXIS,
                                             FIGURE_CLUB_SPEED};
    if (shot->reading == READING_NONE)
        return text_format(out, SHOT_LINE_SIZE, "  -  %s  no read", shot->club->code);
    text_format(out, SHOT_LINE_SIZE, "%3d  %s", shot->number, shot->club->code);
    for (size_t i = 0; i < COUNT_OF(shown); i++) {
        char value[FIGURE_TEXT_SIZE];
        if (*figure_format(value, shown[i], shot->figures[shown[i]], units))
            text_append(out, SHOT_LINE_SIZE, "  %s %s %s", figure_info(shown[i])->name, value,
                        figure_unit(shown[i], units)->name);
    }
    if (*golf_shape(shot))
        text_append(out, SHOT_LINE_SIZE, "  %s", golf_shape(shot));
    if (shot->reading == READING_ESTIMATE)
        text_append(out, SHOT_LINE_SIZE, "  (estimate)");
    if (shot->left_out)
        text_append(out, SHOT_LINE_SIZE, "  (left out)");
    return out;
}

static void write_cell(struct csv_writer *csv, const struct column *column,
                       const struct golf_shot *shot)
{
    char text[TIME_TEXT_SIZE];
    switch (column->source) {
    case FROM_FIGURE:
        csv_cell(csv,
                 figure_format(text, column->figure, shot->figures[column->figure], GOLF_IMPERIAL));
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
        csv_cell(csv, shot->club->name);
        break;
    case FROM_SHAPE:
        csv_cell(csv, golf_shape(shot));
        break;
    case FROM_NOWHERE:
        csv_cell(csv, "");
        break;
    }
}

size_t shots_write_csv(struct buffer *out, const struct golf_shots *shots)
{
    struct csv_writer csv = {.out = out};
    size_t written = 0;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        csv_cell(&csv, columns[i].title);
    csv_end_row(&csv);
    for (size_t row = 0; row < shots->count; row++) {
        const struct golf_shot *shot = &shots->items[row];
        if (shot->reading != READING_MEASURED || shot->left_out)
            continue;
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            write_cell(&csv, &columns[i], shot);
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

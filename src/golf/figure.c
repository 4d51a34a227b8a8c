#include "src/golf/figure.h"

#include "src/base/text.h"

#include <string.h>

static const struct figure_info table[FIGURE_COUNT] = {
    [FIGURE_CARRY] = {"carry", "Carry", "carry_m", GOLF_DISTANCE, FORM_PLAIN},
    [FIGURE_ROLL] = {"roll", "Roll", "roll_estimate_m", GOLF_DISTANCE, FORM_ESTIMATE},
    [FIGURE_TOTAL] = {"total", "Total", "total_estimate_m", GOLF_DISTANCE, FORM_ESTIMATE},
    [FIGURE_LATERAL] = {"lateral", "Lateral", "lateral_m", GOLF_DISTANCE, FORM_SIDEWAYS},
    [FIGURE_CURVE] = {"curve", "Curve", "curve_m", GOLF_DISTANCE, FORM_SIDEWAYS},
    [FIGURE_HEIGHT] = {"height", "Height", "height_m", GOLF_HEIGHT, FORM_PLAIN},
    [FIGURE_FLIGHT_TIME] = {"flight-time", "Flight time", "flight_time_s", GOLF_TIME, FORM_PLAIN},
    [FIGURE_DESCENT] = {"descent", "Descent", "descent_angle_deg", GOLF_ANGLE, FORM_PLAIN},
    [FIGURE_BALL_SPEED] = {"ball-speed", "Ball speed", "ball_speed_mps", GOLF_SPEED, FORM_PLAIN},
    [FIGURE_LAUNCH] = {"launch", "Launch", "launch_angle_deg", GOLF_ANGLE, FORM_PLAIN},
    [FIGURE_DIRECTION] = {"direction", "Direction", "launch_direction_deg", GOLF_ANGLE,
                          FORM_SIDEWAYS},
    [FIGURE_SPIN] = {"spin", "Spin", "spin_rpm", GOLF_SPIN, FORM_PLAIN},
    [FIGURE_SPIN_AXIS] = {"spin-axis", "Spin axis", "spin_axis_deg", GOLF_ANGLE, FORM_SIDEWAYS},
    [FIGURE_BACKSPIN] = {"backspin", "Backspin", "backspin_rpm", GOLF_SPIN, FORM_PLAIN},
    [FIGURE_SIDESPIN] = {"sidespin", "Sidespin", "sidespin_rpm", GOLF_SPIN, FORM_SIDEWAYS},
    [FIGURE_SMASH] = {"smash", "Smash", "smash", GOLF_RATIO, FORM_PLAIN},
    [FIGURE_CLUB_SPEED] = {"club-speed", "Club speed", "club_speed_mps", GOLF_SPEED, FORM_PLAIN},
    [FIGURE_CLUB_SPEED_AFTER] = {"club-after", "After impact", "club_speed_after_mps", GOLF_SPEED,
                                 FORM_PLAIN},
    [FIGURE_ATTACK] = {"attack", "Attack", "attack_angle_deg", GOLF_ANGLE, FORM_PLAIN},
    [FIGURE_PATH] = {"path", "Club path", "club_path_deg", GOLF_ANGLE, FORM_SIDEWAYS},
    [FIGURE_FACE] = {"face", "Face", "face_angle_deg", GOLF_ANGLE, FORM_SIDEWAYS},
    [FIGURE_FACE_TO_PATH] = {"face-to-path", "Face to path", "face_to_path_deg", GOLF_ANGLE,
                             FORM_SIDEWAYS},
    [FIGURE_LOFT] = {"loft", "Dynamic loft", "dynamic_loft_deg", GOLF_ANGLE, FORM_PLAIN},
    [FIGURE_SPIN_LOFT] = {"spin-loft", "Spin loft", "spin_loft_deg", GOLF_ANGLE, FORM_PLAIN},
    [FIGURE_PLANE_VERTICAL] = {"v-plane", "V-plane", "swing_plane_vertical_deg", GOLF_ANGLE,
                               FORM_PLAIN},
    [FIGURE_PLANE_HORIZONTAL] = {"h-plane", "H-plane", "swing_plane_horizontal_deg", GOLF_ANGLE,
                                 FORM_SIDEWAYS},
    [FIGURE_COURSE_CARRY] = {"course-carry", "Course carry", "course_carry_estimate_m",
                             GOLF_DISTANCE, FORM_ESTIMATE},
    [FIGURE_LOW_POINT] = {"low-point", "Low point", "low_point_m", GOLF_LOW_POINT, FORM_PLAIN},
    [FIGURE_IMPACT_LATERAL] = {"impact-side", "Impact side", "impact_lateral_m", GOLF_IMPACT,
                               FORM_PLAIN},
    [FIGURE_IMPACT_VERTICAL] = {"impact-up", "Impact up", "impact_vertical_m", GOLF_IMPACT,
                                FORM_PLAIN},
};

const struct figure_info *figure_info(enum golf_figure figure)
{
    return &table[figure];
}

const struct golf_unit *figure_unit(enum golf_figure figure, enum golf_units units)
{
    return golf_unit(table[figure].quantity, units);
}

static double rounded(double value, const struct golf_unit *unit)
{
    const double scale = pow(10, unit->decimals);
    return round(value * unit->factor * scale) / scale + 0.0; /* the sum turns -0 into 0 */
}

char *figure_format_plain(char out[static FIGURE_TEXT_SIZE], enum golf_figure figure, double value,
                          enum golf_units units)
{
    const struct golf_unit *unit = figure_unit(figure, units);
    if (!isfinite(value))
        return text_copy(out, FIGURE_TEXT_SIZE, "");
    return text_format(out, FIGURE_TEXT_SIZE, "%.*f", unit->decimals, rounded(value, unit));
}

char *figure_format(char out[static FIGURE_TEXT_SIZE], enum golf_figure figure, double value,
                    enum golf_units units)
{
    if (table[figure].form != FORM_SIDEWAYS || !isfinite(value))
        return figure_format_plain(out, figure, value, units);
    figure_format_plain(out, figure, fabs(value), units);
    if (rounded(value, figure_unit(figure, units)) != 0)
        text_append(out, FIGURE_TEXT_SIZE, " %c", value < 0 ? 'L' : 'R');
    return out;
}

static enum golf_figure find(const char *name, size_t length)
{
    enum golf_figure figure = 0;
    while (figure < FIGURE_COUNT &&
           (strlen(table[figure].name) != length || strncmp(table[figure].name, name, length) != 0))
        figure++;
    return figure;
}

bool figure_list_parse(struct figure_list *list, const char *text, struct error *error)
{
    static const char separators[] = ", ";
    list->count = 0;
    while (*(text += strspn(text, separators))) {
        const size_t length = strcspn(text, separators);
        const enum golf_figure figure = find(text, length);
        if (figure == FIGURE_COUNT) {
            char names[ERROR_SIZE] = "";
            for (int i = 0; i < FIGURE_COUNT; i++)
                text_append(names, sizeof names, " %s", table[i].name);
            return fail_with(error, "no figure is called \"%.*s\"; choose from%s", (int)length,
                             text, names);
        }
        if (list->count == FIGURE_LIST_MAX)
            return fail_with(error, "name at most %d figures", FIGURE_LIST_MAX);
        list->figures[list->count++] = figure;
        text += length;
    }
    return list->count > 0 || fail_with(error, "name at least one figure, such as carry");
}

#include "src/golf/shot.h"

#define GROUND_BALL_BELOW_DEG 5.0

const char *const golf_hand_names[] = {"right", "left", NULL};

const char *const golf_mode_names[] = {"unknown", "net", "outdoor", "chipping", "putting", NULL};

static double spin_loft_deg(const double *figures)
{
    const double attack = figures[FIGURE_ATTACK] * RAD_PER_DEG;
    const double loft = figures[FIGURE_LOFT] * RAD_PER_DEG;
    const double cosine =
        cos(attack) * cos(loft) * cos(figures[FIGURE_FACE_TO_PATH] * RAD_PER_DEG) +
        sin(attack) * sin(loft);
    return acos(cosine > 1 ? 1 : cosine) / RAD_PER_DEG;
}

static void derive_run(struct golf_shot *shot, enum golf_ground ground)
{
    double *figures = shot->figures;
    const struct golf_landing *landing = &shot->landing;
    figures[FIGURE_DESCENT] = figures[FIGURE_ROLL] = figures[FIGURE_TOTAL] = NAN;
    if (figures[FIGURE_CARRY] > 0 && landing->down_mps > 0) {
        figures[FIGURE_DESCENT] = atan2(landing->down_mps, landing->forward_mps) / RAD_PER_DEG;
        figures[FIGURE_ROLL] = golf_run_m(landing, ground, golf_shot_is_short_game(shot));
        figures[FIGURE_TOTAL] = figures[FIGURE_CARRY] + figures[FIGURE_ROLL];
    } else if (!(figures[FIGURE_CARRY] > 0) && figures[FIGURE_LAUNCH] < GROUND_BALL_BELOW_DEG &&
               (shot->club.kind == CLUB_WEDGE || shot->club.kind == CLUB_PUTTER ||
                golf_shot_is_short_game(shot))) {
        /* A green's speed says nothing about a drive that was topped. */
        figures[FIGURE_ROLL] = golf_putt_m(figures[FIGURE_BALL_SPEED], ground);
        figures[FIGURE_TOTAL] = figures[FIGURE_ROLL];
    }
}

static void fill(double *figures, enum golf_figure figure, double value)
{
    if (isnan(figures[figure]))
        figures[figure] = value;
}

/* NAN spreads through the arithmetic, so a figure is blank when any of its inputs is. */
void golf_shot_derive(struct golf_shot *shot, struct golf_conditions conditions)
{
    double *figures = shot->figures;
    const double axis = figures[FIGURE_SPIN_AXIS] * RAD_PER_DEG;
    fill(figures, FIGURE_BACKSPIN, figures[FIGURE_SPIN] * cos(axis));
    fill(figures, FIGURE_SIDESPIN, figures[FIGURE_SPIN] * sin(axis));
    fill(figures, FIGURE_FACE_TO_PATH, figures[FIGURE_FACE] - figures[FIGURE_PATH]);
    fill(figures, FIGURE_SPIN_LOFT, spin_loft_deg(figures));
    if (figures[FIGURE_CLUB_SPEED] > 0)
        fill(figures, FIGURE_SMASH, figures[FIGURE_BALL_SPEED] / figures[FIGURE_CLUB_SPEED]);
    /* The early result flies the ball without sidespin, so its curve would mean nothing. */
    if (shot->reading != READING_ESTIMATE)
        fill(figures, FIGURE_CURVE,
             figures[FIGURE_LATERAL] -
                 figures[FIGURE_CARRY] * sin(figures[FIGURE_DIRECTION] * RAD_PER_DEG));
    if (!shot->is_imported)
        derive_run(shot, conditions.ground);
    figures[FIGURE_COURSE_CARRY] = conditions.air_factor > 0 && !golf_shot_is_short_game(shot)
                                       ? figures[FIGURE_CARRY] * conditions.air_factor
                                       : NAN;
}

void golf_shot_clear(struct golf_shot *shot)
{
    for (int i = 0; i < FIGURE_COUNT; i++)
        shot->figures[i] = NAN;
}

bool golf_shot_is_short_game(const struct golf_shot *shot)
{
    return shot->club.kind != CLUB_PUTTER &&
           (shot->mode == MODE_CHIPPING || shot->mode == MODE_PUTTING);
}

bool golf_shot_estimates(const struct golf_shot *shot, enum golf_figure figure)
{
    const struct figure_info *info = figure_info(figure);
    return info->form == FORM_ESTIMATE || shot->reading == READING_ESTIMATE ||
           (shot->spin_is_modelled && info->quantity == GOLF_SPIN);
}

bool golf_same_conditions(struct golf_conditions a, struct golf_conditions b)
{
    return a.ground == b.ground && fmax(a.air_factor, 0) == fmax(b.air_factor, 0);
}

bool golf_shot_has_path(const struct golf_shot *shot)
{
    return shot->figures[FIGURE_FLIGHT_TIME] > 0 && shot->path[1].forward_m > 0;
}

struct golf_point golf_shot_position(const struct golf_shot *shot, double fraction)
{
    const double time_s = fraction * shot->figures[FIGURE_FLIGHT_TIME];
    struct golf_point point = {0};
    for (int i = GOLF_PATH_TERMS - 1; i >= 0; i--) {
        point.forward_m = point.forward_m * time_s + shot->path[i].forward_m;
        point.up_m = point.up_m * time_s + shot->path[i].up_m;
        point.right_m = point.right_m * time_s + shot->path[i].right_m;
    }
    return point;
}

struct golf_shot *golf_shots_add(struct golf_shots *shots, const struct golf_shot *shot)
{
    shots->items = xgrow(shots->items, &shots->capacity, shots->count + 1, sizeof *shot);
    shots->items[shots->count] = *shot;
    return &shots->items[shots->count++];
}

void golf_shots_free(struct golf_shots *shots)
{
    free(shots->items);
    *shots = (struct golf_shots){0};
}

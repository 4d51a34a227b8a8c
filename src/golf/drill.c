#include "src/golf/drill.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "src/base/quantity.h"
#include "src/base/text.h"

#define POINTS_PER_PERCENT 4
#define NEAREST_M 0.5
#define FURTHEST_M 400

enum {
    TEST_TEXT_SIZE = 256
};

const char *const drill_ready_tests[] = {"wedges", "approach", NULL};
static const char *const ready_distances[] = {"30,60,40,80,50,70,90",
                                              "60,70,80,90,100,120,140,160,180"};

static bool add_target(struct drill *drill, const char *text, enum golf_units units,
                       struct error *error)
{
    const struct golf_unit *unit = golf_unit(GOLF_DISTANCE, units);
    double distance;
    if (!quantity_parse(text, units == GOLF_METRIC ? UNIT_METRES : UNIT_YARDS, &distance) ||
        distance / unit->factor < NEAREST_M || distance / unit->factor > FURTHEST_M)
        return fail_with(error, "\"%s\" is not a distance up to %d m, such as 90, 90yd or 12ft",
                         text, FURTHEST_M);
    if (drill->target_count == DRILL_TARGET_LIMIT)
        return fail_with(error, "a test has at most %d distances", DRILL_TARGET_LIMIT);
    text_append(drill->name, sizeof drill->name, "%s%.4g", drill->target_count > 0 ? "," : "",
                distance);
    drill->targets_m[drill->target_count++] = distance / unit->factor;
    return true;
}

bool drill_of_target(struct drill *drill, const char *text, enum golf_units units,
                     struct error *error)
{
    *drill = (struct drill){0};
    if (!add_target(drill, text, units, error))
        return false;
    text_append(drill->name, sizeof drill->name, " %s", golf_unit(GOLF_DISTANCE, units)->name);
    return true;
}

bool drill_of_test(struct drill *drill, const char *text, int balls_each, enum golf_units units,
                   struct error *error)
{
    char copy[TEST_TEXT_SIZE];
    size_t ready = 0;
    while (drill_ready_tests[ready] && strcasecmp(text, drill_ready_tests[ready]) != 0)
        ready++;
    *drill = (struct drill){.balls_each = balls_each};
    char *rest =
        text_copy(copy, sizeof copy, drill_ready_tests[ready] ? ready_distances[ready] : text);
    const char *separators = strspn(rest, "0123456789. ") == strlen(rest) ? " " : ",;";
    while (rest) {
        const char *item = text_trim(strsep(&rest, separators));
        if (*item && !add_target(drill, item, units, error))
            return false;
    }
    if (drill_ready_tests[ready])
        text_copy(drill->name, sizeof drill->name, drill_ready_tests[ready]);
    text_append(drill->name, sizeof drill->name, " %s", golf_unit(GOLF_DISTANCE, units)->name);
    return drill->target_count > 0 ||
           fail_with(error, "give wedges, approach, or distances such as 50,70,90");
}

struct golf_aim drill_aim(const struct drill *drill, int64_t began_us, int balls_hit)
{
    const int index = drill->balls_each > 0 ? balls_hit / drill->balls_each : 0;
    if (index >= drill->target_count)
        return (struct golf_aim){0};
    struct golf_aim aim = {.target_m = drill->targets_m[index],
                           .drill_us = began_us,
                           .drill_balls = drill->balls_each * drill->target_count};
    text_copy(aim.drill_name, sizeof aim.drill_name, drill->name);
    return aim;
}

double golf_miss_m(const struct golf_shot *shot)
{
    const double *figures = shot->figures;
    if (shot->aim.target_m <= 0 || shot->reading != READING_MEASURED)
        return NAN;
    const bool has_flown = figures[FIGURE_CARRY] > 0;
    const double length_m = figures[has_flown ? FIGURE_CARRY : FIGURE_TOTAL];
    const double lateral_m = has_flown ? figures[FIGURE_LATERAL]
                                       : length_m * sin(figures[FIGURE_DIRECTION] * RAD_PER_DEG);
    return hypot(sqrt(length_m * length_m - lateral_m * lateral_m) - shot->aim.target_m, lateral_m);
}

double golf_score(const struct golf_shot *shot)
{
    const double miss_m = golf_miss_m(shot);
    return isnan(miss_m)
               ? NAN
               : round(fmax(100 - POINTS_PER_PERCENT * 100 * miss_m / shot->aim.target_m, 0));
}

bool drill_result_add(struct drill_result *result, const struct golf_shot *shot)
{
    if (isnan(golf_score(shot)))
        return false;
    result->aim = shot->aim;
    text_copy(result->player, sizeof result->player, shot->player);
    result->balls++;
    result->score_sum += golf_score(shot);
    result->miss_sum_m += golf_miss_m(shot);
    return true;
}

bool drill_result_is_unfinished(const struct drill_result *result)
{
    return result->balls < result->aim.drill_balls;
}

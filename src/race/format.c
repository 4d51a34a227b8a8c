#include "src/race/format.h"

#include <string.h>
#include <strings.h>

#include "src/base/clock.h"
#include "src/base/text.h"

#define MINUTE_US (60 * US_PER_S)

enum {
    POINTS_LIMIT = 1000
};

static const char *const scoring_names[SCORING_COUNT] = {[SCORE_POINTS] = "points",
                                                         [SCORE_BEST_LAP] = "best lap",
                                                         [SCORE_IN_A_ROW] = "in a row",
                                                         [SCORE_LAPS_AND_TIME] = "laps and time",
                                                         [SCORE_TOTAL_LAPS] = "total laps"};

static bool stage_check(const struct stage_format *stage, struct error *error)
{
    if (stage->rounds < 0 || stage->rounds > ROUND_LIMIT)
        return fail_with(error, "a stage has at most %d rounds", ROUND_LIMIT);
    if (stage->scoring == SCORE_IN_A_ROW &&
        (stage->in_a_row < 1 || stage->in_a_row > CONSECUTIVE_LIMIT))
        return fail_with(error, "from 1 to %d laps in a row can count", CONSECUTIVE_LIMIT);
    if (stage->rounds == 0)
        return true;
    if (stage->laps <= 0 && stage->time_us <= 0)
        return fail_with(error, "a stage that has rounds needs a length");
    return stage_counted(stage) > 0 ||
           fail_with(error, "at least one round must count; drop fewer");
}

bool format_check(const struct class_format *format, enum counter counter, struct error *error)
{
    const int most_seats = counter == COUNTER_SCX ? SCX_CAR_COUNT : HEAT_SEAT_LIMIT;
    if (format->seats < 2 || format->seats > most_seats)
        return fail_with(error, "a heat takes from 2 to %d cars", most_seats);
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
        if (!stage_check(&format->stages[stage], error))
            return false;
    if (format->stages[STAGE_QUALIFYING].rounds + format->stages[STAGE_HEATS].rounds == 0)
        return fail_with(error, "an event needs a round of qualifying or of heats");
    return (format->move_ups >= 0 && format->move_ups < format->seats) ||
           fail_with(error, "fewer drivers must move up than a final has cars");
}

static bool stages_are_equal(const struct stage_format *one, const struct stage_format *other)
{
    return one->rounds == other->rounds && one->laps == other->laps &&
           one->time_us == other->time_us && one->scoring == other->scoring &&
           one->in_a_row == other->in_a_row && one->counted == other->counted &&
           one->is_staggered == other->is_staggered;
}

bool formats_are_equal(const struct class_format *one, const struct class_format *other)
{
    bool are_equal = one->seats == other->seats && one->move_ups == other->move_ups &&
                     memcmp(one->points, other->points, sizeof one->points) == 0;
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
        are_equal &= stages_are_equal(&one->stages[stage], &other->stages[stage]);
    return are_equal;
}

bool points_parse(int points[static HEAT_SEAT_LIMIT], int places, const char *text,
                  struct error *error)
{
    char words[2 * POINTS_TEXT_SIZE];
    char *rest = text_copy(words, sizeof words, text);
    size_t count = 0;
    memset(points, 0, HEAT_SEAT_LIMIT * sizeof *points);
    for (const char *word; (word = strsep(&rest, " ,;-/"));) {
        int64_t figure = 0;
        if (!*word)
            continue;
        if (!text_to_integer(word, &figure) || figure > POINTS_LIMIT || count == HEAT_SEAT_LIMIT)
            return fail_with(error,
                             "points are up to %d whole numbers from 0 to %d, as in 10 6 3 1",
                             HEAT_SEAT_LIMIT, POINTS_LIMIT);
        points[count++] = (int)figure;
    }
    for (int place = 0; count == 0 && place < places && place < HEAT_SEAT_LIMIT; place++)
        points[place] = places - place;
    return true;
}

char *points_text(char out[static POINTS_TEXT_SIZE], const int points[static HEAT_SEAT_LIMIT])
{
    int count = HEAT_SEAT_LIMIT;
    while (count > 1 && points[count - 1] == 0)
        count--;
    out[0] = '\0';
    for (int place = 0; place < count; place++)
        text_append(out, POINTS_TEXT_SIZE, "%s%d", place ? " " : "", points[place]);
    return out;
}

int points_for(const int points[static HEAT_SEAT_LIMIT], int place)
{
    return place > 0 && place <= HEAT_SEAT_LIMIT ? points[place - 1] : 0;
}

int stage_counted(const struct stage_format *stage)
{
    if (stage->counted <= 0)
        return stage->rounds + stage->counted;
    return stage->counted < stage->rounds ? stage->counted : stage->rounds;
}

bool stage_parse_scoring(struct stage_format *stage, const char *text, struct error *error)
{
    char figure[RULE_TEXT_SIZE];
    const char *digits = text + strcspn(text, "0123456789");
    int64_t laps = 0;
    text_format(figure, sizeof figure, "%.*s", (int)strspn(digits, "0123456789"), digits);
    for (enum scoring scoring = 0; scoring < SCORING_COUNT; scoring++) {
        const bool is_named = scoring != SCORE_IN_A_ROW
                                  ? strcasecmp(text, scoring_names[scoring]) == 0
                                  : strcasestr(text, scoring_names[scoring]) &&
                                        text_to_integer(figure, &laps) && laps <= CONSECUTIVE_LIMIT;
        if (!is_named)
            continue;
        stage->scoring = scoring;
        stage->in_a_row = (int32_t)laps;
        return true;
    }
    return fail_with(error,
                     "\"%s\" is not points, best lap, best 3 in a row, laps and time or total laps",
                     text);
}

char *stage_scoring_text(char out[static RULE_TEXT_SIZE], const struct stage_format *stage)
{
    if (stage->scoring == SCORE_IN_A_ROW)
        return text_format(out, RULE_TEXT_SIZE, "best %d in a row", stage->in_a_row);
    return text_copy(out, RULE_TEXT_SIZE, scoring_names[stage->scoring]);
}

static void describe_stage(char *out, const char *name, const struct stage_format *stage)
{
    char scoring[RULE_TEXT_SIZE];
    text_append(out, FORMAT_TEXT_SIZE, "%s%s by %s%s", *out ? " " : "", name,
                stage_scoring_text(scoring, stage), stage->is_staggered ? ", staggered" : "");
    if (stage_counted(stage) < stage->rounds)
        text_append(out, FORMAT_TEXT_SIZE, ", best %d of %d", stage_counted(stage), stage->rounds);
    text_append(out, FORMAT_TEXT_SIZE, ".");
}

char *format_describe(char out[static FORMAT_TEXT_SIZE], const struct class_format *format)
{
    const struct stage_format *stages = format->stages;
    char finals[32];
    out[0] = '\0';
    if (stages[STAGE_QUALIFYING].rounds > 0)
        describe_stage(out, "Qualifying", &stages[STAGE_QUALIFYING]);
    if (stages[STAGE_HEATS].rounds > 0)
        describe_stage(out, "Heats", &stages[STAGE_HEATS]);
    if (stages[STAGE_FINALS].rounds > 1)
        describe_stage(
            out,
            text_format(finals, sizeof finals, "Finals of %d legs", stages[STAGE_FINALS].rounds),
            &stages[STAGE_FINALS]);
    return out;
}

static int32_t whole_laps(const struct stage_format *stage)
{
    return stage->scoring == SCORE_IN_A_ROW ? stage->in_a_row : stage->scoring == SCORE_BEST_LAP;
}

char *stage_round_text(char out[static SCORE_TEXT_SIZE], const struct stage_format *stage,
                       const struct tally *tally, int round)
{
    char score[SCORE_TEXT_SIZE];
    score_text(score, stage->scoring, tally->rounds[round], whole_laps(stage));
    return text_format(out, SCORE_TEXT_SIZE, *score && tally->is_dropped[round] ? "(%s)" : "%s",
                       score);
}

char *stage_total_text(char out[static SCORE_TEXT_SIZE], const struct stage_format *stage,
                       const struct tally *tally)
{
    struct score total = tally->total;
    total.has_raced |= stage->scoring == SCORE_POINTS;
    return score_text(out, stage->scoring, total, whole_laps(stage) * stage_counted(stage));
}

/* Laps that are compared with another heat's must not depend on who led this one. */
static bool gives_whole_length(const struct class_format *format, enum stage stage)
{
    const enum scoring scoring = format->stages[stage].scoring;
    return stage != STAGE_FINALS && (scoring == SCORE_LAPS_AND_TIME || scoring == SCORE_TOTAL_LAPS);
}

struct race_rules stage_rules(const struct class_format *format, enum stage stage,
                              const struct race_rules *track)
{
    const struct stage_format *own = &format->stages[stage];
    struct race_rules rules = *track;
    rules.laps = own->laps;
    rules.time_us = own->time_us;
    rules.ranking =
        stage == STAGE_PRACTICE || own->scoring == SCORE_BEST_LAP ? RANK_BEST_LAP : RANK_LAPS;
    rules.consecutive = 0;
    if (own->scoring == SCORE_IN_A_ROW) {
        rules.ranking = RANK_CONSECUTIVE;
        rules.consecutive = own->in_a_row;
    }
    if (own->is_staggered)
        rules.start = START_STAGGERED;
    if (gives_whole_length(format, stage))
        rules.finish = FINISH_DISTANCE;
    return rules;
}

struct race_rules rules_without_stage(const struct race_rules *heat,
                                      const struct class_format *format, enum stage stage,
                                      const struct race_rules *track)
{
    struct race_rules rules = *heat;
    rules.laps = track->laps;
    rules.time_us = track->time_us;
    rules.ranking = track->ranking;
    rules.consecutive = track->consecutive;
    if (format->stages[stage].is_staggered)
        rules.start = track->start;
    if (gives_whole_length(format, stage))
        rules.finish = track->finish;
    return rules;
}

const char *const ready_format_names[] = {"slot club", "RC club", "drone", "endurance", NULL};

struct class_format ready_format(enum ready_format which, enum counter counter)
{
    static const struct class_format formats[READY_FORMAT_COUNT] = {
        [READY_SLOT_CLUB] = {.seats = 8,
                             .move_ups = 1,
                             .stages = {[STAGE_QUALIFYING] = {.time_us = 2 * MINUTE_US,
                                                              .scoring = SCORE_BEST_LAP,
                                                              .counted = 1},
                                        [STAGE_HEATS] = {.rounds = 3, .laps = 10},
                                        [STAGE_FINALS] = {.rounds = 1, .laps = 15}}},
        [READY_RC_CLUB] =
            {.seats = 10,
             .stages = {[STAGE_QUALIFYING] = {.rounds = 3,
                                              .time_us = 5 * MINUTE_US,
                                              .scoring = SCORE_LAPS_AND_TIME,
                                              .counted = 2,
                                              .is_staggered = true},
                        [STAGE_HEATS] = {.time_us = 5 * MINUTE_US},
                        [STAGE_FINALS] = {.rounds = 3, .time_us = 5 * MINUTE_US, .counted = 2}}},
        [READY_DRONE] = {.seats = 4,
                         .move_ups = 1,
                         .stages = {[STAGE_QUALIFYING] = {.rounds = 4,
                                                          .time_us = 2 * MINUTE_US,
                                                          .scoring = SCORE_IN_A_ROW,
                                                          .in_a_row = 3,
                                                          .counted = 1},
                                    [STAGE_HEATS] = {.laps = 3},
                                    [STAGE_FINALS] = {.rounds = 1, .laps = 3}}},
        [READY_ENDURANCE] = {.seats = 20,
                             .stages = {[STAGE_QUALIFYING] = {.time_us = 5 * MINUTE_US,
                                                              .scoring = SCORE_BEST_LAP,
                                                              .counted = 1},
                                        [STAGE_HEATS] = {.rounds = 1,
                                                         .time_us = 60 * MINUTE_US,
                                                         .scoring = SCORE_LAPS_AND_TIME}}},
    };
    struct class_format format = formats[which];
    if (counter == COUNTER_SCX && format.seats > SCX_CAR_COUNT)
        format.seats = SCX_CAR_COUNT;
    if (counter == COUNTER_SCX && which == READY_SLOT_CLUB)
        format.stages[STAGE_HEATS].rounds = format.seats;
    points_parse(format.points, format.seats, "", NULL);
    return format;
}

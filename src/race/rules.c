#include "src/race/rules.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <string.h>
#include <strings.h>

#define CONSECUTIVE "consecutive:"

const char *const start_rule_names[] = {"before-line", "past-line", "staggered", NULL};
const char *const finish_rule_names[] = {"leader", "own-lap", "distance", NULL};

bool rules_are_practice(const struct race_rules *rules)
{
    return rules->laps == 0 && rules->time_us == 0;
}

bool rules_parse_ranking(struct race_rules *rules, const char *text, struct error *error)
{
    int64_t laps = 0;
    if (strcasecmp(text, "laps") == 0)
        rules->ranking = RANK_LAPS;
    else if (strcasecmp(text, "best-lap") == 0)
        rules->ranking = RANK_BEST_LAP;
    else if (strncasecmp(text, CONSECUTIVE, strlen(CONSECUTIVE)) == 0 &&
             text_to_integer(text + strlen(CONSECUTIVE), &laps) && laps >= 1 &&
             laps <= CONSECUTIVE_LIMIT)
        rules->ranking = RANK_CONSECUTIVE;
    else
        return fail_with(error,
                         "\"%s\" is not laps, best-lap or consecutive:N, with N from 1 to %d", text,
                         CONSECUTIVE_LIMIT);
    rules->consecutive = (int32_t)laps;
    return true;
}

char *rules_format_ranking(char out[static RULE_TEXT_SIZE], const struct race_rules *rules)
{
    if (rules->ranking == RANK_CONSECUTIVE)
        return text_format(out, RULE_TEXT_SIZE, CONSECUTIVE "%d", rules->consecutive);
    return text_copy(out, RULE_TEXT_SIZE, rules->ranking == RANK_LAPS ? "laps" : "best-lap");
}

char *rules_describe(char out[static RULE_TEXT_SIZE], const struct race_rules *rules)
{
    char time[TIME_TEXT_SIZE];
    out[0] = '\0';
    if (rules->laps > 0)
        text_format(out, RULE_TEXT_SIZE, "%d lap%s", rules->laps, plural((size_t)rules->laps));
    if (rules->time_us > 0)
        text_append(out, RULE_TEXT_SIZE, "%s%s%s", *out ? " or " : "",
                    format_duration(time, rules->time_us, 0),
                    rules->time_us < 60 * US_PER_S ? " s" : "");
    if (!*out)
        text_copy(out, RULE_TEXT_SIZE, "Practice");
    if (rules->start != START_BEFORE_LINE)
        text_append(out, RULE_TEXT_SIZE, ", %s", start_rule_names[rules->start]);
    if (rules->ranking == RANK_BEST_LAP)
        text_append(out, RULE_TEXT_SIZE, ", by best lap");
    if (rules->ranking == RANK_CONSECUTIVE)
        text_append(out, RULE_TEXT_SIZE, ", by best %d in a row", rules->consecutive);
    return out;
}

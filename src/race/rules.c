#include "src/race/rules.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <ctype.h>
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

bool rules_parse_length(const char *text, int32_t *laps, int64_t *time_us, struct error *error)
{
    char words[RULE_TEXT_SIZE];
    char *figure = text_trim(text_copy(words, sizeof words, text));
    char *unit = figure + strspn(figure, "0123456789:.,");
    const char initial = (char)tolower((unsigned char)unit[strspn(unit, " ")]);
    *laps = 0;
    *time_us = 0;
    if (!*figure)
        return true;
    *unit = '\0';
    int64_t count = 0;
    if ((initial == '\0' || initial == 'l') && text_to_integer(figure, &count) && count < 1000000)
        *laps = (int32_t)count;
    else if ((!initial && !strchr(figure, ':')) ||
             !parse_duration(strchr(figure, ':') && strchr("ms", initial) ? figure : text, time_us))
        return fail_with(error, "\"%s\" is neither laps nor a time such as 3:00", text);
    return true;
}

char *rules_format_length(char out[static RULE_TEXT_SIZE], int32_t laps, int64_t time_us)
{
    char time[TIME_TEXT_SIZE];
    out[0] = '\0';
    if (laps > 0)
        text_format(out, RULE_TEXT_SIZE, "%d lap%s", laps, plural((size_t)laps));
    if (time_us > 0)
        text_append(out, RULE_TEXT_SIZE, "%s%s%s", *out ? " or " : "",
                    format_duration(time, time_us, 0), time_us < 60 * US_PER_S ? " s" : "");
    return out;
}

char *rules_describe(char out[static RULE_TEXT_SIZE], const struct race_rules *rules)
{
    rules_format_length(out, rules->laps, rules->time_us);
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

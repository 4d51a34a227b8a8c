#include "src/race/score.h"

#include "src/base/clock.h"
#include "src/base/text.h"

int score_compare(struct score one, struct score other)
{
    if (one.count != other.count)
        return one.count > other.count ? -1 : 1;
    if (one.time_us != other.time_us)
        return one.time_us < other.time_us ? -1 : 1;
    return other.has_raced - one.has_raced;
}

void tally_take(struct tally *tally, int round, struct score score)
{
    if (score_compare(score, tally->rounds[round]) < 0)
        tally->rounds[round] = score;
}

void tally_add_up(struct tally *tally, int rounds, int counted)
{
    tally->total = (struct score){0};
    for (int round = 0; round < rounds; round++) {
        const struct score own = tally->rounds[round];
        int better = 0;
        for (int other = 0; other < rounds; other++) {
            const int order = score_compare(tally->rounds[other], own);
            better += order < 0 || (order == 0 && other < round);
        }
        tally->is_dropped[round] = better >= counted;
        if (tally->is_dropped[round])
            continue;
        tally->total.has_raced |= own.has_raced;
        tally->total.count += own.count;
        tally->total.time_us += own.time_us;
    }
}

char *score_text(char out[static SCORE_TEXT_SIZE], enum scoring scoring, struct score score,
                 int32_t whole_laps)
{
    char time[TIME_TEXT_SIZE];
    if (!score.has_raced)
        return text_copy(out, SCORE_TEXT_SIZE, "");
    if (scoring == SCORE_POINTS || scoring == SCORE_TOTAL_LAPS)
        return text_format(out, SCORE_TEXT_SIZE, "%d", score.count);
    if (score.count == 0)
        return text_copy(out, SCORE_TEXT_SIZE, "-");
    format_duration(time, score.time_us, 3);
    return score.count == whole_laps
               ? text_copy(out, SCORE_TEXT_SIZE, time)
               : text_format(out, SCORE_TEXT_SIZE, "%d/%s", score.count, time);
}

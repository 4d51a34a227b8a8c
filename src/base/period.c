#include "src/base/period.h"

#include <string.h>
#include <time.h>

#include "src/base/alloc.h"
#include "src/base/text.h"

enum {
    DATE_PARTS = 3
};

static int64_t first_of_month(int64_t year, int64_t month)
{
    return timegm(
        &(struct tm){.tm_year = (int)year - 1900, .tm_mon = (int)month - 1, .tm_mday = 1});
}

/* From a day to its "15:20" or "15:20:17". */
static bool narrow_to_time(char *time, int64_t *first_s, int64_t *after_s)
{
    static const int64_t sizes_s[] = {3600, 60, 1};
    static const int64_t limits[] = {24, 60, 60};
    size_t count = 0;
    for (; time; count++) {
        int64_t part;
        if (count == COUNT_OF(sizes_s) || !text_to_integer(strsep(&time, ":"), &part) || part < 0 ||
            part >= limits[count])
            return false;
        *first_s += part * sizes_s[count];
        *after_s = *first_s + sizes_s[count];
    }
    return count > 1;
}

/* Gives the first second of the year, month, day, minute or second, and the first after it. */
static bool parse_span(const char *text, int64_t *first_s, int64_t *after_s)
{
    char copy[2 * TIME_TEXT_SIZE];
    int64_t parts[DATE_PARTS] = {0, 1, 1};
    size_t count = 0;
    char *time = text_trim(text_copy(copy, sizeof copy, text));
    for (char *rest = strsep(&time, " T"); rest; count++)
        if (count == DATE_PARTS || !text_to_integer(strsep(&rest, "-/"), &parts[count]))
            return false;
    const int64_t year = parts[0], month = parts[1], day = parts[2];
    if (year < 1970 || year > 9998 || month < 1 || month > 12 || day < 1 || day > 31)
        return false;
    const int64_t next_month_s = first_of_month(year, month + (count == 1 ? 12 : 1));
    *first_s = first_of_month(year, month) + (day - 1) * SECONDS_PER_DAY;
    *after_s = count == DATE_PARTS ? *first_s + SECONDS_PER_DAY : next_month_s;
    return *first_s < next_month_s &&
           (!time || (count == DATE_PARTS && narrow_to_time(time, first_s, after_s)));
}

static bool parse_date(const char *text, int64_t *first_s, int64_t *after_s, struct error *error)
{
    return !text || !*text || parse_span(text, first_s, after_s) ||
           fail_with(error, "\"%s\" is not a date such as 2026-04-03, 2026-04 or 2026", text);
}

bool period_parse(struct period *period, const char *since, const char *until, struct error *error)
{
    int64_t unused;
    *period = (struct period){0};
    if (!parse_date(since, &period->from_s, &unused, error) ||
        !parse_date(until, &unused, &period->before_s, error))
        return false;
    return period_has(period, period->from_s) ||
           fail_with(error, "%s is later than %s; swap the dates", since, until);
}

bool period_has(const struct period *period, int64_t civil_s)
{
    return civil_s >= period->from_s && (period->before_s == 0 || civil_s < period->before_s);
}

int64_t civil_seconds(int64_t wall_us)
{
    const time_t time = (time_t)(wall_us / US_PER_S);
    struct tm local;
    return localtime_r(&time, &local) ? timegm(&local) : 0;
}

int64_t civil_to_wall_us(int64_t civil_s)
{
    const time_t time = (time_t)civil_s;
    struct tm date;
    if (!gmtime_r(&time, &date))
        return 0;
    date.tm_isdst = -1;
    return mktime(&date) * US_PER_S;
}

char *format_civil_time(char *out, size_t size, int64_t civil_s)
{
    const time_t time = (time_t)civil_s;
    struct tm date;
    if (!gmtime_r(&time, &date) || strftime(out, size, DATE_FOR_JSON, &date) == 0)
        out[0] = '\0';
    return out;
}

int64_t civil_time_of(const char *text)
{
    struct tm date = {0};
    return strptime(text, DATE_FOR_JSON, &date) ? timegm(&date) : 0;
}

char *format_civil_day(char out[static TIME_TEXT_SIZE], int64_t civil_s)
{
    format_civil_time(out, TIME_TEXT_SIZE, civil_s);
    out[strcspn(out, "T")] = '\0';
    return out;
}

char *period_text(char out[static PERIOD_TEXT_SIZE], const struct period *period)
{
    char first[TIME_TEXT_SIZE], last[TIME_TEXT_SIZE];
    format_civil_day(first, period->from_s);
    format_civil_day(last, period->before_s - 1);
    if (period->before_s == 0)
        return period->from_s == 0 ? text_copy(out, PERIOD_TEXT_SIZE, "all days")
                                   : text_format(out, PERIOD_TEXT_SIZE, "since %s", first);
    if (period->from_s == 0)
        return text_format(out, PERIOD_TEXT_SIZE, "until %s", last);
    return text_format(out, PERIOD_TEXT_SIZE, "%s to %s", first, last);
}

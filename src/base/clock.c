#include "src/base/clock.h"

#include "src/base/quantity.h"
#include "src/base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

static int64_t read_clock_us(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * US_PER_S + now.tv_nsec / 1000;
}

int64_t monotonic_us(void)
{
    /* This one runs on while a laptop sleeps, as a race does. */
    return read_clock_us(CLOCK_BOOTTIME);
}

int64_t wall_clock_us(void)
{
    return read_clock_us(CLOCK_REALTIME);
}

int64_t clock_watch_step_us(struct clock_watch *watch)
{
    const int64_t before_us = monotonic_us();
    const int64_t offset_us = wall_clock_us() - before_us;
    /* Being stopped between the two readings would look like a step. */
    if (monotonic_us() - before_us > US_PER_S / 10)
        return 0;
    const int64_t step_us = watch->offset_us ? offset_us - watch->offset_us : 0;
    watch->offset_us = offset_us;
    return imaxabs(step_us) > 2 * US_PER_S ? step_us : 0;
}

int64_t us_to_ms(int64_t time_us)
{
    return (time_us + (time_us < 0 ? -US_PER_MS : US_PER_MS) / 2) / US_PER_MS;
}

int64_t seconds_to_us(double seconds)
{
    return llround(seconds * US_PER_S);
}

double us_to_seconds(int64_t time_us)
{
    return (double)time_us / US_PER_S;
}

char *format_duration(char out[static TIME_TEXT_SIZE], int64_t duration_us, int decimals)
{
    int64_t ms = imaxabs(us_to_ms(duration_us));
    int64_t seconds = ms / 1000;
    const char *sign = duration_us < 0 ? "-" : "";
    if (seconds >= 3600)
        text_format(out, TIME_TEXT_SIZE, "%s%" PRId64 ":%02d:%02d", sign, seconds / 3600,
                    (int)(seconds / 60 % 60), (int)(seconds % 60));
    else if (seconds >= 60)
        text_format(out, TIME_TEXT_SIZE, "%s%d:%02d", sign, (int)seconds / 60, (int)seconds % 60);
    else
        text_format(out, TIME_TEXT_SIZE, "%s%d", sign, (int)seconds);
    char fraction[8];
    if (decimals > 0)
        text_append(out, TIME_TEXT_SIZE, ".%.*s", decimals,
                    text_format(fraction, sizeof fraction, "%03d", (int)(ms % 1000)));
    return out;
}

bool parse_duration(const char *text, int64_t *duration_us)
{
    double seconds;
    if (!quantity_parse(text, UNIT_SECONDS, &seconds) || seconds < 0 || seconds >= 1e7)
        return false;
    *duration_us = seconds_to_us(seconds);
    return true;
}

char *format_date(char out[static TIME_TEXT_SIZE], const char *pattern, int64_t wall_us)
{
    time_t seconds = (time_t)(wall_us / US_PER_S);
    struct tm local;
    if (!localtime_r(&seconds, &local) || strftime(out, TIME_TEXT_SIZE, pattern, &local) == 0)
        out[0] = '\0';
    return out;
}

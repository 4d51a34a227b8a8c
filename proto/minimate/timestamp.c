#include "proto/minimate/timestamp.h"

#include <stdio.h>

enum {
    FIRST_YEAR = 1985,
    LAST_YEAR = 2199,
    DAY_S = 86400
};

static int days_in_month(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && is_leap);
}

static int64_t days_before_year(int year)
{
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400 - 719162;
}

static bool is_valid(struct minimate_time time)
{
    return time.year >= FIRST_YEAR && time.year <= LAST_YEAR && time.month >= 1 &&
           time.month <= 12 && time.day >= 1 && time.day <= days_in_month(time.year, time.month) &&
           time.hour < 24 && time.minute < 60 && time.second < 60;
}

struct minimate_time minimate_time_read(struct wire_reader *reader)
{
    struct wire_reader bytes = wire_slice(reader, MINIMATE_TIME_SIZE);
    struct minimate_time time;
    time.day = wire_u8(&bytes);
    time.month = wire_u8(&bytes);
    time.year = wire_u16be(&bytes);
    wire_skip(&bytes, 1);
    time.hour = wire_u8(&bytes);
    time.minute = wire_u8(&bytes);
    time.second = wire_u8(&bytes);
    return is_valid(time) ? time : (struct minimate_time){0};
}

void minimate_time_write(struct wire_writer *writer, struct minimate_time time)
{
    wire_put_u8(writer, time.day);
    wire_put_u8(writer, time.month);
    wire_put_be(writer, time.year, 2);
    wire_put(writer, (uint8_t[]){0, time.hour, time.minute, time.second}, 4);
}

int64_t minimate_time_seconds(struct minimate_time time)
{
    if (!is_valid(time))
        return 0;
    int64_t days = days_before_year(time.year) + time.day - 1;
    for (int month = 1; month < time.month; month++)
        days += days_in_month(time.year, month);
    return days * DAY_S + time.hour * 3600 + time.minute * 60 + time.second;
}

struct minimate_time minimate_time_at(int64_t seconds)
{
    int64_t days = seconds / DAY_S;
    if (days < days_before_year(FIRST_YEAR) || days >= days_before_year(LAST_YEAR + 1))
        return (struct minimate_time){0};
    int year = 1970 + (int)(days / 366);
    while (days_before_year(year + 1) <= days)
        year++;
    days -= days_before_year(year);
    int month = 1;
    for (; month < 12 && days >= days_in_month(year, month); month++)
        days -= days_in_month(year, month);
    return (struct minimate_time){
        .year = (uint16_t)year,
        .month = (uint8_t)month,
        .day = (uint8_t)(days + 1),
        .hour = (uint8_t)(seconds % DAY_S / 3600),
        .minute = (uint8_t)(seconds % 3600 / 60),
        .second = (uint8_t)(seconds % 60),
    };
}

char *minimate_time_format(char out[static MINIMATE_TIME_TEXT_SIZE], struct minimate_time time,
                           char separator)
{
    if (time.year == 0)
        snprintf(out, MINIMATE_TIME_TEXT_SIZE, "unknown");
    else
        snprintf(out, MINIMATE_TIME_TEXT_SIZE, "%04d-%02d-%02d%c%02d:%02d:%02d", time.year,
                 time.month, time.day, separator, time.hour, time.minute, time.second);
    return out;
}

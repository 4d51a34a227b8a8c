#include "proto/blast/ascii_text.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#define MINUS_SIGN "\xE2\x88\x92"

const char *const month_names[12] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};

struct span span_line(const char **text)
{
    const struct span line = {*text, strchrnul(*text, '\n')};
    *text = *line.end ? line.end + 1 : line.end;
    return line;
}

bool span_take(struct span *span, const char *mark)
{
    const size_t size = strlen(mark);
    if ((size_t)(span->end - span->at) < size || memcmp(span->at, mark, size) != 0)
        return false;
    span->at += size;
    return true;
}

static bool is_padding(char character)
{
    return character == ' ' || character == '\t' || character == '"' || character == ',' ||
           character == ';';
}

struct span span_trim(struct span span)
{
    while (span.at < span.end) {
        if (is_padding(span.end[-1]))
            span.end--;
        else if (span.end - span.at >= 2 && memcmp(span.end - 2, NO_BREAK_SPACE, 2) == 0)
            span.end -= 2;
        else if (is_padding(*span.at))
            span.at++;
        else if (!span_take(&span, NO_BREAK_SPACE))
            break;
    }
    return span;
}

static bool at_digit(const struct span *span)
{
    return span->at < span->end && *span->at >= '0' && *span->at <= '9';
}

/* Returns how many there were. */
static int take_digits(struct span *span, double *value)
{
    int count = 0;
    for (; at_digit(span); span->at++, count++)
        *value = *value * 10 + (*span->at - '0');
    return count;
}

static double take_sign(struct span *span)
{
    if (span_take(span, "-") || span_take(span, MINUS_SIGN))
        return -1;
    span_take(span, "+");
    return 1;
}

static double take_exponent(struct span *span)
{
    struct span rest = *span;
    double exponent = 0;
    if (!span_take(&rest, "E") && !span_take(&rest, "e"))
        return 0;
    const double sign = take_sign(&rest);
    if (take_digits(&rest, &exponent) > 0)
        *span = rest;
    return sign * exponent;
}

double span_number(struct span *span, bool decimal_comma)
{
    struct span rest = *span;
    const double sign = take_sign(&rest);
    double digits = 0;
    const int whole = take_digits(&rest, &digits);
    const int decimals = span_take(&rest, ".") || (decimal_comma && span_take(&rest, ","))
                             ? take_digits(&rest, &digits)
                             : 0;
    if (whole + decimals == 0)
        return NAN;
    const double value = sign * digits / pow(10, decimals - take_exponent(&rest));
    *span = rest;
    return isfinite(value) ? value : NAN;
}

static bool take_word(struct span *span, const char *word)
{
    const size_t size = strlen(word);
    if ((size_t)(span->end - span->at) < size || strncasecmp(span->at, word, size) != 0)
        return false;
    span->at += size;
    return true;
}

bool span_channel(struct span *span, enum blast_channel *channel)
{
    struct span rest = *span;
    int found = BLAST_TRAN;
    while (found < BLAST_CHANNELS && !take_word(&rest, blast_channel_names[found]))
        found++;
    if (found == BLAST_CHANNELS && take_word(&rest, "Mic"))
        found = BLAST_MIC;
    if (found == BLAST_CHANNELS)
        return false;
    struct span numbered = rest;
    (void)(span_take(&numbered, " ") || span_take(&numbered, NO_BREAK_SPACE));
    const bool is_second = span_take(&numbered, "2");
    if (is_second || span_take(&numbered, "1"))
        rest = numbered;
    if (rest.at < rest.end && isalnum((unsigned char)*rest.at))
        return false;
    *channel = is_second ? found + BLAST_CHANNELS : found;
    *span = rest;
    return true;
}

bool text_has(const char *text, const char *word)
{
    return strcasestr(text, word) != NULL;
}

/* Returns how many runs of digits there are, up to three. */
static int find_integers(const char *text, int values[static 3])
{
    struct span span = {text, text + strlen(text)};
    int count = 0;
    while (count < 3 && span.at < span.end) {
        double value = 0;
        if (take_digits(&span, &value) > 0)
            values[count++] = (int)fmin(value, UINT16_MAX);
        else
            span.at++;
    }
    return count;
}

static int find_month(const char *date)
{
    for (int month = 0; month < 12; month++) {
        const char *name = month_names[month];
        if (text_has(date, (const char[]){name[0], name[1], name[2], '\0'}))
            return month + 1;
    }
    return 0;
}

struct minimate_time ascii_time(const char *date, const char *time)
{
    int parts[3] = {0}, clock[3] = {0};
    const int count = find_integers(date, parts);
    int month = find_month(date), day = parts[0], year = parts[1];
    if (month == 0 && count == 3) {
        year = parts[0];
        month = parts[1];
        day = parts[2];
    }
    if (find_integers(time, clock) < 2 || year < 1000)
        return (struct minimate_time){0};
    if (text_has(time, "am") || text_has(time, "pm"))
        clock[0] = clock[0] % 12 + (text_has(time, "pm") ? 12 : 0);

    /* By way of the wire's form, whose reader knows what is a date. */
    const int fields[MINIMATE_TIME_SIZE] = {day, month,    year >> 8, year & 0xFF,
                                            0,   clock[0], clock[1],  clock[2]};
    uint8_t bytes[MINIMATE_TIME_SIZE];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = fields[i] < UINT8_MAX ? (uint8_t)fields[i] : UINT8_MAX;
    struct wire_reader reader = wire_reader(bytes, sizeof bytes);
    return minimate_time_read(&reader);
}

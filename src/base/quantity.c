#include "src/base/quantity.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "src/base/text.h"

#define DIGITS "0123456789"

enum {
    QUANTITY_SIZE = 64
};

enum dimension {
    COUNT,
    TIME,
    LENGTH,
    LEVEL,
    FREQUENCY,
    TEMPERATURE
};

struct measure {
    enum dimension dimension;
    double size;       /* in seconds or metres */
    const char *names; /* with spaces between */
};

static const struct measure units[] = {
    [UNIT_NONE] = {COUNT, 1, ""},
    [UNIT_SECONDS] = {TIME, 1, "seconds"},
    [UNIT_MILLISECONDS] = {TIME, 0.001, "milliseconds"},
    [UNIT_METRES] = {LENGTH, 1, "metres"},
    [UNIT_MILLIMETRES] = {LENGTH, 0.001, "millimetres"},
    [UNIT_FEET] = {LENGTH, 0.3048, "feet"},
    [UNIT_YARDS] = {LENGTH, 0.9144, "yards"},
    [UNIT_DECIBELS] = {LEVEL, 1, "dB(L)"},
    [UNIT_HERTZ] = {FREQUENCY, 1, "Hz"},
    [UNIT_CELSIUS] = {TEMPERATURE, 1, "degrees Celsius"},
};

static const struct measure suffixes[] = {
    {TIME, 0.001, "ms"},
    {TIME, 1, "s sec secs second seconds"},
    {TIME, 60, "m min mins minute minutes"},
    {TIME, 3600, "h hr hrs hour hours"},
    {LENGTH, 0.001, "mm"},
    {LENGTH, 0.01, "cm"},
    {LENGTH, 1, "m metre metres meter meters"},
    {LENGTH, 1000, "km"},
    {LENGTH, 0.0254, "in inch inches \" '' ” ″"},
    {LENGTH, 0.3048, "ft foot feet ' ’ ′"},
    {LENGTH, 0.9144, "yd yds yard yards"},
    {LEVEL, 1, "dB dBL dB(L)"},
    {FREQUENCY, 1, "Hz"},
    {TEMPERATURE, 1, "C °C ºC"},
    {TEMPERATURE, 5.0 / 9, "F °F ºF"},
};

const char *unit_name(enum unit unit)
{
    return units[unit].names;
}

static bool take_number(const char **text, double *value)
{
    char figure[QUANTITY_SIZE];
    const size_t length = strspn(*text, DIGITS ".,");
    text_format(figure, sizeof figure, "%.*s", (int)length, *text);
    if (strchr(figure, ','))
        *strchr(figure, ',') = '.';
    *text += length;
    return text_to_number(figure, value);
}

/* Its size; 0 if it is no unit of this dimension. */
static double take_suffix(const char **text, enum dimension dimension)
{
    char word[QUANTITY_SIZE];
    *text += strspn(*text, " ");
    const size_t length = strcspn(*text, DIGITS " ");
    text_format(word, sizeof word, "%.*s", (int)length, *text);
    *text += length + strspn(*text + length, " ");
    for (size_t i = 0; i < COUNT_OF(suffixes); i++)
        if (suffixes[i].dimension == dimension && text_lists(suffixes[i].names, word))
            return suffixes[i].size;
    return 0;
}

static bool read_clock(const char *text, double *seconds)
{
    *seconds = 0;
    for (int parts = 0; parts < 3; parts++) {
        double part;
        if (!take_number(&text, &part))
            return false;
        *seconds = 60 * *seconds + part;
        if (*text != ':')
            return !*text;
        text++;
    }
    return false;
}

/* Each term is in a smaller unit than the one before, as in "1 min 30 s". */
static bool read_terms(const char *text, const struct measure *unit, double *value)
{
    *value = 0;
    for (double last_size = INFINITY; *text;) {
        double number;
        if (!take_number(&text, &number))
            return false;
        const bool is_bare = !*text && isinf(last_size);
        const double size = is_bare ? unit->size : take_suffix(&text, unit->dimension);
        if (size == 0 || size >= last_size)
            return false;
        *value += number * (size / unit->size);
        last_size = size;
    }
    return true;
}

bool quantity_parse(const char *text, enum unit unit, double *value)
{
    char copy[QUANTITY_SIZE];
    if (strlen(text) >= sizeof copy)
        return false;
    text = text_trim(text_copy(copy, sizeof copy, text));
    const double sign = *text == '-' ? -1 : 1;
    text += *text == '-' || *text == '+';
    const bool is_clock = units[unit].dimension == TIME && strchr(text, ':');
    if (!*text || !(is_clock ? read_clock(text, value) : read_terms(text, &units[unit], value)))
        return false;
    *value *= is_clock ? sign / units[unit].size : sign;
    if (unit == UNIT_CELSIUS && strpbrk(text, "Ff"))
        *value -= 32 * 5.0 / 9;
    return true;
}

bool quantity_may_be_thousands(const char *text)
{
    text += strspn(text, " +-");
    const size_t whole = strspn(text, DIGITS);
    return whole >= 1 && whole <= 3 && *text != '0' && text[whole] == ',' &&
           strspn(text + whole + 1, DIGITS) == 3;
}

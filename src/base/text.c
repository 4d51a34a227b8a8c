#include "src/base/text.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

static bool is_continuation(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

static size_t sequence_length(uint8_t lead)
{
    if (lead < 0xC2 || lead > 0xF4)
        return 1;
    if (lead < 0xE0)
        return 2;
    return lead < 0xF0 ? 3 : 4;
}

static void drop_cut_character(char *text, size_t length)
{
    size_t start = length;
    while (start > 0 && is_continuation(text[start - 1]))
        start--;
    if (start > 0 && sequence_length((uint8_t)text[start - 1]) > length - start + 1)
        text[start - 1] = '\0';
}

char *text_copy(char *out, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    bool cut = text[length] != '\0';
    memmove(out, text, length);
    out[length] = '\0';
    if (cut)
        drop_cut_character(out, length);
    return out;
}

char *text_vformat(char *out, size_t size, const char *format, va_list arguments)
{
    int length = vsnprintf(out, size, format, arguments);
    if (length < 0)
        out[0] = '\0';
    else if ((size_t)length >= size)
        drop_cut_character(out, size - 1);
    return out;
}

char *text_format(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(out, size, format, arguments);
    va_end(arguments);
    return out;
}

char *text_append(char *out, size_t size, const char *format, ...)
{
    size_t length = strlen(out);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(out + length, size - length, format, arguments);
    va_end(arguments);
    return out;
}

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

uint32_t text_next(const char **text, const char *end)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const char *at = *text;
    uint8_t lead = (uint8_t)*at++;
    if (lead < 0x80) {
        *text = at;
        return lead;
    }
    size_t length = sequence_length(lead);
    uint32_t character = lead & (0xFFU >> (length + 1));
    size_t seen = 1;
    for (; seen < length && at != end && is_continuation(*at); seen++)
        character = character << 6 | ((uint8_t)*at++ & 0x3F);

    bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (length == 1 || seen < length || character < smallest[length] || character > 0x10FFFF ||
        surrogate) {
        (*text)++;
        return from_windows_1252(lead);
    }
    *text = at;
    return character;
}

size_t text_encode(char out[static 4], uint32_t character)
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1 + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(lead[length] | character);
    return length;
}

static uint32_t printable(uint32_t character)
{
    if (character == '\t' || character == '\n' || character == '\r')
        return ' ';
    bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
    bool reorders = (character >= 0x2028 && character <= 0x202E) ||
                    (character >= 0x2066 && character <= 0x2069);
    return control || reorders || character == 0xFFFE || character == 0xFFFF ? '?' : character;
}

static bool is_plain(uint32_t character)
{
    return character >= ' ' && character < 0x7F;
}

char *text_clean(char *out, size_t size, const void *bytes, size_t length)
{
    size_t used = 0;
    const char *at = bytes;
    const char *end = length > 0 ? at + length : at;
    while (at != end && *at) {
        if (is_plain((uint8_t)*at) && used + 1 < size) {
            out[used++] = *at++;
            continue;
        }
        char encoded[4];
        size_t count = text_encode(encoded, printable(text_next(&at, end)));
        if (used + count >= size)
            break;
        memcpy(out + used, encoded, count);
        used += count;
    }
    out[used] = '\0';
    return out;
}

char *text_file_name(char *out, size_t size, const char *text)
{
    text_clean(out, size, *text ? text : "_", *text ? strlen(text) : 1);
    for (char *at = out; *at; at++) {
        bool inner_mark = at != out && (*at == '-' || (*at == '.' && at[-1] != '.'));
        if (!isalnum((uint8_t)*at) && (uint8_t)*at < 0x80 && !inner_mark)
            *at = '_';
    }
    return out;
}

int character_width(uint32_t character)
{
    int width = character < 0x80 ? 1 : wcwidth((wchar_t)character);
    return width < 0 ? 1 : width;
}

int text_width(const char *text)
{
    int width = 0;
    while (*text)
        width += character_width(text_next(&text, NULL));
    return width;
}

static bool is_blank(uint32_t character)
{
    return character == ' ' || (character >= '\t' && character <= '\r') || character == 0xA0 ||
           character == 0x200B || character == 0x202F || character == 0x3000 || character == 0xFEFF;
}

char *text_trim(char *text)
{
    size_t first = 0;
    size_t last = 0;
    for (const char *at = text; *at;) {
        size_t start = (size_t)(at - text);
        if (is_blank(text_next(&at, NULL)))
            continue;
        if (last == 0)
            first = start;
        last = (size_t)(at - text);
    }
    memmove(text, text + first, last - first);
    text[last - first] = '\0';
    return text;
}

bool text_matches(const char *text, const char *filter)
{
    while (*(filter += strspn(filter, " "))) {
        char word[128];
        int length = (int)strcspn(filter, " ");
        if (!strcasestr(text, text_format(word, sizeof word, "%.*s", length, filter)))
            return false;
        filter += length;
    }
    return true;
}

bool text_lists(const char *list, const char *word)
{
    for (size_t length; list && *(list += strspn(list, " ")); list += length) {
        length = strcspn(list, " ");
        if (length == strlen(word) && strncasecmp(list, word, length) == 0)
            return true;
    }
    return false;
}

char *text_hex(char *out, const uint8_t *bytes, size_t size)
{
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < size; i++) {
        out[2 * i] = digits[bytes[i] >> 4];
        out[2 * i + 1] = digits[bytes[i] & 0x0F];
    }
    out[2 * size] = '\0';
    return out;
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

bool text_to_integer(const char *text, int64_t *value)
{
    char *end;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return end != text && !*end && errno == 0 && !isspace((uint8_t)*text);
}

bool text_to_number(const char *text, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return end != text && !*end && isfinite(*value) && !text[strspn(text, "0123456789+-.")];
}

char *format_size(char *out, size_t size, uint64_t bytes)
{
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB"};
    double amount = (double)bytes;
    size_t unit = 0;
    for (; amount >= 999.5 && unit + 1 < COUNT_OF(units); unit++)
        amount /= 1000;
    return text_format(out, size, "%.*f %s", unit > 0 && amount < 9.95, amount, units[unit]);
}

#include "ui/area.h"

#include <curses.h>
#include <string.h>
#include <wchar.h>

static int clamp(int value, int limit)
{
    if (value > limit)
        value = limit;
    return value < 0 ? 0 : value;
}

struct area area_take_top(struct area *area, int rows)
{
    struct area strip = *area;
    strip.height = clamp(rows, area->height);
    area->top += strip.height;
    area->height -= strip.height;
    return strip;
}

struct area area_take_bottom(struct area *area, int rows)
{
    struct area strip = *area;
    *area = area_take_top(&strip, area->height - rows);
    return strip;
}

struct area area_take_left(struct area *area, int columns)
{
    struct area strip = *area;
    strip.width = clamp(columns, area->width);
    area->left += strip.width;
    area->width -= strip.width;
    return strip;
}

struct area area_take_right(struct area *area, int columns)
{
    struct area strip = *area;
    *area = area_take_left(&strip, area->width - columns);
    return strip;
}

struct area area_inset(struct area area, int rows, int columns)
{
    return area_centred(area, area.height - 2 * rows, area.width - 2 * columns);
}

struct area area_centred(struct area area, int height, int width)
{
    height = clamp(height, area.height);
    width = clamp(width, area.width);
    return (struct area){area.theme, area.top + (area.height - height) / 2,
                         area.left + (area.width - width) / 2, height, width};
}

void draw_fill(struct area area, enum style style)
{
    attrset(A_NORMAL); /* or the line would also take the style of the last text */
    for (int row = 0; row < area.height; row++)
        mvhline(area.top + row, area.left, ' ' | area.theme->attributes[style], area.width);
}

/* What stands for a character that the locale cannot show. */
static wchar_t stand_in(uint32_t character)
{
    static const char from_0xC0[] =
        "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    if (character >= 0xC0 && character <= 0xFF)
        return (unsigned char)from_0xC0[character - 0xC0];
    return character == 0xB0 ? L'\'' : L'?';
}

int draw_text(struct area area, int row, int column, enum style style, const char *text)
{
    if (row < 0 || row >= area.height || column < 0 || column >= area.width)
        return column;
    char clean[2048];
    text = text_clean(clean, sizeof clean, text, strlen(text));
    bool fits = column + text_width(text) <= area.width;
    attrset(area.theme->attributes[style]);
    move(area.top + row, area.left + column);
    wchar_t shown[sizeof clean];
    int count = 0;
    while (*text) {
        uint32_t character = text_next(&text, NULL);
        int width = character_width(character);
        if (column + width > area.width - !fits)
            break;
        const bool can_show = character < 0x80 || wcwidth((wchar_t)character) >= 0;
        shown[count++] = can_show ? (wchar_t)character : stand_in(character);
        column += width;
    }
    shown[count] = L'\0';
    addnwstr(shown, count);
    if (!fits)
        addstr(area.theme->glyphs->ellipsis);
    return column + !fits;
}

int draw_format(struct area area, int row, int column, enum style style, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    return draw_text(area, row, column, style, text);
}

void draw_right(struct area area, int row, enum style style, const char *text)
{
    draw_text(area, row, clamp(area.width - text_width(text), area.width), style, text);
}

void draw_centred(struct area area, int row, enum style style, const char *text)
{
    draw_text(area, row, clamp(area.width - text_width(text), area.width) / 2, style, text);
}

static const char *end_of_line(const char *text, int width)
{
    const char *space = NULL;
    const char *at = text;
    for (int used = 0; *at && *at != '\n';) {
        const char *here = at;
        if (*at == ' ')
            space = at;
        used += character_width(text_next(&at, NULL));
        if (used > width && here != text)
            return space ? space : here;
    }
    return at;
}

int draw_wrapped(struct area area, enum style style, const char *text)
{
    return draw_wrapped_from(area, 0, style, text);
}

int draw_wrapped_from(struct area area, int row, enum style style, const char *text)
{
    for (; *text; row++) {
        const char *end = end_of_line(text, area.width);
        draw_format(area, row, 0, style, "%.*s", (int)(end - text), text);
        text = end + (*end == ' ' || *end == '\n');
    }
    return row;
}

void draw_rule(struct area area, const char *title)
{
    for (int column = 0; column < area.width; column++)
        draw_text(area, 0, column, STYLE_FAINT, area.theme->glyphs->horizontal);
    if (*title)
        draw_format(area, 0, 1, STYLE_HEADING, " %s ", title);
}

struct area draw_box(struct area area, const char *title)
{
    const struct glyphs *glyphs = area.theme->glyphs;
    draw_fill(area, STYLE_PLAIN);
    struct area middle = area_inset(area, 0, 1);
    draw_rule(middle, title);
    draw_rule(area_take_bottom(&middle, 1), "");
    for (int row = 0; row < area.height; row++) {
        const char *left = row == 0 ? glyphs->top_left : glyphs->vertical;
        const char *right = row == 0 ? glyphs->top_right : glyphs->vertical;
        bool last = row == area.height - 1;
        draw_text(area, row, 0, STYLE_FAINT, last ? glyphs->bottom_left : left);
        draw_text(area, row, area.width - 1, STYLE_FAINT, last ? glyphs->bottom_right : right);
    }
    return area_inset(area, 1, 2);
}

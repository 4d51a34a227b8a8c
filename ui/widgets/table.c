#include "ui/widgets/table.h"

#include <math.h>
#include <string.h>

enum {
    GAP = 1,
    WIDE_GAP = 2,
    NARROWEST_TEXT = 8
};

struct layout {
    int widths[TABLE_COLUMN_LIMIT];
    int gap;
};

static int width_used(const struct layout *layout, size_t count, int gap)
{
    int used = gap;
    for (size_t i = 0; i < count; i++)
        used += layout->widths[i] > 0 ? layout->widths[i] + gap : 0;
    return used - gap;
}

/* Words can be cut and still be known; figures cannot. */
static bool narrow_widest_text(struct layout *layout, const struct column *columns, size_t count)
{
    size_t widest = count;
    for (size_t i = 0; i < count; i++)
        if (!columns[i].right_aligned &&
            layout->widths[i] > (widest < count ? layout->widths[widest] : NARROWEST_TEXT))
            widest = i;
    if (widest < count)
        layout->widths[widest]--;
    return widest < count;
}

static struct layout lay_out(const struct column *columns, const int *needed, size_t count,
                             int room)
{
    struct layout layout = {.gap = GAP};
    memcpy(layout.widths, needed, count * sizeof *needed);
    while (width_used(&layout, count, GAP) > room) {
        size_t victim = count;
        for (size_t i = 0; i < count; i++)
            if (layout.widths[i] > 0 &&
                columns[i].dispensable > (victim < count ? columns[victim].dispensable : 0))
                victim = i;
        if (victim < count)
            layout.widths[victim] = 0;
        else if (!narrow_widest_text(&layout, columns, count))
            break;
    }
    if (width_used(&layout, count, WIDE_GAP) <= room)
        layout.gap = WIDE_GAP;
    int spare = room - width_used(&layout, count, layout.gap);
    for (int before = 0; spare > 0 && spare != before;) {
        before = spare;
        for (size_t i = 0; i < count && spare > 0; i++)
            if (layout.widths[i] > 0 && layout.widths[i] < columns[i].max_width) {
                layout.widths[i]++;
                spare--;
            }
    }
    return layout;
}

/* The row past the last is the heading. A figure too wide for its column raises `needed`. */
static void draw_row(struct area line, const struct table_content *content,
                     const struct layout *layout, size_t row, bool selected, int *needed)
{
    draw_fill(line, selected ? STYLE_SELECTED : STYLE_PLAIN);
    area_take_left(&line, 1);
    for (size_t i = 0; i < content->column_count; i++) {
        if (layout->widths[i] == 0)
            continue;
        struct area place = area_take_left(&line, layout->widths[i]);
        area_take_left(&line, layout->gap);
        if (content->columns[i].right_aligned && place.width < layout->widths[i])
            break;
        struct cell cell = {.width = place.width, .theme = line.theme};
        if (row < content->row_count) {
            content->fill(content->context, row, i, &cell);
        } else {
            cell_format(&cell, "%s", content->columns[i].title);
            cell.style = STYLE_HEADING;
        }
        if (content->columns[i].right_aligned && text_width(cell.text) > layout->widths[i] &&
            text_width(cell.text) > needed[i])
            needed[i] = text_width(cell.text);
        enum style style = selected ? STYLE_SELECTED : cell.style;
        if (content->columns[i].right_aligned)
            draw_right(place, 0, style, cell.text);
        else
            draw_text(place, 0, 0, style, cell.text);
    }
}

static void scroll_to_cursor(struct table *table, size_t row_count)
{
    if (table->cursor >= row_count)
        table->cursor = row_count > 0 ? row_count - 1 : 0;
    if (table->first_row + table->page_rows > row_count)
        table->first_row = row_count > table->page_rows ? row_count - table->page_rows : 0;
    if (table->cursor < table->first_row)
        table->first_row = table->cursor;
    if (table->cursor >= table->first_row + table->page_rows)
        table->first_row = table->cursor - table->page_rows + 1;
}

static size_t draw_rows(const struct table *table, struct area area,
                        const struct table_content *content, int *needed)
{
    const struct layout layout =
        lay_out(content->columns, needed, content->column_count, area.width - 1);
    draw_row(area_take_top(&area, 1), content, &layout, content->row_count, false, needed);
    size_t row = table->first_row;
    for (; row < content->row_count && area.height > 0; row++)
        draw_row(area_take_top(&area, 1), content, &layout, row,
                 row == table->cursor && !content->without_cursor, needed);
    return row;
}

void table_draw(struct table *table, struct area area, const struct table_content *content)
{
    const bool scrolls = content->row_count >= (size_t)area.height && area.height > 3;
    const struct area footer = area_take_bottom(&area, scrolls);
    table->page_rows = area.height > 1 ? (size_t)area.height - 1 : 1;
    scroll_to_cursor(table, content->row_count);

    int usual[TABLE_COLUMN_LIMIT] = {0}, needed[TABLE_COLUMN_LIMIT] = {0};
    for (size_t i = 0; i < content->column_count; i++)
        usual[i] = needed[i] = content->columns[i].width;
    const size_t end = draw_rows(table, area, content, needed);
    if (memcmp(usual, needed, sizeof usual) != 0)
        draw_rows(table, area, content, needed);
    draw_format(footer, 0, 1, STYLE_FAINT, "%zu-%zu of %zu", table->first_row + 1, end,
                content->row_count);
}

bool table_move(struct table *table, enum action action, size_t row_count)
{
    size_t step = action == ACTION_UP || action == ACTION_DOWN ? 1 : table->page_rows;
    if (action == ACTION_FIRST || action == ACTION_LAST)
        step = row_count;
    if (action == ACTION_UP || action == ACTION_PAGE_UP || action == ACTION_FIRST)
        table->cursor -= step < table->cursor ? step : table->cursor;
    else if (action == ACTION_DOWN || action == ACTION_PAGE_DOWN || action == ACTION_LAST)
        table->cursor += step;
    else
        return false;
    if (table->cursor >= row_count)
        table->cursor = row_count > 0 ? row_count - 1 : 0;
    return true;
}

void cell_format(struct cell *cell, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(cell->text, sizeof cell->text, format, arguments);
    va_end(arguments);
}

void cell_gauge(struct cell *cell, double fraction)
{
    const struct glyphs *glyphs = cell->theme->glyphs;
    long filled = lround(fraction * cell->width);
    for (int i = 0; i < cell->width; i++)
        text_append(cell->text, sizeof cell->text, "%s",
                    i < filled ? glyphs->gauge_on : glyphs->gauge_off);
}

#include "ui/help.h"

static const struct key_use everywhere[] = {
    {ACTION_NEXT_PANE, NULL, "next pane; a pane's digit goes straight to it", NULL},
    {ACTION_PREVIOUS_PANE, NULL, "previous pane", NULL},
    {ACTION_UP, NULL, "up", NULL},
    {ACTION_DOWN, NULL, "down", NULL},
    {ACTION_PAGE_UP, NULL, "up a page", NULL},
    {ACTION_PAGE_DOWN, NULL, "down a page", NULL},
    {ACTION_FIRST, NULL, "to the first", NULL},
    {ACTION_LAST, NULL, "to the last", NULL},
    {ACTION_BACK, NULL, "back out; clear the filter and the message", NULL},
    {ACTION_REDRAW, NULL, "repaint the screen", NULL},
    {ACTION_PAGES, NULL, "show the address of the pages for phones, as a QR code", NULL},
    {ACTION_HELP, "help", "this help", NULL},
    {ACTION_QUIT, "quit", "quit; it asks first if anything is not saved", NULL},
    {0},
};

static struct key_list every_key(const struct key_use *keys)
{
    struct key_list list = {0};
    for (; keys->action != ACTION_NONE; keys++)
        if (keys->help)
            key_list_add(&list, (const struct key_use[]){*keys, {0}});
    key_list_add(&list, everywhere);
    return list;
}

size_t help_row_count(const struct key_use *keys)
{
    return every_key(keys).count;
}

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct key_use *use = &((const struct key_list *)context)->uses[row];
    cell->style = column == 0 ? STYLE_KEY : STYLE_PLAIN;
    if (column == 0)
        action_key_names(cell->text, sizeof cell->text, use->action);
    else
        cell_format(cell, "%s", use->help);
}

void help_draw(struct table *table, struct area area, const char *title, const struct key_use *keys)
{
    static const struct column columns[] = {{.title = "Key", .width = 9},
                                            {.title = "Action", .width = 20, .max_width = 70}};
    const struct key_list list = every_key(keys);
    char heading[64];
    const struct area box = area_centred(area, (int)list.count + 3, 80);
    table_draw(table, draw_box(box, text_format(heading, sizeof heading, "Help: %s", title)),
               &(struct table_content){columns, COUNT_OF(columns), list.count, fill, &list, false});
    draw_right(area_inset(box, 0, 2), box.height - 1, STYLE_KEY,
               table->page_rows < list.count ? " PgDn more  Esc close " : " Esc close ");
}

static int draw_hints(struct area line, int column, const struct key_use *use)
{
    for (; use->action != ACTION_NONE; use++) {
        const char *name = action_key_name(use->action);
        if (!use->hint || column + text_width(name) + 1 + text_width(use->hint) > line.width)
            continue;
        column = draw_text(line, 0, column, STYLE_KEY, name);
        column = draw_text(line, 0, column + 1, STYLE_PLAIN, use->hint) + 2;
    }
    return column;
}

void help_draw_hints(struct area line, const struct key_use *keys)
{
    /* Help and quit always keep their room. */
    struct area own = line;
    area_take_right(&own, text_width("  ? help  q quit"));
    draw_hints(line, draw_hints(own, 1, keys), everywhere);
}

#include "ui/widgets/views.h"

#include <string.h>

enum {
    SHORTEST_NOTE = 10,
    NOTE_SIZE = 256
};

const struct key_use views_keys[] = {
    {ACTION_NEXT_VIEW, "view", "next view", NULL},
    {ACTION_PREVIOUS_VIEW, NULL, "previous view", NULL},
    {0},
};

static int draw_every_name(struct area line, const struct views *views)
{
    int column = 0;
    for (int i = 0; i < views->count; i++)
        column = draw_format(line, 0, column, i == views->current ? STYLE_HEADING : STYLE_FAINT,
                             i == views->current ? "[%s]" : " %s ", views->pages[i]->name);
    return column;
}

/* With as many of those that follow as leave room for the note. */
static int draw_current_name(struct area line, const struct views *views)
{
    const int room = line.width - (views->note ? text_width(views->note) : 0) - 2;
    int column = draw_format(line, 0, 0, STYLE_HEADING, "[%s]", views->pages[views->current]->name);
    column = draw_format(line, 0, column, STYLE_FAINT, " %d/%d ", views->current + 1, views->count);
    for (int step = 1; step < views->count; step++) {
        const char *name = views->pages[(views->current + step) % views->count]->name;
        if (column + text_width(name) + 2 > room)
            break;
        column = draw_format(line, 0, column, STYLE_FAINT, " %s ", name);
    }
    return column;
}

void views_draw(struct area *area, const struct views *views)
{
    struct area line = area_take_top(area, 1);
    const char *note = views->note ? views->note : "";
    int needed = views->note_style == STYLE_FAINT ? 0 : text_width(note) + 1;
    for (int i = 0; i < views->count; i++)
        needed += text_width(views->pages[i]->name) + 2;
    area_take_left(&line,
                   (needed <= line.width ? draw_every_name : draw_current_name)(line, views));
    area_take_right(&line, 1);
    /* A note that would run into the names stops at its first comma. */
    char shown[NOTE_SIZE];
    if (text_width(text_copy(shown, sizeof shown, note)) >= line.width &&
        views->note_style == STYLE_FAINT)
        shown[strcspn(shown, ",")] = '\0';
    if (line.width >= SHORTEST_NOTE || line.width >= text_width(shown))
        draw_right(line, 0, views->note_style, shown);
}

bool views_is_step(enum action action)
{
    return action == ACTION_NEXT_VIEW || action == ACTION_PREVIOUS_VIEW;
}

int views_step(int current, int count, enum action action)
{
    return (current + count + (action == ACTION_NEXT_VIEW) - (action == ACTION_PREVIOUS_VIEW)) %
           count;
}

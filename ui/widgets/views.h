/* The row that names a pane's views, and the keys that step through them. */
#ifndef UI_WIDGETS_VIEWS_H
#define UI_WIDGETS_VIEWS_H

#include "ui/page.h"

struct views {
    const struct page *const *pages;
    int count, current;
    const char *note;      /* at the right; optional */
    enum style note_style; /* unless it is faint, the other views' names give way to the note */
};

/* Takes the top row of the area. */
void views_draw(struct area *area, const struct views *views);

bool views_is_step(enum action action);

/* The view that such an action leads to. */
int views_step(int current, int count, enum action action);

extern const struct key_use views_keys[];

#endif

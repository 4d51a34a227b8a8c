/* One view of a pane. Each pane has a table of these, and hands the one in view its own state. */
#ifndef UI_PAGE_H
#define UI_PAGE_H

#include "ui/area.h"
#include "ui/keys.h"

struct page {
    const char *name;
    void (*draw)(void *state, struct area area);
    /* The rest are optional. */
    void (*add_keys)(void *state, struct key_list *list); /* those that work just now */
    bool (*step)(void *state,
                 enum action action); /* moves the cursor; false if the action is no step */
};

static inline void page_add_keys(const struct page *page, void *state, struct key_list *list)
{
    if (page->add_keys)
        page->add_keys(state, list);
}

static inline bool page_step(const struct page *page, void *state, enum action action)
{
    return page->step && page->step(state, action);
}

#endif

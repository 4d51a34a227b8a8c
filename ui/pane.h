/* What a pane provides to the shell. */
#ifndef UI_PANE_H
#define UI_PANE_H

#include "src/device/hub.h"
#include "ui/page.h"
#include "ui/widgets/dialog.h"

struct shell;

struct pane {
    char key; /* the digit that shows it */
    const char *title;
    unsigned topics;            /* it is drawn again when one of these changes */
    const char *const *drivers; /* it opens first if one of these is named; ends with NULL */
    size_t state_size;          /* the state starts zeroed */
    void (*start)(void *state, struct shell *shell); /* when it is first shown */
    void (*stop)(void *state);                       /* optional */
    void (*draw)(void *state, struct area area);
    /* These two are as in struct page, and take in the page that is in view. */
    void (*add_keys)(void *state, struct key_list *list);
    bool (*step)(void *state, enum action action);
    void (*before_key)(void *state); /* both optional; keys can come faster than frames */
    void (*after_key)(void *state);
    /* Optional: a word or two for its tab, such as "3 new". Set TOPIC_STATUS when it changes. */
    void (*badge)(struct hub *hub, char *out, size_t size);
};

extern const struct pane race_pane, range_pane, karts_pane, blast_pane, devices_pane;

#endif

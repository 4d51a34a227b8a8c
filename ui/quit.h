/* Leaving the console, which asks first if that would lose work. */
#ifndef UI_QUIT_H
#define UI_QUIT_H

#include "ui/pane.h"

/* Set the hub, and zero the rest. */
struct quitting {
    struct hub *hub;
    bool is_asking, is_decided;
    char *folder; /* where the unsaved work went, or NULL; for free() */
};

/* Breaks the loop, or else returns the question to ask first. A second Ctrl-C leaves that question
 * open, and breaks it. */
struct dialog *quit_request(struct quitting *quitting);

#endif

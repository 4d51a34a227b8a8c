/* The table of panes. */
#ifndef UI_PANES_H
#define UI_PANES_H

#include "ui/pane.h"

/* Ends with NULL. */
extern const struct pane *const panes[];

#endif

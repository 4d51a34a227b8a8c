#include "ui/panes.h"

const struct pane *const panes[] = {
    &race_pane, &range_pane, &karts_pane, &blast_pane, &devices_pane, NULL,
};

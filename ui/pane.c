#include "ui/pane.h"

const struct pane *const panes[] = {
    &race_pane,
    &range_pane,
    &devices_pane,
    NULL,
};

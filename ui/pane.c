#include "ui/pane.h"

const struct pane *const panes[] = {
    &range_pane,
    &devices_pane,
    NULL,
};

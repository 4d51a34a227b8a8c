#include "ui/pane.h"

const struct pane *const panes[] = {
    &devices_pane,
    NULL,
};

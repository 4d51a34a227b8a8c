/* The doctor in the Devices pane: it borrows a device's link, guides the owner, and shows its
 * report. */
#ifndef UI_DOCTOR_H
#define UI_DOCTOR_H

#include "src/doctor/exam.h"
#include "ui/keys.h"
#include "ui/shell.h"
#include "ui/widgets/table.h"

/* Zeroed but for the shell, it shows nothing. */
struct doctor_view {
    struct shell *shell;
    struct device *device;
    struct exam *exam;       /* NULL unless a report is on show */
    struct capture *capture; /* its own, if the user named a file */
    char link[ADDRESS_SIZE];
    bool was_demo;
    ev_prepare turn;
    struct checks checks;
    struct table table;
};

void doctor_open_dialog(struct doctor_view *view, struct device *device);
/* Stops the doctor if it is at work, and drops the report. */
void doctor_close(struct doctor_view *view);

/* These are for while there is a report. */
void doctor_draw(struct doctor_view *view, struct area area);
void doctor_add_keys(struct doctor_view *view, struct key_list *list);
bool doctor_step(struct doctor_view *view, enum action action);

#endif

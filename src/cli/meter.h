/* Progress for the headless commands: one line on stderr, if that is a terminal. */
#ifndef CLI_METER_H
#define CLI_METER_H

#include "src/base/progress.h"

/* Zeroed, it shows nothing. */
struct meter {
    char shown[PROGRESS_TEXT_SIZE];
};

/* Cheap enough for every turn of the loop. NULL or idle progress wipes the line. */
void meter_show(struct meter *meter, const struct progress *progress);

#endif

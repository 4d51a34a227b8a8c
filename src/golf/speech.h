/* What is said aloud at the range: short, and with no signs or abbreviations. */
#ifndef GOLF_SPEECH_H
#define GOLF_SPEECH_H

#include "src/golf/drill.h"

enum {
    SPEECH_SIZE = 256
};

/* "Carry 152, Lateral 4 left, Score 83". Both return `out`. */
char *golf_shot_speech(char out[static SPEECH_SIZE], const struct golf_shot *shot,
                       const struct figure_list *figures, enum golf_units units);
/* The next target; or without one, how the test ended. */
char *golf_target_speech(char out[static SPEECH_SIZE], const struct golf_aim *aim,
                         const struct drill_result *result, enum golf_units units);

#endif

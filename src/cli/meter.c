#include "src/cli/meter.h"

#include "src/base/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

void meter_show(struct meter *meter, const struct progress *progress)
{
    char text[PROGRESS_TEXT_SIZE] = "";
    if (progress && progress->is_active)
        progress_text(text, progress);
    if (strcmp(text, meter->shown) == 0)
        return;
    /* The cursor goes back to the margin, so that a message writes over the line. */
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "%-*s\r", text_width(meter->shown), text);
    text_copy(meter->shown, sizeof meter->shown, text);
}

/* A recording in words, for the console and for `pitwall show` alike: its particulars, and
 * what is wrong with the file. */
#ifndef KART_REPORT_H
#define KART_REPORT_H

#include "src/kart/gearing.h"
#include "src/kart/laps.h"
#include "src/kart/units.h"

enum {
    KART_LINE_LIMIT = 64
};

struct kart_lines {
    size_t count;
    struct kart_line {
        const char *label;
        char text[XRK_TEXT_SIZE];
    } items[KART_LINE_LIMIT];
};

/* These add to the lines. A sound file has no warnings, and the gravest comes first. */
void kart_add_particulars(struct kart_lines *lines, const struct kart_run *run,
                          enum kart_units units);
void kart_add_gearing(struct kart_lines *lines, const struct kart_gearing *gearing,
                      enum kart_units units);
void kart_add_warnings(struct kart_lines *lines, const struct xrk_recording *recording);

#endif

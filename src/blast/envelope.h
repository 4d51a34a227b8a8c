/* The few peaks of an event that can decide it under any curve that never falls: each is larger
 * than all that are slower. With them a site's own curve judges a list without reading samples. */
#ifndef BLAST_ENVELOPE_H
#define BLAST_ENVELOPE_H

#include <stdbool.h>
#include <stddef.h>

enum {
    ENVELOPE_LIMIT = 24
};

struct envelope {
    struct envelope_peak {
        float hz, mm_s; /* both rise */
    } peaks[ENVELOPE_LIMIT + 1];
    size_t count;
};

/* Past the limit the two most alike become one, which errs upwards or downwards as asked. */
void envelope_add(struct envelope *envelope, struct envelope_peak peak, bool errs_upwards);

#endif

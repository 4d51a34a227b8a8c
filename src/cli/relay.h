/* Keeps a stalled terminal or pipe from holding up a command's loop: for as long as a relay stands
 * in for stdout or stderr, printing never waits. */
#ifndef CLI_RELAY_H
#define CLI_RELAY_H

#include "src/link/outlet.h"

#include <stdio.h>

struct relay {
    FILE **place;
    FILE *real; /* NULL for a file, which is left as it is */
    struct outlet outlet;
};

void relay_begin(struct relay *relay, struct ev_loop *loop, FILE **place);

/* Puts the stream back, and prints the rest on it. */
void relay_end(struct relay *relay);

#endif

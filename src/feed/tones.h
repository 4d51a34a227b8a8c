/* The start tones: a beep for each light and a longer, higher one for the start. A player command
 * of the user's gets the path of a sound file as its last argument. */
#ifndef FEED_TONES_H
#define FEED_TONES_H

#include <ev.h>
#include <stdbool.h>

struct tones;

/* `complain` is told when the files cannot be made, which gives NULL, and when the player fails. */
struct tones *tones_open(struct ev_loop *loop, const char *player,
                         void (*complain)(void *context, const char *text), void *context);
void tones_close(struct tones *tones); /* takes NULL too */

/* A tone that would have to wait is left out, as a late one would mislead. */
void tones_play(struct tones *tones, bool is_start);

#endif

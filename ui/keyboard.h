/* Reads keys without ever waiting. ncurses would hold the loop while it tells Esc from the start of
 * a sequence, so it is given only whole ones, through a pipe. */
#ifndef UI_KEYBOARD_H
#define UI_KEYBOARD_H

#include "src/base/error.h"
#include "ui/keys.h"

#include <ev.h>
#include <stdio.h>

struct keyboard;

/* A lost terminal breaks the loop. NULL on failure. */
struct keyboard *keyboard_open(struct ev_loop *loop, void (*pressed)(void *context, struct key key),
                               void *context, struct error *error);

/* For newterm(); after that, keyboard_start(). */
FILE *keyboard_input(const struct keyboard *keyboard);
void keyboard_start(struct keyboard *keyboard);

/* After delscreen(). */
void keyboard_close(struct keyboard *keyboard);

#endif

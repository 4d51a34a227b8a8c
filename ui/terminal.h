/* The terminal on the loop: starting ncurses, keys, resizing, suspending, and putting it all back
 * however the program ends. */
#ifndef UI_TERMINAL_H
#define UI_TERMINAL_H

#include "src/base/error.h"
#include "ui/area.h"
#include "ui/keys.h"

#include <ev.h>

struct terminal;

/* Whether there is a terminal to open. */
bool terminal_check(struct error *error);

/* `pressed` gets KEY_RESIZE too, and KEY_BREAK for Ctrl-C. Any other signal to quit, or a lost
 * terminal, breaks the loop. */
struct terminal *terminal_open(struct ev_loop *loop, void (*pressed)(void *context, struct key key),
                               void *context, struct error *error);
void terminal_close(struct terminal *terminal);

/* Whether the last frame is still on its way, as over a stalled connection. */
bool terminal_is_busy(const struct terminal *terminal);

/* A blank frame to draw on, or the last one; and the sending of what differs. None blocks. */
struct area terminal_begin_frame(struct terminal *terminal);
struct area terminal_amend_frame(struct terminal *terminal);
void terminal_end_frame(struct terminal *terminal);

void terminal_ring_bell(struct terminal *terminal);

/* Has the next frame sent whole. */
void terminal_repaint(void);

#endif

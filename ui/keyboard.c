#include "ui/keyboard.h"

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/link/alarm.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#define ESCAPE_DELAY_US (25 * US_PER_MS)

enum {
    ESCAPE = 0x1B,
    HELD_LIMIT = 1024
};

struct keyboard {
    struct ev_loop *loop;
    void (*pressed)(void *context, struct key key);
    void *context;
    FILE *input;
    int feed_fd;
    WINDOW *pad; /* reading from a window would also refresh it */
    ev_io readable;
    struct alarm lone_escape;
    char held[HELD_LIMIT + 1];
    size_t held_size;
};

static void hand_over(void *context)
{
    struct keyboard *keyboard = context;
    alarm_cancel(&keyboard->lone_escape);
    const bool is_fed = write_all(keyboard->feed_fd, keyboard->held, keyboard->held_size);
    keyboard->held_size = 0;
    wint_t code;
    for (int kind; is_fed && (kind = wget_wch(keyboard->pad, &code)) != ERR;) {
        struct key key = {code, kind == KEY_CODE_YES};
        if (code == (key.is_function ? KEY_ENTER : '\r'))
            key = (struct key){'\n', false};
        else if (key.is_function ? code == KEY_BACKSPACE : code == 0x7F)
            key = (struct key){'\b', false};
        keyboard->pressed(keyboard->context, key);
    }
}

static bool ends_inside_sequence(struct keyboard *keyboard)
{
    keyboard->held[keyboard->held_size] = '\0';
    const char *start = memrchr(keyboard->held, ESCAPE, keyboard->held_size);
    return start && start[1 + strspn(start + 1, "[O0123456789;")] == '\0';
}

static void on_readable(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)events;
    struct keyboard *keyboard = watcher->data;
    /* During a stop the user's shell may have taken the keys. */
    if (poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) <= 0)
        return;
    const ssize_t count =
        read(STDIN_FILENO, keyboard->held + keyboard->held_size, HELD_LIMIT - keyboard->held_size);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
        ev_break(loop, EVBREAK_ALL);
    if (count <= 0)
        return;
    keyboard->held_size += (size_t)count;
    if (keyboard->held_size < HELD_LIMIT && ends_inside_sequence(keyboard))
        alarm_set(&keyboard->lone_escape, ESCAPE_DELAY_US);
    else
        hand_over(keyboard);
}

struct keyboard *keyboard_open(struct ev_loop *loop, void (*pressed)(void *context, struct key key),
                               void *context, struct error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        error_from_errno(error, "the keyboard", errno);
        return NULL;
    }
    struct keyboard *keyboard = xcalloc(1, sizeof *keyboard);
    *keyboard = (struct keyboard){.loop = loop,
                                  .pressed = pressed,
                                  .context = context,
                                  .input = allocated(fdopen(ends[0], "r")),
                                  .feed_fd = ends[1]};
    alarm_init(&keyboard->lone_escape, loop, hand_over, keyboard);
    ev_io_init(&keyboard->readable, on_readable, STDIN_FILENO, EV_READ);
    keyboard->readable.data = keyboard;
    return keyboard;
}

FILE *keyboard_input(const struct keyboard *keyboard)
{
    return keyboard->input;
}

void keyboard_start(struct keyboard *keyboard)
{
    set_escdelay(0);
    keyboard->pad = allocated(newpad(1, 1));
    keypad(keyboard->pad, TRUE);
    nodelay(keyboard->pad, TRUE);
    ev_io_start(keyboard->loop, &keyboard->readable);
}

void keyboard_close(struct keyboard *keyboard)
{
    ev_io_stop(keyboard->loop, &keyboard->readable);
    alarm_cancel(&keyboard->lone_escape);
    close_quietly(&keyboard->feed_fd);
    if (fclose(keyboard->input) != 0)
        perror("pitwall: keyboard");
    free(keyboard);
}

#include "ui/terminal.h"

#include "src/base/files.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    ESCAPE_DELAY_MS = 25
};

static const int handled_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGWINCH, SIGTSTP};

struct terminal {
    struct ev_loop *loop;
    void (*pressed)(void *context, struct key key);
    void *context;
    struct theme theme;
    SCREEN *screen;
    FILE *output;
    WINDOW *keyboard; /* a pad, as reading from a window would also refresh it */
    ev_io keys;
    ev_signal signals[COUNT_OF(handled_signals)];

    /* ncurses waits for a slow terminal, so its frames are caught in a file and sent on from there.
     */
    int frame_fd, unblocked_fd;
    off_t frame_sent;
    ev_io drained;
};

static void restore(void)
{
    if (stdscr && !isendwin())
        endwin();
}

static void on_crash(int number)
{
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): the process is lost either way */
    restore();
    raise(number);
}

static void restore_on_any_exit(void)
{
    static const int crashes[] = {SIGABRT, SIGSEGV, SIGBUS,  SIGFPE, SIGILL,
                                  SIGPIPE, SIGUSR1, SIGUSR2, SIGALRM};
    const struct sigaction action = {.sa_handler = on_crash, .sa_flags = SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(crashes); i++) {
        struct sigaction old;
        /* Leave a sanitizer's handler in place. */
        if (sigaction(crashes[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(crashes[i], &action, NULL);
    }
    atexit(restore);
}

static void send_frame(struct terminal *terminal)
{
    for (;;) {
        char bytes[16384];
        ssize_t size = pread(terminal->frame_fd, bytes, sizeof bytes, terminal->frame_sent);
        ssize_t sent = size > 0 ? write(terminal->unblocked_fd, bytes, (size_t)size) : 0;
        if (sent < 0 && (errno == EAGAIN || errno == EINTR)) {
            ev_io_start(terminal->loop, &terminal->drained);
            return;
        }
        if (sent <= 0)
            break;
        terminal->frame_sent += sent;
    }
    ev_io_stop(terminal->loop, &terminal->drained);
}

static void on_drained(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    send_frame(watcher->data);
}

static void read_keys(struct terminal *terminal)
{
    wint_t code;
    for (int kind; (kind = wget_wch(terminal->keyboard, &code)) != ERR;) {
        struct key key = {code, kind == KEY_CODE_YES};
        if (code == (key.is_function ? KEY_ENTER : '\r'))
            key = (struct key){'\n', false};
        else if (key.is_function ? code == KEY_BACKSPACE : code == 0x7F)
            key = (struct key){'\b', false};
        terminal->pressed(terminal->context, key);
    }
}

static void on_keys(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)events;
    struct pollfd input = {.fd = STDIN_FILENO};
    if (poll(&input, 1, 0) > 0)
        ev_break(loop, EVBREAK_ALL); /* hung up */
    else
        read_keys(watcher->data);
}

static void follow_size(struct terminal *terminal)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
        resize_term(size.ws_row, size.ws_col);
    terminal_repaint();
    terminal->pressed(terminal->context, (struct key){KEY_RESIZE, true});
}

static void on_signal(struct ev_loop *loop, ev_signal *watcher, int events)
{
    (void)events;
    struct terminal *terminal = watcher->data;
    if (watcher->signum == SIGTSTP) {
        ev_io_stop(loop, &terminal->drained);
        endwin();
        raise(SIGSTOP);
        doupdate();
    }
    if (watcher->signum == SIGTSTP || watcher->signum == SIGWINCH)
        follow_size(terminal);
    else
        ev_break(loop, EVBREAK_ALL);
}

static void watch(struct terminal *terminal)
{
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
        ev_signal_init(&terminal->signals[i], on_signal, handled_signals[i]);
        terminal->signals[i].data = terminal;
        ev_signal_start(terminal->loop, &terminal->signals[i]);
    }
    ev_io_init(&terminal->keys, on_keys, STDIN_FILENO, EV_READ);
    ev_io_init(&terminal->drained, on_drained, terminal->unblocked_fd, EV_WRITE);
    terminal->keys.data = terminal->drained.data = terminal;
    ev_io_start(terminal->loop, &terminal->keys);
}

bool terminal_check(struct error *error)
{
    return (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) ||
           fail_with(
               error,
               "the console needs a terminal; for scripts, see the commands in pitwall --help");
}

struct terminal *terminal_open(struct ev_loop *loop, void (*pressed)(void *context, struct key key),
                               void *context, struct error *error)
{
    struct terminal *terminal = xcalloc(1, sizeof *terminal);
    *terminal = (struct terminal){.loop = loop, .pressed = pressed, .context = context};
    char name[128] = "";
    bool is_named = ttyname_r(STDOUT_FILENO, name, sizeof name) == 0;
    terminal->unblocked_fd =
        open(is_named ? name : "/dev/tty", O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    terminal->frame_fd = memfd_create("frame", MFD_CLOEXEC);
    terminal->output = allocated(fdopen(dup(STDOUT_FILENO), "w"));
    terminal->screen = newterm(NULL, terminal->output, stdin);
    if (!terminal->screen || !tigetstr("cup")) {
        error_set(error, "this type of terminal cannot show the console; try TERM=xterm");
        terminal_close(terminal);
        return NULL;
    }
    restore_on_any_exit();
    cbreak();
    noecho();
    nonl();
    curs_set(0);
    typeahead(-1);
    set_escdelay(ESCAPE_DELAY_MS);
    leaveok(stdscr, TRUE);
    terminal->keyboard = allocated(newpad(1, 1));
    keypad(terminal->keyboard, TRUE);
    nodelay(terminal->keyboard, TRUE);
    theme_init(&terminal->theme);
    watch(terminal);
    return terminal;
}

void terminal_close(struct terminal *terminal)
{
    ev_io_stop(terminal->loop, &terminal->keys);
    ev_io_stop(terminal->loop, &terminal->drained);
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++)
        ev_signal_stop(terminal->loop, &terminal->signals[i]);
    restore();
    if (terminal->screen)
        delscreen(terminal->screen);
    if (fclose(terminal->output) != 0)
        perror("pitwall: terminal");
    close_quietly(&terminal->frame_fd);
    close_quietly(&terminal->unblocked_fd);
    free(terminal);
}

bool terminal_is_busy(const struct terminal *terminal)
{
    return ev_is_active(&terminal->drained);
}

struct area terminal_begin_frame(struct terminal *terminal)
{
    erase();
    return terminal_amend_frame(terminal);
}

struct area terminal_amend_frame(struct terminal *terminal)
{
    return (struct area){.theme = &terminal->theme, .height = LINES, .width = COLS};
}

void terminal_end_frame(struct terminal *terminal)
{
    int output_fd = fileno(terminal->output);
    bool caught = terminal->unblocked_fd >= 0 && ftruncate(terminal->frame_fd, 0) == 0 &&
                  lseek(terminal->frame_fd, 0, SEEK_SET) == 0 &&
                  dup2(terminal->frame_fd, output_fd) >= 0;
    refresh();
    if (caught) {
        dup2(STDOUT_FILENO, output_fd);
        terminal->frame_sent = 0;
        send_frame(terminal);
    }
}

void terminal_repaint(void)
{
    clearok(curscr, TRUE);
}

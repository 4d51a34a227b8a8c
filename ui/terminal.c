#include "ui/terminal.h"

#include "src/base/files.h"
#include "src/link/outlet.h"
#include "src/link/signals.h"
#include "ui/keyboard.h"

#include <curses.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static const int handled_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGWINCH, SIGTSTP};

struct terminal {
    struct ev_loop *loop;
    void (*pressed)(void *context, struct key key);
    void *context;
    struct theme theme;
    SCREEN *screen;
    FILE *output;
    struct keyboard *keyboard;
    ev_signal signals[COUNT_OF(handled_signals)];

    /* ncurses waits for a slow terminal, so its frames are caught in a file and sent from there. */
    int frame_fd;
    struct outlet outlet;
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
    char bytes[16384];
    outlet_clear(&terminal->outlet);
    off_t sent = 0;
    for (ssize_t size; (size = pread(terminal->frame_fd, bytes, sizeof bytes, sent)) > 0;
         sent += size)
        outlet_write(&terminal->outlet, bytes, (size_t)size);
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
        outlet_clear(&terminal->outlet);
        endwin();
        raise(SIGSTOP);
        doupdate();
    }
    if (watcher->signum == SIGTSTP || watcher->signum == SIGWINCH)
        follow_size(terminal);
    else if (watcher->signum == SIGINT)
        terminal->pressed(terminal->context, (struct key){KEY_BREAK, true});
    else
        ev_break(loop, EVBREAK_ALL);
}

static void watch(struct terminal *terminal)
{
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++) {
        ev_signal_init(&terminal->signals[i], on_signal, handled_signals[i]);
        terminal->signals[i].data = terminal;
        signal_watch(terminal->loop, &terminal->signals[i]);
    }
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
    struct keyboard *keyboard = keyboard_open(loop, pressed, context, error);
    if (!keyboard)
        return NULL;
    struct terminal *terminal = xcalloc(1, sizeof *terminal);
    *terminal = (struct terminal){
        .loop = loop, .pressed = pressed, .context = context, .keyboard = keyboard};
    outlet_init(&terminal->outlet, loop, STDOUT_FILENO);
    terminal->frame_fd = memfd_create("frame", MFD_CLOEXEC);
    terminal->output = allocated(fdopen(dup(STDOUT_FILENO), "w"));
    terminal->screen = newterm(NULL, terminal->output, keyboard_input(keyboard));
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
    leaveok(stdscr, TRUE);
    keyboard_start(keyboard);
    theme_init(&terminal->theme);
    watch(terminal);
    return terminal;
}

void terminal_close(struct terminal *terminal)
{
    outlet_clear(&terminal->outlet);
    for (size_t i = 0; i < COUNT_OF(handled_signals); i++)
        ev_signal_stop(terminal->loop, &terminal->signals[i]);
    restore();
    if (terminal->screen)
        delscreen(terminal->screen);
    if (fclose(terminal->output) != 0)
        perror("pitwall: terminal");
    close_quietly(&terminal->frame_fd);
    keyboard_close(terminal->keyboard);
    free(terminal);
}

bool terminal_is_busy(const struct terminal *terminal)
{
    return outlet_is_busy(&terminal->outlet);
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
    bool caught = ftruncate(terminal->frame_fd, 0) == 0 &&
                  lseek(terminal->frame_fd, 0, SEEK_SET) == 0 &&
                  dup2(terminal->frame_fd, output_fd) >= 0;
    refresh();
    if (caught) {
        dup2(STDOUT_FILENO, output_fd);
        send_frame(terminal);
    }
}

void terminal_ring_bell(struct terminal *terminal)
{
    outlet_write(&terminal->outlet, "\a", 1);
}

void terminal_repaint(void)
{
    clearok(curscr, TRUE);
}

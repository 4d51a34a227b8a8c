#include "tests/support/screen.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <ctype.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <regex.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vterm.h>

struct screen {
    pid_t child;
    int fd;
    VTerm *emulator;
    struct buffer text;
    int64_t arrival_us;
    uint64_t bytes;
};

struct screen *screen_start(int columns, int rows, const char *const *arguments)
{
    struct screen *screen = xcalloc(1, sizeof *screen);
    struct winsize size = {.ws_row = (unsigned short)rows, .ws_col = (unsigned short)columns};
    screen->child = forkpty(&screen->fd, NULL, NULL, &size);
    assert_true(screen->child >= 0);
    if (screen->child == 0) {
        const char *locale = getenv("PITWALL_TEST_LOCALE");
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        setenv("TERM", "xterm", 1);
        setenv("LC_ALL", locale ? locale : "C.UTF-8", 1);
        unsetenv("LINES");
        unsetenv("COLUMNS");
        execv(arguments[0], (char *const *)arguments);
        _exit(127);
    }
    assert_int_equal(fcntl(screen->fd, F_SETFD, FD_CLOEXEC), 0);
    screen->emulator = allocated(vterm_new(rows, columns));
    vterm_set_utf8(screen->emulator, 1);
    vterm_screen_reset(vterm_obtain_screen(screen->emulator), 1);
    return screen;
}

void screen_type(struct screen *screen, const char *keys)
{
    assert_true(write_all(screen->fd, keys, strlen(keys)));
}

void screen_resize(struct screen *screen, int columns, int rows)
{
    struct winsize size = {.ws_row = (unsigned short)rows, .ws_col = (unsigned short)columns};
    vterm_set_size(screen->emulator, rows, columns);
    assert_int_equal(ioctl(screen->fd, TIOCSWINSZ, &size), 0);
}

static const char *read_text(struct screen *screen)
{
    int rows;
    int columns;
    vterm_get_size(screen->emulator, &rows, &columns);
    buffer_clear(&screen->text);
    for (int row = 0; row < rows; row++) {
        char line[2048];
        VTermRect place = {.start_row = row, .end_row = row + 1, .end_col = columns};
        size_t size =
            vterm_screen_get_text(vterm_obtain_screen(screen->emulator), line, sizeof line, place);
        buffer_printf(&screen->text, "%.*s\n", (int)size, line);
    }
    return buffer_text(&screen->text);
}

/* False when the program has ended or the deadline has passed. */
static bool take_output(struct screen *screen, int64_t deadline_us)
{
    char bytes[65536];
    int64_t left_ms = us_to_ms(deadline_us - monotonic_us());
    if (left_ms <= 0 ||
        poll(&(struct pollfd){.fd = screen->fd, .events = POLLIN}, 1, (int)left_ms) <= 0)
        return false;
    ssize_t count = read(screen->fd, bytes, sizeof bytes);
    if (count <= 0)
        return false;
    screen->arrival_us = monotonic_us();
    screen->bytes += (uint64_t)count;
    vterm_input_write(screen->emulator, bytes, (size_t)count);
    return true;
}

void screen_watch(struct screen *screen, int64_t duration_us)
{
    for (const int64_t until_us = monotonic_us() + duration_us; take_output(screen, until_us);)
        continue;
}

int64_t screen_arrival_us(const struct screen *screen)
{
    return screen->arrival_us;
}

uint64_t screen_bytes(const struct screen *screen)
{
    return screen->bytes;
}

static void wait_for(struct screen *screen, const char *pattern, bool wanted)
{
    regex_t expression;
    assert_int_equal(regcomp(&expression, pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB), 0);
    int64_t deadline_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    while ((regexec(&expression, read_text(screen), 0, NULL, 0) == 0) != wanted)
        if (!take_output(screen, deadline_us)) {
            fputs(read_text(screen), stderr);
            fail_msg("\"%s\" never %s the screen above", pattern, wanted ? "came to" : "left");
        }
    regfree(&expression);
}

void screen_expect(struct screen *screen, const char *pattern)
{
    wait_for(screen, pattern, true);
}

void screen_expect_gone(struct screen *screen, const char *pattern)
{
    wait_for(screen, pattern, false);
}

static bool is_alike(const char *expected, const char *shown)
{
    for (;; expected++, shown++) {
        /* The file has no spaces at the ends of its lines. */
        if (*expected == '\n')
            shown += strspn(shown, " ");
        if (*expected != *shown && !(*expected == '#' && isdigit((unsigned char)*shown)))
            return false;
        if (!*expected)
            return true;
    }
}

static void hide_digits(char *text, const char *pattern)
{
    regex_t expression;
    regmatch_t found;
    assert_int_equal(regcomp(&expression, pattern, REG_EXTENDED | REG_NEWLINE), 0);
    for (; regexec(&expression, text, 1, &found, 0) == 0; text += found.rm_eo)
        for (char *at = text + found.rm_so; at < text + found.rm_eo; at++)
            *at = isdigit((unsigned char)*at) ? '#' : *at;
    regfree(&expression);
}

static void write_screen(struct screen *screen, const char *path, const char *varying)
{
    struct buffer trimmed = {0};
    screen_watch(screen, US_PER_S);
    char *text = xstrdup(read_text(screen));
    hide_digits(text, "Devices]? +[0-9:]{8}|:[0-9]{5}");
    if (varying)
        hide_digits(text, varying);
    for (char *rest = text, *line; (line = strsep(&rest, "\n")) && rest;) {
        size_t length = strlen(line);
        while (length > 0 && line[length - 1] == ' ')
            length--;
        buffer_printf(&trimmed, "%.*s\n", (int)length, line);
    }
    assert_true(file_replace(path, trimmed.bytes, trimmed.size, NULL));
    buffer_free(&trimmed);
    free(text);
}

void screen_expect_whole(struct screen *screen, const char *name, const char *varying)
{
    char file[PATH_SIZE], path[PATH_SIZE];
    struct buffer expected = {0};
    source_path(path, text_format(file, sizeof file, "tests/screen/views/%s.txt", name));
    if (getenv("PITWALL_UPDATE_SCREENS"))
        write_screen(screen, path, varying);
    assert_true(file_read_text(path, SIZE_MAX, &expected, NULL));
    const int64_t deadline_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    while (!is_alike(buffer_text(&expected), read_text(screen)))
        if (!take_output(screen, deadline_us)) {
            fputs(read_text(screen), stderr);
            fail_msg("the screen above never became that of %s", file);
        }
    buffer_free(&expected);
}

pid_t screen_process(const struct screen *screen)
{
    return screen->child;
}

pid_t screen_hang_up(struct screen *screen)
{
    const pid_t child = screen->child;
    close_quietly(&screen->fd);
    vterm_free(screen->emulator);
    buffer_free(&screen->text);
    free(screen);
    return child;
}

static bool finish(struct screen *screen, int expected, int *status)
{
    int64_t deadline_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    while (take_output(screen, deadline_us))
        continue;
    if (monotonic_us() >= deadline_us - US_PER_S)
        kill(screen->child, SIGKILL);
    assert_int_equal(waitpid(screen->child, status, 0), screen->child);
    if (WIFEXITED(*status) && WEXITSTATUS(*status) != expected)
        fputs(read_text(screen), stderr);
    struct termios mode;
    bool restored =
        tcgetattr(screen->fd, &mode) == 0 && (mode.c_lflag & ICANON) && (mode.c_lflag & ECHO);
    screen_hang_up(screen);
    return restored;
}

void screen_await_end(struct screen *screen, int exit_status)
{
    int status;
    assert_true(finish(screen, exit_status, &status));
    assert_int_equal(status, W_EXITCODE(exit_status, 0));
}

void screen_quit_with(struct screen *screen, int exit_status)
{
    screen_type(screen, PRESS_QUIT);
    screen_await_end(screen, exit_status);
}

void screen_quit_and_lose(struct screen *screen)
{
    screen_type(screen, PRESS_QUIT);
    screen_expect(screen, "Quit with unsaved work");
    screen_type(screen, PRESS_UP PRESS_RIGHT PRESS_ENTER);
    screen_await_end(screen, 1);
}

void screen_quit(struct screen *screen)
{
    screen_quit_with(screen, 0);
}

bool screen_kill(struct screen *screen, int signal_number)
{
    int status;
    assert_int_equal(kill(screen->child, signal_number), 0);
    return finish(screen, 0, &status);
}

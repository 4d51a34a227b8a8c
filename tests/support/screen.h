/* The real binary on a pseudo-terminal, seen through a terminal emulator. */
#ifndef TESTS_SCREEN_H
#define TESTS_SCREEN_H

#include "tests/support/keys.h"
#include "tests/support/program.h"

struct screen;

/* Needs a scratch folder. The terminal is an xterm in UTF-8, unless PITWALL_TEST_LOCALE says. */
struct screen *screen_start(int columns, int rows, const char *const *arguments);

void screen_type(struct screen *screen, const char *keys);
void screen_resize(struct screen *screen, int columns, int rows);

/* Waits until some row matches the extended regular expression, or until none does. */
void screen_expect(struct screen *screen, const char *pattern);
void screen_expect_gone(struct screen *screen, const char *pattern);

/* Waits until the screen is that of tests/screen/views/NAME.txt, where '#' stands for any digit.
 * With PITWALL_UPDATE_SCREENS set it writes that file instead, with '#' in the time of day, in port
 * numbers and in whatever `varying` matches, which may be NULL. */
void screen_expect_whole(struct screen *screen, const char *name, const char *varying);

/* Presses q, and expects status 0 and the terminal put back. Frees the screen. */
void screen_quit(struct screen *screen);
void screen_quit_with(struct screen *screen, int exit_status);
void screen_await_end(struct screen *screen, int exit_status);

/* Expects to be asked about unsaved work, gives it up, and expects status 1. */
void screen_quit_and_lose(struct screen *screen);

pid_t screen_process(const struct screen *screen);

/* For the benchmarks: takes output for a while; says when the last came, and how much in all. */
void screen_watch(struct screen *screen, int64_t duration_us);
int64_t screen_arrival_us(const struct screen *screen);
uint64_t screen_bytes(const struct screen *screen);

/* Takes the terminal away, as a dropped connection does. Frees the screen, and returns the process
 * for waitpid(). */
pid_t screen_hang_up(struct screen *screen);

/* Sends a signal and waits for the end. Returns whether the terminal was put back. Frees the
 * screen. */
bool screen_kill(struct screen *screen, int signal_number);

#endif

/* What 200 open pages and a stuck client cost the console, and how soon a page sees a crossing. */
#include "src/base/clock.h"
#include "src/base/random.h"
#include "tests/bench/stand.h"
#include "tests/support/http.h"

#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PAGES = 200,
    CROSSINGS = 2000,
    ROUNDS = 10
};

/* In a process of its own, which stands for the phones and so yields to the console. */
static pid_t start_pages(const char *port)
{
    struct pollfd pages[PAGES];
    char block[65536];
    for (size_t i = 0; i < PAGES; i++)
        pages[i] = (struct pollfd){http_subscribe(port), POLLIN, 0};
    const pid_t reader = fork();
    if (reader == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 ||
                        sched_setscheduler(0, SCHED_IDLE, &(struct sched_param){0}) != 0))
        _exit(EXIT_FAILURE);
    while (reader == 0 && poll(pages, PAGES, -1) > 0)
        for (size_t i = 0; i < PAGES; i++)
            if (pages[i].revents && read(pages[i].fd, block, sizeof block) <= 0)
                _exit(EXIT_FAILURE);
    for (size_t i = 0; i < PAGES; i++)
        close_quietly(&pages[i].fd);
    return reader;
}

static int64_t laps_in(const char *message)
{
    int64_t laps = 0;
    for (const char *at = message; (at = strstr(at, "\"laps\": ")); at++)
        laps += strtol(at + strlen("\"laps\": "), NULL, 10);
    return laps;
}

/* Until a message has more laps in it than the last that had. */
static void await_lap(int page, struct buffer *text, int64_t *laps)
{
    for (const int64_t before = *laps; *laps == before;) {
        http_read_until(page, text, "\n\n");
        char *end = strstr((char *)text->bytes, "\n\n");
        *end = '\0';
        *laps = laps_in((const char *)text->bytes);
        text->size -= (size_t)(end + 2 - (char *)text->bytes);
        memmove(text->bytes, end + 2, text->size);
    }
}

static void time_crossings(struct pack *pack, struct screen *screen, struct samples *crossings)
{
    struct random random = {1 + crossings->count};
    for (size_t i = 0; i < CROSSINGS / ROUNDS; i++) {
        pack_sample(pack, screen, crossings);
        screen_watch(screen, random_below(&random, 30 * US_PER_MS));
    }
}

static void time_page(struct pack *pack, struct screen *screen, const char *port)
{
    struct samples on_screen = {0}, on_page = {0};
    struct buffer text = {0};
    int page = http_subscribe(port);
    int64_t laps = 0;
    await_lap(page, &text, &laps);
    while (on_page.count < CROSSINGS / ROUNDS) {
        const int64_t sent_us = monotonic_us();
        pack_sample(pack, screen, &on_screen);
        await_lap(page, &text, &laps);
        on_page.times_us[on_page.count++] = monotonic_us() - sent_us;
    }
    printf("pages: crossing to one more page: median %.0f ms, p99 %.0f ms (target 100)\n",
           samples_ms(&on_page, 50), samples_ms(&on_page, 99));
    close_quietly(&page);
    buffer_free(&text);
}

int main(void)
{
    void *folder;
    char port[PORT_TEXT_SIZE];
    assert_int_equal(scratch_setup(&folder), 0);
    struct pack pack = {cable_plug(), .cars = 20, .first_id = 101, .gap_ms = 500};
    struct screen *screen = screen_start(
        STAND_COLUMNS, STAND_ROWS,
        ARGUMENTS("--trackmate", pack.cable.path, "--http", free_port(port), "--http-idle", "600"));
    screen_expect(screen, "TrackMate is");
    /* By turns, so that a busy minute of the machine falls on both alike. */
    struct samples alone = {0}, served = {0};
    for (size_t round = 1; round <= ROUNDS; round++) {
        time_crossings(&pack, screen, &alone);
        int stuck = http_subscribe(port);
        const pid_t reader = start_pages(port);
        time_crossings(&pack, screen, &served);
        if (round == ROUNDS)
            time_page(&pack, screen, port);
        kill(reader, SIGKILL);
        waitpid(reader, NULL, 0);
        close_quietly(&stuck);
        /* The console learns that a page has gone by writing to it. */
        for (struct samples unused = {0}; unused.count < 3; screen_watch(screen, 100 * US_PER_MS))
            pack_sample(&pack, screen, &unused);
    }
    printf("pages: p99 of a crossing to the screen: %.2f ms alone, %.2f ms with %d pages and a "
           "stuck one (target 1 more)\n",
           samples_ms(&alone, 99), samples_ms(&served, 99), PAGES);
    screen_kill(screen, SIGTERM);
    cable_unplug(&pack.cable);
    return scratch_teardown(&folder);
}

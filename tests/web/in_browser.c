/* The pages in headless Chromium, which is driven through its debugging pipe. */
#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "tests/support/cable.h"
#include "tests/support/http.h"
#include "tests/support/night.h"
#include "tests/support/screen.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define HOSTILE "<img src=x onerror=document.title=1>"

enum {
    COMMANDS_FD = 3,
    ANSWERS_FD = 4
};

struct browser {
    pid_t pid;
    int fd, last_id;
    char session[64];
};

/* Returns the result. Each message ends with a NUL. */
static json_t *call(struct browser *browser, const char *method, json_t *parameters)
{
    struct buffer text = {0};
    json_t *message =
        json_pack("{sisssoss*}", "id", ++browser->last_id, "method", method, "params", parameters,
                  "sessionId", *browser->session ? browser->session : NULL);
    json_append_line(&text, message);
    assert_true(write_all(browser->fd, buffer_text(&text), text.size + 1));
    for (;;) {
        buffer_clear(&text);
        for (char byte = 1; byte; buffer_append(&text, &byte, 1))
            assert_int_equal(read(browser->fd, &byte, 1), 1);
        message = json_loads(buffer_text(&text), 0, NULL);
        if (json_integer_value(json_object_get(message, "id")) == browser->last_id)
            break;
        json_decref(message);
    }
    json_t *result = json_incref(json_object_get(message, "result"));
    json_decref(message);
    buffer_free(&text);
    return result;
}

/* It can look up no name, and so reaches nothing but loopback. */
static struct browser browser_open(const char *port)
{
    char profile[PATH_SIZE], flag[2 * PATH_SIZE], url[PATH_SIZE];
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = 2L * TIMEOUT_S},
               sizeof(struct timeval));
    text_format(flag, sizeof flag, "--user-data-dir=%s", scratch_path(profile, "browser"));
    struct browser browser = {.pid = fork(), .fd = ends[0]};
    if (browser.pid == 0) {
        const int end = fcntl(ends[1], F_DUPFD_CLOEXEC, ANSWERS_FD + 1);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        setpgid(0, 0);
        dup2(end, COMMANDS_FD);
        dup2(end, ANSWERS_FD);
        execlp("chromium", "chromium", "--headless", "--no-sandbox", "--disable-gpu",
               "--remote-debugging-pipe", "--no-proxy-server", "--disable-background-networking",
               "--disable-dev-shm-usage",
               "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", flag, "about:blank",
               NULL);
        _exit(EXIT_FAILURE);
    }
    close_quietly(&ends[1]);
    json_t *target =
        call(&browser, "Target.createTarget",
             json_pack("{ss}", "url", text_format(url, sizeof url, "http://127.0.0.1:%s/", port)));
    json_t *attached =
        call(&browser, "Target.attachToTarget",
             json_pack("{sOsb}", "targetId", json_object_get(target, "targetId"), "flatten", true));
    text_copy(browser.session, sizeof browser.session,
              json_string_value(json_object_get(attached, "sessionId")));
    json_decref(target);
    json_decref(attached);
    return browser;
}

static void browser_close(struct browser *browser)
{
    kill(-browser->pid, SIGKILL);
    assert_int_equal(waitpid(browser->pid, NULL, 0), browser->pid);
    close_quietly(&browser->fd);
}

/* Waits until the JavaScript expression is true. */
static void browser_expect(struct browser *browser, const char *expression)
{
    const int64_t end_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    for (bool holds = false; !holds;) {
        json_t *answer =
            call(browser, "Runtime.evaluate", json_pack("{ss}", "expression", expression));
        holds = json_is_true(json_object_get(json_object_get(answer, "result"), "value"));
        json_decref(answer);
        if (!holds && monotonic_us() > end_us)
            fail_msg("%s never held", expression);
    }
}

#define SHOWS(text) "document.querySelector('main').textContent.includes('" text "')"

static void a_lap_arrives_a_name_stays_text_and_a_lost_page_comes_back(void **state)
{
    (void)state;
    static const char roster[] = "Name,Transponder\n" HOSTILE ",42\n";
    char port[PORT_TEXT_SIZE], path[PATH_SIZE];
    struct cable cable = cable_plug();
    assert_succeeds(
        ARGUMENTS("roster", "import", scratch_write(path, "roster.csv", roster, sizeof roster - 1)),
        NULL);
    const char *const *console = ARGUMENTS("--trackmate", cable.path, "--http", free_port(port));
    struct screen *screen = screen_start(80, 24, console);
    screen_expect(screen, "TrackMate .*listening");
    cable_pass(&cable, 1, "42", "1.00");
    struct browser browser = browser_open(port);
    browser_expect(&browser, SHOWS(HOSTILE));
    cable_pass(&cable, 2, "42", "11.25");
    browser_expect(&browser, SHOWS("10.250"));
    browser_expect(&browser, "document.querySelector('td a').click(), true");
    cable_pass(&cable, 3, "42", "20.75");
    browser_expect(&browser, SHOWS("10.250") " && " SHOWS("9.500") " && " SHOWS("Total"));
    browser_expect(&browser, "document.images.length === 0 && document.title === 'pitwall'");

    screen_kill(screen, SIGTERM);
    browser_expect(&browser, "!document.getElementById('lost').hidden");
    screen = screen_start(80, 24, console);
    browser_expect(&browser, "document.getElementById('lost').hidden");
    browser_close(&browser);
    screen_kill(screen, SIGTERM);
    cable_unplug(&cable);
}

static void an_events_heats_and_results_follow_the_night(void **state)
{
    (void)state;
    static const char roster[] = "Name,Transponder\nAl,7\n" HOSTILE ",8\n";
    char port[PORT_TEXT_SIZE], path[PATH_SIZE];
    struct night night = {.cable = cable_plug()};
    assert_succeeds(
        ARGUMENTS("roster", "import", scratch_write(path, "roster.csv", roster, sizeof roster - 1)),
        NULL);
    night.screen = screen_start(
        80, 24,
        ARGUMENTS("--trackmate", night.cable.path, "--countdown", "0", "--http", free_port(port)));
    screen_expect(night.screen, "listening");
    struct browser browser = browser_open(port);
    browser_expect(&browser, SHOWS("No race has begun"));
    browser_expect(&browser, "location.hash = 'heats', " SHOWS("No event is being run"));
    press(&night, TIMES(2, PRESS_NEXT_VIEW) PRESS_FORMAT "Week 1" PRESS_ENTER, "Week 1 +2 drivers");
    press(&night, PRESS_NEXT_HEAT, "ON THE GRID");
    browser_expect(&browser, SHOWS("(to the grid)") " && " SHOWS(HOSTILE));
    press(&night, PRESS_START_PAUSE, "GREEN");
    for (int lap = 0; lap <= 40; lap++)
        drive(&night, text_format(path, sizeof path, "7 %d.0 8 %d.5", 1 + 10 * lap, 1 + 10 * lap));
    browser_expect(&browser, "location.hash = 'results', " SHOWS("Overall") " && " SHOWS("10.000"));
    browser_expect(&browser, "document.images.length === 0");
    browser_close(&browser);
    screen_kill(night.screen, SIGTERM);
    cable_unplug(&night.cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_lap_arrives_a_name_stays_text_and_a_lost_page_comes_back),
        scratch_test(an_events_heats_and_results_follow_the_night),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* --alert, with downloads and with a fleet that calls home. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "tests/support/program.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    UNITS = 10,
    SITES = 3,
    EVENTS_EACH = 3, /* two blasts and a histogram */
    COMMAND_SIZE = 2 * PATH_SIZE
};

#define await(condition)                                                              \
    for (const int64_t end_us = monotonic_us() + TIMEOUT_S * US_PER_S; !(condition);) \
    assert_true(monotonic_us() < end_us)

/* Each alert adds its JSON and then its sentence to a file. */
static char *logging_command(char out[static COMMAND_SIZE])
{
    char path[PATH_SIZE];
    return text_format(out, COMMAND_SIZE, "sh -c '(cat; echo \"$1\") >> \"$0\"' %s",
                       scratch_path(path, "told"));
}

static size_t times_told(const char *part)
{
    char path[PATH_SIZE];
    struct buffer text = {0};
    size_t count = 0;
    file_read_text(scratch_path(path, "told"), 1 << 20, &text, NULL);
    for (const char *at = buffer_text(&text); (at = strstr(at, part)); at++)
        count++;
    buffer_free(&text);
    return count;
}

/* With a key, only those where it is true. */
static size_t count_stored(const char *kind, const char *key)
{
    json_t *list = run_for_json(ARGUMENTS("history", kind, "--json"));
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(list); i++)
        count += !key || json_is_true(json_object_get(json_array_get(list, i), key));
    json_decref(list);
    return count;
}

static void a_download_tells_once_and_a_failure_is_kept(void **state)
{
    (void)state;
    char command[COMMAND_SIZE];
    struct server sim =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--blasts", "1"));
    assert_refused(ARGUMENTS("minimate", sim.link, "download", "--site-limit", "0.1mm/s",
                             "--alert-battery", "12", "--alert-memory", "100", "--alert", "false"),
                   1, "is kept for the next run");
    assert_int_equal(count_stored("alerts", "pending"), 4);
    for (int run = 0; run < 2; run++)
        assert_succeeds(ARGUMENTS("minimate", sim.link, "download", "--alert-battery", "12",
                                  "--alert-memory", "100", "--alert", logging_command(command)),
                        NULL);
    assert_int_equal(times_told("\nBE18003: LIMIT EXCEEDED ("), 1);
    assert_int_equal(times_told("\"verdict\": \"limit exceeded\""), 1);
    assert_int_equal(times_told("\nBE18003: not monitoring."), 1);
    assert_int_equal(times_told("\nBE18003: battery low ("), 1);
    assert_int_equal(times_told("\nBE18003: memory low ("), 1);
    assert_prints(ARGUMENTS("history", "units"), "; not monitoring; battery low");

    /* A state that has ended can raise another. */
    assert_succeeds(ARGUMENTS("minimate", sim.link, "download"), NULL);
    assert_succeeds(
        ARGUMENTS("minimate", sim.link, "download", "--alert-battery", "12", "--alert", command),
        NULL);
    assert_int_equal(times_told("\nBE18003: battery low ("), 2);
    server_stop(&sim);
}

struct daemon {
    pid_t pid;
    char address[PATH_SIZE];
};

static void start_daemon(struct daemon *daemon, const char *command, const char *silence)
{
    char path[PATH_SIZE];
    struct buffer text = {0};
    int fd = open(scratch_path(path, "said"), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    daemon->pid = start_program(ARGUMENTS("minimate", "--call-home",
                                          *daemon->address ? daemon->address : "127.0.0.1:0",
                                          "--alert", command, "--alert-silence", silence),
                                fd);
    close_quietly(&fd);
    await((buffer_clear(&text),
           file_read_text(path, 1 << 20, &text, NULL) && strchr(buffer_text(&text), '\n')));
    const char *address = buffer_text(&text) + strlen("Taking calls on ");
    text_format(daemon->address, sizeof daemon->address, "%.*s", (int)strcspn(address, "\n"),
                address);
    buffer_free(&text);
}

static void end(pid_t pid, int signal)
{
    assert_int_equal(kill(pid, signal), 0);
    assert_int_equal(waitpid(pid, NULL, 0), pid);
}

static void ten_units_at_three_sites_lose_no_alert_to_a_kill(void **state)
{
    (void)state;
    static const char *const names[SITES] = {"Church", "Quarry", "Road"}, *const limits[SITES] = {
                                                                              "0.1mm/s", "250mm/s",
                                                                              "3mm/s"};
    static const double limits_mm_s[SITES] = {0.1, 250, 3};
    char command[COMMAND_SIZE], text[64];
    struct daemon daemon = {0};
    pid_t units[UNITS];
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    for (int i = 0; i < SITES; i++)
        assert_succeeds(
            ARGUMENTS("site", "add", names[i], "--standard", "site", "--site-limit", limits[i]),
            NULL);
    for (int i = 0; i < UNITS; i++)
        assert_succeeds(ARGUMENTS("site", "deploy", names[i % SITES],
                                  text_format(text, sizeof text, "BE100%d", i), "--since", "2000"),
                        NULL);
    /* Nothing is delivered before the kill, so each alert must be exactly once after it. */
    start_daemon(&daemon, "false", "26h");
    for (int i = 0; i < UNITS; i++) {
        text_format(text, sizeof text, "BE100%d", i);
        units[i] = start_program(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--dial",
                                           daemon.address, "--unit-serial", text, "--seed",
                                           text + 2, "--blasts", "2", "--monitoring", "--blast-gap",
                                           "3600", "--redial", "0.5"),
                                 nowhere);
        if (i == UNITS / 2) {
            await(count_stored("alerts", "pending") > 0);
            end(daemon.pid, SIGKILL);
            start_daemon(&daemon, logging_command(command), "26h");
        }
    }
    await(count_stored("events", NULL) == (size_t)UNITS * EVENTS_EACH);
    for (int i = 0; i < UNITS; i++)
        end(units[i], SIGKILL);
    end(daemon.pid, SIGTERM);
    close_quietly(&nowhere);

    json_t *events = run_for_json(ARGUMENTS("history", "events", "--json"));
    for (size_t i = 0; i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i);
        const int site = (json_string_value(json_object_get(event, "serial"))[5] - '0') % SITES;
        const bool exceeds =
            json_number_value(json_object_get(event, "ppv_mm_s")) > limits_mm_s[site];
        assert_string_equal(json_string_value(json_object_get(event, "site")), names[site]);
        assert_string_equal(json_string_value(json_object_get(event, "verdict")),
                            exceeds ? "limit exceeded" : "within limits");
        assert_int_equal(
            times_told(text_format(text, sizeof text, " in event %d of ",
                                   (int)json_integer_value(json_object_get(event, "id")))) /
                2,
            exceeds);
    }
    json_decref(events);
    assert_prints(ARGUMENTS("history", "calls", "BE1009"), "LIMIT EXCEEDED (");
    assert_prints(ARGUMENTS("history", "units", "BE1009"), "3 times, last LIMIT EXCEEDED (");
}

static void a_deployed_unit_that_never_calls_is_told_once(void **state)
{
    (void)state;
    char command[COMMAND_SIZE];
    struct daemon daemon = {0};
    assert_succeeds(ARGUMENTS("site", "add", "Church"), NULL);
    assert_succeeds(ARGUMENTS("site", "deploy", "Church", "BE1000", "--since", "2000"), NULL);
    start_daemon(&daemon, logging_command(command), "0.1");
    await(count_stored("alerts", NULL) > 0);
    end(daemon.pid, SIGTERM);
    start_daemon(&daemon, command, "26h");
    end(daemon.pid, SIGTERM);
    assert_int_equal(times_told("\nBE1000 at Church: silent since"), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_download_tells_once_and_a_failure_is_kept),
        scratch_test(ten_units_at_three_sites_lose_no_alert_to_a_kill),
        scratch_test(a_deployed_unit_that_never_calls_is_told_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Each route of --http in the real binary: its answer, its errors and its token. */
#include "src/base/text.h"
#include "src/store/seismographs.h"
#include "tests/support/blast_events.h"
#include "tests/support/cable.h"
#include "tests/support/http.h"
#include "tests/support/screen.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define TOKEN "open-sesame"

struct office {
    pid_t pid;
    char port[PORT_TEXT_SIZE];
};

static struct office start_office(const char *flag, const char *value)
{
    struct office office;
    char path[PATH_SIZE];
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    scratch_write(path, "token", "\xEF\xBB\xBF" TOKEN "\r\n", strlen(TOKEN) + 5);
    office.pid = start_program(ARGUMENTS("minimate", "--http", free_port(office.port),
                                         "--http-token-file", path, flag, value),
                               nowhere);
    close_quietly(&nowhere);
    return office;
}

static void stop(pid_t pid)
{
    int status = 0;
    assert_int_equal(kill(pid, SIGTERM), 0);
    assert_int_equal(waitpid(pid, &status, 0), pid);
    assert_int_equal(status, 0);
}

/* The values of one key in an array, with spaces between. */
static void assert_rows(const struct office *office, const char *line, const char *key,
                        const char *expected)
{
    char text[256] = "";
    json_t *rows = http_json(office->port, line, TOKEN);
    assert_true(json_is_array(rows));
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *value = json_object_get(json_array_get(rows, i), key);
        if (json_is_string(value))
            text_append(text, sizeof text, "%s%s", i ? " " : "", json_string_value(value));
        else
            text_append(text, sizeof text, "%s%d", i ? " " : "", (int)json_integer_value(value));
    }
    json_decref(rows);
    assert_string_equal(text, expected);
}

static void the_office_routes_need_the_token(void **state)
{
    (void)state;
    static const char *const lines[] = {"GET /db/units",
                                        "GET /db/events",
                                        "GET /db/monitor_log",
                                        "GET /db/sessions",
                                        "PATCH /db/events/1/false_trigger?value=true",
                                        "GET /device/info",
                                        "GET /device/events",
                                        "GET /device/event?index=0",
                                        "GET /device/monitor/status",
                                        "POST /device/monitor/start",
                                        "POST /device/monitor/stop",
                                        "GET /%64b/units",
                                        "GET /db/nothing"};
    const struct office office = start_office(NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_http(office.port, lines[i], NULL, 401, "Bearer");
        assert_http(office.port, lines[i], TOKEN "x", 401, "Bearer");
    }
    assert_http(office.port, "POST /device/erase", TOKEN, 404, "no such");
    assert_http(office.port, "GET /device/monitor/stop", TOKEN, 405, "POST");
    assert_http(office.port, "GET /device/info", TOKEN, 404, "no unit is configured");
    assert_http(office.port, "GET /api/race", NULL, 200, "\"standings\": []");
    assert_http(office.port, "GET /api/shot", NULL, 200, "null");
    assert_http(office.port, "GET /api/event", NULL, 200, "null");
    assert_http(office.port, "GET /api/laps", NULL, 400, "id");
    assert_http(office.port, "GET /", NULL, 200, "<title>pitwall");
    assert_http(office.port, "GET /../token", NULL, 404, "no such");
    assert_refused(ARGUMENTS("minimate", "--http", office.port), 1, "in use");
    assert_refused(ARGUMENTS("minimate", "--http", "0", "--http-token-file", "/dev/null"), 1,
                   "/dev/null");
    stop(office.pid);
}

static void store_log_and_calls(void)
{
    char folder[PATH_SIZE];
    struct store *store = store_open(scratch_path(folder, ".local/share/pitwall"), NULL);
    for (int day = 0; day < 2; day++) {
        struct stored_interval interval = {.serial = "BE1",
                                           .key = day,
                                           .start_s = APRIL_3_S + day * DAY_S,
                                           .stop_s = APRIL_3_S + day * DAY_S + 60};
        assert_true(intervals_insert(store, &interval, (struct event_bytes){0}, NULL));
        assert_true(calls_save(
            store, &(struct stored_call){.serial = "BE1", .started_us = 1000 + day, .events = day},
            NULL));
    }
    store_close(store);
}

static void the_store_is_listed_newest_first(void **state)
{
    (void)state;
    store_blast("BE1", 0, 0.1);
    store_blast("BE2", 2, 0.1);
    store_blast("BE1", 1, 0.1);
    store_log_and_calls();
    const struct office office = start_office(NULL, NULL);
    assert_rows(&office, "GET /db/units", "serial", "BE2 BE1");
    assert_rows(&office, "GET /db/units", "events", "1 2");
    assert_rows(&office, "GET /db/events?serial=&from_dt=&to_dt=&limit=", "id", "2 3 1");
    assert_rows(&office, "GET /db/events?serial=BE1&limit=1", "id", "3");
    assert_rows(&office, "GET /db/events?from_dt=2026-04-03T15:20:18&to_dt=2026-04-04", "id", "3");
    assert_rows(&office, "GET /db/events?serial=%27%20OR%201", "id", "");
    assert_rows(&office, "GET /db/monitor_log?serial=BE1", "key", "00000001 00000000");
    assert_rows(&office, "GET /db/monitor_log?to_dt=2026-04-03", "key", "00000000");
    assert_rows(&office, "GET /db/sessions", "events", "1 0");
    assert_rows(&office, "GET /db/sessions?serial=BE1&limit=1", "events", "1");
    assert_http(office.port, "GET /db/events?limit=-1", TOKEN, 400, "limit");
    assert_http(office.port, "GET /db/sessions?limit=x", TOKEN, 400, "limit");
    assert_http(office.port, "GET /db/monitor_log?from_dt=soon", TOKEN, 400, "soon");
    assert_http(office.port, "POST /db/units", TOKEN, 405, "GET");

    assert_http(office.port, "PATCH /db/events/3/false_trigger?value=true", TOKEN, 200,
                "\"false_trigger\": true");
    assert_rows(&office, "GET /db/events?false_trigger=true", "id", "3");
    assert_http(office.port, "PATCH /db/events/3/false_trigger?value=false", TOKEN, 200,
                "\"false_trigger\": false");
    assert_http(office.port, "PATCH /db/events/3/false_trigger", TOKEN, 400, "true or false");
    assert_http(office.port, "PATCH /db/events/9/false_trigger?value=true", TOKEN, 404,
                "no event 9");
    assert_http(office.port, "PATCH /db/events/x/false_trigger?value=true", TOKEN, 404, "number");
    stop(office.pid);
}

static void only_the_configured_unit_is_reached(void **state)
{
    (void)state;
    char line[PATH_SIZE];
    struct server sim = server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0",
                                               "--blasts", "1", "--sensor-check", "0"));
    const struct office office = start_office("--minimate", sim.link);
    assert_http(office.port,
                text_format(line, sizeof line, "GET /device/info?host=127.0.0.1&tcp_port=%s",
                            strchr(sim.link, ':') + 1),
                TOKEN, 200, "\"firmware\"");
    assert_http(
        office.port,
        text_format(line, sizeof line, "GET /device/info?host=127.0.0.1&tcp_port=%s", office.port),
        TOKEN, 403, "not the unit");
    assert_http(office.port, "GET /device/events?host=127.0.0.2", TOKEN, 403, "not the unit");
    assert_http(office.port, "POST /device/monitor/stop?port=/dev/null", TOKEN, 403,
                "not the unit");
    assert_rows(&office, "GET /device/events", "kind", "waveform");
    assert_http(office.port, "GET /device/event?index=0", TOKEN, 200, "\"samples_mm_s\"");
    assert_http(office.port, "GET /device/event?index=1", TOKEN, 404, "holds 1 events");
    assert_http(office.port, "GET /device/event?index=-1", TOKEN, 400, "index");
    assert_http(office.port, "POST /device/monitor/start", TOKEN, 200, "\"monitoring\": true");
    assert_http(office.port, "GET /device/monitor/status", TOKEN, 200, "\"monitoring\": true");
    assert_http(office.port, "POST /device/monitor/stop", TOKEN, 200, "\"monitoring\": false");
    server_stop(&sim);
    assert_http(office.port, "GET /device/monitor/status", TOKEN, 502, "error");
    stop(office.pid);
}

static void assert_answer(int fd, const char *part)
{
    struct buffer text = {0};
    http_read_until(fd, &text, part);
    buffer_free(&text);
}

static void what_is_past_a_limit_is_refused(void **state)
{
    (void)state;
    char large[20000];
    struct office office = start_office("--http-clients", "2");
    int fds[] = {http_subscribe(office.port), http_subscribe(office.port), -1, -1, -1, -1};
    assert_answer(fds[0], "data: ");
    assert_answer(fds[1], "data: ");
    assert_answer(fds[2] = http_send(office.port, ""), " 503 ");
    stop(office.pid);

    office = start_office("--http-idle", "1");
    assert_answer(fds[3] =
                      http_send(office.port,
                                "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 99999999\r\n\r\n"),
                  " 413 ");
    assert_answer(
        fds[4] = http_send(office.port, text_format(large, sizeof large,
                                                    "GET / HTTP/1.1\r\nA: %017000d\r\n\r\n", 0)),
        " 431 ");
    assert_answer(fds[5] = http_send(office.port, "GET / HT"), NULL);
    for (size_t i = 0; i < COUNT_OF(fds); i++)
        close_quietly(&fds[i]);
    stop(office.pid);
}

static void the_console_serves_its_race_and_its_shots(void **state)
{
    (void)state;
    char port[PORT_TEXT_SIZE];
    struct cable cable = cable_plug();
    struct server radar =
        server_start(ARGUMENTS("sim", "mevo", "--listen", "127.0.0.1:0", "--speed", "20"));
    struct screen *screen =
        screen_start(80, 24,
                     ARGUMENTS("--trackmate", cable.path, "--laps", "9", "--mevo", radar.link,
                               "--http", free_port(port)));
    screen_expect(screen, "TrackMate .*listening");
    int page = http_subscribe(port);
    cable_pass(&cable, 1, "42", "1.00");
    cable_pass(&cable, 2, "42", "11.25");
    assert_answer(page, "\"best_ms\": 10250");
    assert_http(port, "GET /api/race", NULL, 200, "\"flag\": \"GREEN\"");
    assert_http(port, "GET /api/laps?id=42", NULL, 200, "\"lap_ms\": 10250");
    assert_http(port, "GET /db/units", "", 401, "Bearer");
    assert_answer(page, "\"name\": \"Carry\"");
    assert_http(port, "GET /api/shot", NULL, 200, "\"carry_m\"");
    screen_type(screen, PRESS_PAGES);
    screen_expect(screen, "Only this computer can reach it");
    screen_expect(screen, "http://127.0.0.1:[0-9]+/");
    screen_kill(screen, SIGTERM);
    assert_answer(page, NULL);
    close_quietly(&page);
    server_stop(&radar);
    cable_unplug(&cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_office_routes_need_the_token),
        scratch_test(the_store_is_listed_newest_first),
        scratch_test(only_the_configured_unit_is_reached),
        scratch_test(what_is_past_a_limit_is_refused),
        scratch_test(the_console_serves_its_race_and_its_shots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Captures of both directions, what is kept out of them, and `pitwall sim --from`. */
#include "src/base/text.h"
#include "src/link/replay.h"
#include "src/sim/mychron_answers.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

#define STAND_IN(device, path) \
    "sim", device, "--listen", "127.0.0.1:0", "--from", path, "--speed", "0"

static void assert_same_output(const char *const *one, const char *const *other)
{
    struct outcome first = run_program(one), second = run_program(other);
    assert_int_equal(first.status, 0);
    assert_int_equal(second.status, 0);
    assert_string_equal(buffer_text(&first.out), buffer_text(&second.out));
    outcome_free(&first);
    outcome_free(&second);
}

/* In either direction, and also across two lines. */
static bool capture_holds(const char *path, const char *device, const char *text)
{
    struct replay *replay = replay_open(path, device, NULL, NULL);
    struct buffer bytes = {0};
    replay_every_way(replay);
    for (struct capture_piece piece; replay_wait_next(replay, &piece, NULL) == REPLAY_PIECE;)
        buffer_append(&bytes, piece.bytes, piece.size);
    const bool holds = memmem(buffer_text(&bytes), bytes.size, text, strlen(text)) != NULL;
    buffer_free(&bytes);
    replay_close(replay);
    return holds;
}

static void the_doctors_capture_of_a_minimate_serves_list_and_info(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct server unit =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--split"));
    assert_prints(ARGUMENTS("doctor", "minimate", unit.link, "--json", "--record",
                            scratch_path(path, "unit.rec")),
                  "{\"checks\": [{\"name\": \"link\", \"result\": \"held\", \"detail\"");
    struct server stand_in = server_start(ARGUMENTS(STAND_IN("minimate", path)));
    assert_same_output(ARGUMENTS("minimate", unit.link, "list", "--json"),
                       ARGUMENTS("minimate", stand_in.link, "list", "--json"));
    assert_prints(ARGUMENTS("minimate", stand_in.link, "info"), "North quarry, bench 3");
    assert_prints(ARGUMENTS("doctor", "minimate", stand_in.link), " 0 differ");
    assert_prints(ARGUMENTS("decode", "minimate", path), "\"type\": \"request\"");
    server_stop(&stand_in);

    stand_in = server_start(ARGUMENTS("sim", "minimate", "--pty", "--from", path));
    assert_prints(ARGUMENTS("minimate", stand_in.link, "status"), "BE18003");
    server_stop(&stand_in);
    server_stop(&unit);
}

static void a_minimates_notes_can_be_blanked_and_its_events_still_decode(void **state)
{
    (void)state;
    static const char *const notes[] = {"quarry",    "Aggregates", "Technician",
                                        "Farmhouse", "RADIO",      "Mulberry"};
    char path[PATH_SIZE], written[PATH_SIZE];
    struct server unit =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--split"));
    assert_succeeds(ARGUMENTS("doctor", "minimate", unit.link, "--record",
                              scratch_path(path, "unit.rec"), "--blank-names"),
                    NULL);
    assert_succeeds(ARGUMENTS("minimate", unit.link, "setup", "set", "client=Mulberry", "--yes",
                              "--record", scratch_path(written, "set.rec"), "--blank-names"),
                    NULL);
    server_stop(&unit);
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        assert_false(capture_holds(path, "minimate", notes[i]) ||
                     capture_holds(written, "minimate", notes[i]));
    struct server stand_in = server_start(ARGUMENTS(STAND_IN("minimate", path)));
    assert_prints(ARGUMENTS("minimate", stand_in.link, "info"), "xxxxxxxxxx");
    assert_prints(ARGUMENTS("doctor", "minimate", stand_in.link), " 0 differ");
    server_stop(&stand_in);
}

static void a_mychrons_capture_serves_what_it_holds_and_keeps_no_secret(void **state)
{
    (void)state;
    char path[PATH_SIZE], details[PATH_SIZE];
    struct server logger = server_start(ARGUMENTS(SIMULATED_LOGGER, "--quirk", "leftover"));
    assert_refused(ARGUMENTS("doctor", "mychron", logger.link, QUICK_CLIENT, "--record",
                             scratch_path(path, "logger.rec")),
                   1, "sends no time");
    assert_succeeds(ARGUMENTS("mychron", logger.link, "info", QUICK_CLIENT, "--record",
                              scratch_path(details, "info.rec")),
                    NULL);
    assert_false(capture_holds(path, "mychron", MYCHRON_SIM_PASSWORD) ||
                 capture_holds(details, "mychron", MYCHRON_SIM_PASSWORD));

    struct server stand_in =
        server_start(ARGUMENTS(STAND_IN("mychron", path), "--logger-udp-port", "0"));
    assert_same_output(ARGUMENTS("mychron", logger.link, "list", QUICK_CLIENT),
                       ARGUMENTS("mychron", stand_in.link, "list", QUICK_CLIENT));
    assert_prints(ARGUMENTS("mychron", "discover", stand_in.link), "35000001");
    assert_prints(
        ARGUMENTS("mychron", stand_in.link, "download", "a_0077.xrz", "--json", QUICK_CLIENT),
        "\"verified\": true");
    server_stop(&stand_in);
    stand_in = server_start(ARGUMENTS(STAND_IN("mychron", details), "--logger-udp-port", "0"));
    assert_prints(ARGUMENTS("mychron", stand_in.link, "info", QUICK_CLIENT), "Driver 1");
    server_stop(&stand_in);
    server_stop(&logger);
}

static void a_mychrons_names_can_be_blanked_across_chunks(void **state)
{
    (void)state;
    static const char *const verbs[] = {"list", "info", "download"}, *const names[] = {
                                                                         "Driver", "river 1",
                                                                         "Club", "Kart 1",
                                                                         "\x78\x9C"};
    char path[PATH_SIZE];
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        struct server logger = server_start(
            ARGUMENTS(SIMULATED_LOGGER, "--outings", "2", "--chunk-size", i == 0 ? "37" : "65472"));
        assert_succeeds(ARGUMENTS("mychron", logger.link, verbs[i], QUICK_CLIENT, "--blank-names",
                                  "--record", scratch_path(path, verbs[i])),
                        NULL);
        server_stop(&logger);
        for (size_t name = 0; name < COUNT_OF(names); name++)
            assert_false(capture_holds(path, "mychron", names[name]));
    }
    assert_prints(ARGUMENTS("decode", "mychron", scratch_path(path, "list")),
                  "\"driver\": \"xxxxxxxx\"");
    assert_prints(ARGUMENTS("decode", "mychron", scratch_path(path, "info")),
                  "\"driver\": \"xxxxxxxx\"");
}

static void a_request_without_an_answer_is_named(void **state)
{
    (void)state;
    static const char capture[] = CAPTURE_HEADING
        "\n# by hand\n0.1 >trackmate 01250d0a\n0.2 trackmate 01250932303409300d0a\n";
    char path[PATH_SIZE], line[PATH_SIZE], link[PATH_SIZE] = "";
    int ends[2];
    scratch_write(path, "ilap.rec", capture, sizeof capture - 1);
    assert_int_equal(pipe(ends), 0);
    const pid_t sim =
        start_program((const char *const[]){"/bin/sh", "-c", "exec \"$@\" 2>&1", "sh", PROGRAM_PATH,
                                            STAND_IN("trackmate", path), NULL},
                      ends[1]);
    FILE *said = fdopen(ends[0], "r");
    close_quietly(&ends[1]);
    assert_non_null(fgets(link, sizeof link, said));
    assert_refused(ARGUMENTS("doctor", "trackmate", text_trim(link), "--step-time", "0.5"), 1,
                   "sets its clock to zero");
    assert_contains(fgets(line, sizeof line, said),
                    "the capture has no answer to the command ?,202,0,11,");
    server_stop(&(struct server){.pid = sim});
    assert_int_equal(fclose(said), 0);
}

static void a_capture_of_one_direction_plays_if_the_device_talks_unasked(void **state)
{
    (void)state;
    static const char old[] = CAPTURE_HEADING
        "\n0.1 minimate 1002\n0.2 trackmate "
        "01400932303209310934320931093109310d0a01400932303209320934320939093109310d0a\n";
    char path[PATH_SIZE];
    scratch_write(path, "old.rec", old, sizeof old - 1);
    assert_refused(ARGUMENTS(STAND_IN("minimate", path)), 1, "holds no request");
    assert_refused(ARGUMENTS(STAND_IN("mevo", path)), 1, "no mevo lines");
    assert_refused(ARGUMENTS(STAND_IN("minimate", path), "--quirk", "terse"), 2, "its own quirks");
    struct server stand_in = server_start(ARGUMENTS(STAND_IN("trackmate", path)));
    assert_prints(ARGUMENTS("race", "--trackmate", stand_in.link, "--laps", "1", "--json"),
                  "\"best_ms\": 8000");
    server_stop(&stand_in);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_doctors_capture_of_a_minimate_serves_list_and_info),
        scratch_test(a_minimates_notes_can_be_blanked_and_its_events_still_decode),
        scratch_test(a_mychrons_capture_serves_what_it_holds_and_keeps_no_secret),
        scratch_test(a_mychrons_names_can_be_blanked_across_chunks),
        scratch_test(a_request_without_an_answer_is_named),
        scratch_test(a_capture_of_one_direction_plays_if_the_device_talks_unasked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

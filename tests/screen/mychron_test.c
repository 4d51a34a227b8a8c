/* A mechanic at the Karts pane, between two heats. */
#include "src/base/text.h"
#include "tests/support/cable.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/screen.h"

#include <arpa/inet.h>
#include <poll.h>
#include <zlib.h>

static void press_escape_until_gone(struct screen *screen, const char *pattern)
{
    screen_type(screen, PRESS_ESCAPE);
    screen_expect_gone(screen, pattern);
}

static struct server serve_the_kart_file(const char *folder)
{
    char path[PATH_SIZE];
    struct file_contents plain = capture_read("xrk/mychron5_adria_kart.xrk");
    uLongf size = compressBound(plain.size);
    uint8_t *packed = xcalloc(size, 1);
    assert_int_equal(compress2(packed, &size, plain.bytes, plain.size, 1), Z_OK);
    scratch_write(path, "a_0079.xrz", packed, size);
    free(packed);
    free(plain.bytes);
    return server_start(ARGUMENTS(SIMULATED_LOGGER, "--recordings", folder, "--rate", "1600000"));
}

static void the_kart_file_is_downloaded_opened_and_erased_during_a_race(void **state)
{
    struct server sim = serve_the_kart_file(*state);
    struct cable cable = cable_plug();
    struct screen *screen = screen_start(
        80, 24,
        ARGUMENTS("--trackmate", cable.path, "--laps", "9", "--mychron", sim.link, QUICK_CLIENT));
    screen_expect(screen, "TrackMate .*listening");
    cable_pass(&cable, 1, "42", "1.00");
    screen_expect(screen, "3 Karts \\(1 new\\)");
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "2016-01-23 12:09 +Kart 1 +A.GIARD.* Adria.* 11 +49.765 +[0-9.]+ +new");
    screen_type(screen, PRESS_ERASE);
    screen_expect(screen, "Nothing was erased: a_0079.xrz has no verified copy");

    screen_type(screen, PRESS_DOWNLOAD PRESS_RACE_PANE);
    screen_expect(screen, "a_0079.xrz [0-9]+%");
    cable_pass(&cable, 2, "42", "11.25");
    screen_expect(screen, "42 +.* 1 +10.250");
    screen_expect(screen, "Downloaded 1 recording");
    screen_expect_gone(screen, "1 new");
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "49.765 .* downloaded");

    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, " 2 +53.058");
    screen_expect(screen, "Best 49.765 \\(lap 9\\)");
    cable_pass(&cable, 3, "42", "21.00");
    press_escape_until_gone(screen, "53.058");

    screen_type(screen, PRESS_ERASE);
    screen_expect(screen, "Erase 1 recording from MyChron 35000001");
    screen_expect(screen, "known from another AiM model");
    screen_type(screen, "y" PRESS_ENTER);
    screen_expect(screen, "Type erase to go on");
    screen_type(screen, PRESS_BACKSPACE "erase" PRESS_ENTER);
    cable_pass(&cable, 4, "42", "31.50");
    screen_expect(screen, "49.765 .* erased");
    screen_expect(screen, "0 recordings, 0 new");
    screen_type(screen, PRESS_RACE_PANE);
    screen_expect(screen, "42 +.* 3 +10.500 +9.750");
    screen_quit(screen);
    cable_unplug(&cable);
    server_stop(&sim);

    screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "49.765 .* erased");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, " 2 +53.058");
    screen_quit(screen);
}

static void an_empty_pane_finds_a_logger_and_shows_its_extras(void **state)
{
    (void)state;
    struct server sim = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "1"));
    struct screen *screen = screen_start(80, 24, ARGUMENTS(QUICK_CLIENT));
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "Switch the MyChron on");
    screen_type(screen, PRESS_ENTER);
    screen_type(screen, PRESS_MARK PRESS_MARK_ALL PRESS_EXPORT PRESS_ERASE);
    screen_type(screen, PRESS_ABORT PRESS_DOWNLOAD);
    screen_expect(screen, "Cannot download: no logger is connected");
    screen_type(screen, PRESS_SEARCH);
    screen_type(screen, sim.link);
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "MyChron 6 35000001 Kart 1: 1 recording, 1 new");

    screen_type(screen, PRESS_MORE PRESS_ENTER);
    screen_expect(screen, "RPM +[0-9]+ +rpm");
    screen_expect(screen, "External Voltage +no value");
    press_escape_until_gone(screen, "live values");
    screen_type(screen, PRESS_MORE PRESS_DOWN PRESS_ENTER);
    screen_expect(screen, "firmware +02.36.55");
    press_escape_until_gone(screen, "firmware");
    screen_type(screen, PRESS_MORE PRESS_UP PRESS_ENTER);
    screen_expect(screen, "Downloaded 1 recording");
    screen_expect(screen, "auto-download");
    screen_quit(screen);
    server_stop(&sim);
}

/* Port 0 in `address` becomes a free one. */
static int open_udp(struct sockaddr_in *address, const char *host)
{
    socklen_t size = sizeof *address;
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    assert_int_equal(inet_pton(AF_INET, host, &address->sin_addr), 1);
    assert_int_equal(bind(fd, (struct sockaddr *)address, size), 0);
    assert_int_equal(getsockname(fd, (struct sockaddr *)address, &size), 0);
    return fd;
}

/* Both answer the one probe, as they would a broadcast. Only the second takes a connection. */
static void one_of_several_loggers_is_chosen_from_a_menu(void **state)
{
    (void)state;
    struct server sim = server_start(ARGUMENTS("sim", "mychron", "--listen", "127.0.0.3:0",
                                               "--outings", "1", "--deaf-for", "0"));
    const char *port = strchr(sim.link, ':');
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)strtoul(port + 1, NULL, 10))};
    int loggers[] = {open_udp(&address, "127.0.0.2"), open_udp(&address, "127.0.0.3")};
    struct screen *screen = screen_start(80, 24, ARGUMENTS(QUICK_CLIENT));
    screen_type(screen, PRESS_KARTS_PANE PRESS_SEARCH "127.0.0.2");
    screen_type(screen, port);
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Searching");

    uint8_t bytes[MYCHRON_ANSWER_SIZE];
    socklen_t size = sizeof address;
    assert_int_equal(poll(&(struct pollfd){loggers[0], POLLIN, 0}, 1, TIMEOUT_S * 1000), 1);
    assert_int_equal(
        recvfrom(loggers[0], bytes, sizeof bytes, 0, (struct sockaddr *)&address, &size), 6);
    for (uint32_t i = 0; i < COUNT_OF(loggers); i++) {
        struct wire_writer answer = wire_writer(bytes, sizeof bytes);
        mychron_put_answer(&answer, &(struct mychron_answer){.identity = {437, 71 + i, {0}},
                                                             .name = "Kart\033[2J",
                                                             .has_client = i == 0});
        assert_true(sendto(loggers[i], bytes, answer.size, 0, (struct sockaddr *)&address, size) >
                    0);
        close_quietly(&loggers[i]);
    }
    screen_expect(screen, "127.0.0.2:[0-9]+ +MyChron 6 71 Kart.\\[2J \\(in use");
    screen_expect(screen, "127.0.0.3:[0-9]+ +MyChron 6 72 ");
    screen_type(screen, PRESS_DOWN PRESS_ENTER);
    screen_expect(screen, "1 recording, 1 new");
    screen_quit(screen);
    server_stop(&sim);
}

static void the_demo_shows_a_lap_unasked(void **state)
{
    (void)state;
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--demo", "--kart-units", "imperial"));
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "Best +mph");
    screen_expect(screen, "Best is lap [0-9]+: ");
    screen_expect(screen, "3 Karts \\(2 new\\)");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Theoretical");
    screen_quit(screen);
}

static void rows_are_sorted_filtered_marked_and_cancelled(void **state)
{
    (void)state;
    struct server sim = server_start(ARGUMENTS(SIMULATED_LOGGER, "--rate", "2000"));
    struct screen *screen = screen_start(200, 60, ARGUMENTS("--mychron", sim.link, QUICK_CLIENT));
    screen_expect(screen, "^ a_0079.xrz +on logger");
    screen_type(screen, PRESS_SORT PRESS_ENTER);
    screen_expect(screen, "3 recordings by date, reversed");
    screen_expect(screen, "^ a_0077.xrz +on logger");
    screen_type(screen, TIMES(2, PRESS_MARK));
    screen_expect(screen, "2 marked");
    screen_type(screen, PRESS_FILTER "a_0078" PRESS_ENTER);
    screen_expect(screen, "1 recording by date, reversed, 1 marked");
    screen_expect(screen, "Filter: a_0078");
    screen_type(screen, PRESS_DOWNLOAD);
    screen_expect(screen, "a_0078.xrz 0%");
    screen_type(screen, PRESS_ABORT);
    screen_expect(screen, "Downloaded 0 recordings; 1 cancelled");
    press_escape_until_gone(screen, "filtered");
    screen_type(screen, PRESS_MARK_ALL PRESS_DOWNLOAD);
    screen_expect(screen, "a_0077.xrz \\(1 of 3\\)");
    screen_quit(screen);
    server_stop(&sim);
}

static void a_file_is_imported_from_the_keyboard(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    capture_path(path, "xrk");
    struct screen *screen = screen_start(120, 30, (const char *const[]){PROGRAM_PATH, NULL});
    screen_type(screen, PRESS_KARTS_PANE PRESS_IMPORT);
    screen_type(screen, path);
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Imported 3 recordings");
    screen_expect(screen, "49.765 .* imported");
    screen_type(screen, PRESS_ERASE);
    screen_expect(screen, "the library keeps its files");
    screen_quit(screen);
}

static void three_keys_lead_from_the_logger_to_the_worst_corner(void **state)
{
    struct server sim = serve_the_kart_file(*state);
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--mychron", sim.link, QUICK_CLIENT));
    screen_expect(screen, "Kart 1 .* 49.765 .* new");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Best 49.765 \\(lap 9\\)");
    screen_type(screen, PRESS_ENTER PRESS_ENTER);
    screen_expect(screen, "Lost most in Turn 10: 0.06 s");
    screen_expect(screen, "s at 10[0-9][0-9] m");
    screen_quit(screen);
    server_stop(&sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_kart_file_is_downloaded_opened_and_erased_during_a_race),
        scratch_test(an_empty_pane_finds_a_logger_and_shows_its_extras),
        scratch_test(one_of_several_loggers_is_chosen_from_a_menu),
        scratch_test(the_demo_shows_a_lap_unasked),
        scratch_test(rows_are_sorted_filtered_marked_and_cancelled),
        scratch_test(a_file_is_imported_from_the_keyboard),
        scratch_test(three_keys_lead_from_the_logger_to_the_worst_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

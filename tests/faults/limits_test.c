/* More than any limit allows, under a memory cap that is far below what is offered. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/tcp.h"
#include "tests/faults/store_checks.h"
#include "tests/support/cable.h"
#include "tests/support/mychron_fixture.h"

#include <arpa/inet.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

/* ASan reserves terabytes of addresses, so it has to keep the cap itself. */
#ifdef __SANITIZE_ADDRESS__
#define MEMORY_CAP "export ASAN_OPTIONS=$ASAN_OPTIONS:hard_rss_limit_mb=150:quarantine_size_mb=8"
#else
#define MEMORY_CAP "ulimit -v 200000"
#endif

static const char under_the_cap[] = MEMORY_CAP "; exec \"$0\" \"$@\"";

#define CAPPED(...) \
    ((const char *const[]){"/bin/sh", "-c", under_the_cap, PROGRAM_PATH, __VA_ARGS__, NULL})

enum {
    MB = 1000000,
    FLOOD_BYTES = 220 * MB,
    FEED_CLIENTS = 64
};

static char *sparse_file(char out[static PATH_SIZE], const char *name, const char *start)
{
    assert_int_equal(truncate(scratch_write(out, name, start, strlen(start)), 100000L * MB), 0);
    return out;
}

/* A gigabyte of zeros, in a megabyte. A block that ends in a full flush can be repeated. */
static char *zlib_bomb(char out[static PATH_SIZE])
{
    uint8_t *zeros = xcalloc(MB, 1);
    uint8_t block[4096];
    z_stream zlib = {
        .next_in = zeros, .avail_in = MB, .next_out = block, .avail_out = sizeof block};
    assert_int_equal(deflateInit(&zlib, Z_BEST_COMPRESSION), Z_OK);
    assert_int_equal(deflate(&zlib, Z_FULL_FLUSH), Z_OK);
    struct buffer bomb = {0};
    buffer_append(&bomb, block, 2);
    for (int i = 0; i < 1000; i++)
        buffer_append(&bomb, block + 2, zlib.total_out - 2);
    scratch_write(out, "bomb.xrz", bomb.bytes, bomb.size);
    deflateEnd(&zlib);
    buffer_free(&bomb);
    free(zeros);
    return out;
}

static void files_past_their_limits_are_refused(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    assert_refused(CAPPED("show", zlib_bomb(path)), 1, "256 MB");
    assert_refused(CAPPED("mychron", "import", path), 1, "256 MB");
    assert_refused(CAPPED("show", sparse_file(path, "a.xrk", "<hCNF")), 1, "limit of 256 MB");
    assert_refused(CAPPED("mychron", "import", path), 1, "limit of 256 MB");
    assert_refused(CAPPED("roster", "import", path), 1, "limit of 2.0 MB");
    assert_refused(CAPPED("history", "--config", path), 2, "limit of 1.0 MB");
    sparse_file(path, "a.txt", "\"Event Type : Full Waveform\"\n\"Serial Number : BE11529\"\n");
    assert_refused(CAPPED("show", path), 1, "limit of 200 MB");

    assert_refused(CAPPED("show", "/dev/zero"), 1, "not an AiM recording");
    assert_refused(CAPPED("mychron", "import", "/dev/zero"), 1, "a device, not a file");
    assert_refused(CAPPED("roster", "import", "/dev/zero"), 1, "a device, not a file");
    assert_refused(CAPPED("history", "--config", "/dev/zero"), 2, "a device, not a file");
    assert_succeeds(CAPPED("history", "--config", "/dev/null"), NULL);
}

static void a_replay_of_nothing_ends(void **state)
{
    (void)state;
    char paths[3][PATH_SIZE] = {"/dev/zero"}, link[2 * PATH_SIZE];
    sparse_file(paths[1], "raw", "");
    sparse_file(paths[2], "recording", "pitwall-recording 1\n");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        static const char message[] = "nothing but zeros";
        text_format(link, sizeof link, "file:%s", paths[i]);
        assert_refused(CAPPED("race", "--scx", link), 1, message);
        assert_refused(CAPPED("race", "--trackmate", link), 1, message);
        assert_refused(CAPPED("shots", "--mevo", link), 1, message);
        assert_refused(CAPPED("mychron", link, "list"), 1, message);
        assert_refused(CAPPED("decode", "minimate", paths[i]), 1, message);
    }
}

static bool is_ready(int fd, short events)
{
    return poll(&(struct pollfd){fd, events, 0}, 1, TIMEOUT_S * 1000) == 1;
}

/* Begins a message, and does not end it before the listener has had enough or has gone. */
static void flood(int listening_fd, const char *start_hex)
{
    uint8_t bytes[65536];
    assert_true(is_ready(listening_fd, POLLIN));
    int fd = accept4(listening_fd, NULL, NULL, SOCK_CLOEXEC);
    ssize_t count = send(fd, bytes, from_hex(bytes, sizeof bytes, start_hex), MSG_NOSIGNAL);
    memset(bytes, 'A', sizeof bytes);
    for (ssize_t sent = 0; count > 0 && sent < FLOOD_BYTES; sent += count)
        count = send(fd, bytes, sizeof bytes, MSG_NOSIGNAL);
    close_quietly(&fd);
}

static void a_message_without_an_end_is_not_hoarded(void **state)
{
    (void)state;
    char link[ADDRESS_SIZE];
    const struct {
        const char *start_hex, *message;
        const char *const *arguments;
    } cases[] = {
        {"55", "form no message", CAPPED("race", "--scx", link, "--wait", "0")},
        {"01 40", "form no message", CAPPED("race", "--trackmate", link, "--wait", "0")},
        {"f0 10 30", "form no message", CAPPED("shots", "--mevo", link, "--wait", "0")},
        {"10 02 00", "form no message", CAPPED("minimate", link, "list", "--wait", "0")},
        {"3c 68 53 54 43 50 ff ff ff 7f 00 3e", "form no message",
         CAPPED("mychron", link, "list", "--wait", "0", QUICK_CLIENT)},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct address address;
        int fd = tcp_listen_on("127.0.0.1:0", &address, NULL);
        address_format(link, &address);
        const pid_t pid = program_begin(cases[i].arguments);
        flood(fd, cases[i].start_hex);
        close_quietly(&fd);
        struct outcome outcome = program_end(pid);
        assert_null(strstr(buffer_text(&outcome.err), "Sanitizer"));
        assert_null(strstr(buffer_text(&outcome.err), "out of memory"));
        assert_ended(outcome, 1, cases[i].message);
    }
}

static void the_thousand_and_first_car_or_driver_is_turned_away(void **state)
{
    (void)state;
    char line[PATH_SIZE], path[PATH_SIZE], id[16];
    struct buffer passings = {0}, roster = {0};
    buffer_printf(&roster, "Name,Transponder\n");
    for (int car = 1; car <= 1001; car++) {
        text_format(id, sizeof id, "%d", car);
        buffer_printf(&passings, "%s", passing_line(line, car, id, "1.00"));
        buffer_printf(&roster, "Driver %d,%d\n", car, car);
    }
    text_format(line, sizeof line, "file:%s",
                scratch_write(path, "passings", passings.bytes, passings.size));
    struct outcome outcome = run_program(CAPPED("race", "--trackmate", line, "--json"));
    assert_int_equal(count_occurrences(buffer_text(&outcome.out), "\"position\""), 1000);
    assert_ended(outcome, 0, "More than 1000 cars; 1001 and later ones are not scored");
    scratch_write(path, "roster.csv", roster.bytes, roster.size);
    assert_refused(CAPPED("roster", "import", path), 1, "1000");
    buffer_free(&passings);
    buffer_free(&roster);
}

static int call(const struct server *server)
{
    struct address address;
    assert_true(address_parse(&address, server->link, NULL));
    const struct sockaddr_in to = {.sin_family = AF_INET,
                                   .sin_port = htons(address.port),
                                   .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(connect(fd, (const struct sockaddr *)&to, sizeof to), 0);
    return fd;
}

/* Every listener speaks first. False if it hangs up instead. */
static bool is_greeted(int fd)
{
    assert_true(is_ready(fd, POLLIN));
    return recv(fd, &(char){0}, 1, 0) == 1;
}

static bool is_waiting(int fd)
{
    return poll(&(struct pollfd){fd, POLLIN, 0}, 1, 0) == 0;
}

static void stop_listener(const struct server *server)
{
    assert_int_equal(kill(server->pid, SIGTERM), 0);
    assert_ended(program_end(server->pid), 0, NULL);
}

static struct server start_feed(const struct cable *cable)
{
    return start_listener(CAPPED("race", "--trackmate", cable->path, "--rmonitor", "127.0.0.1:0"),
                          "Scoreboards can connect to ");
}

static struct server start_call_home(void)
{
    return start_listener(CAPPED("minimate", "--call-home", "127.0.0.1:0"), "Taking calls on ");
}

static void the_sixty_fifth_scoreboard_is_turned_away(void **state)
{
    (void)state;
    int fds[FEED_CLIENTS + 1];
    struct cable cable = cable_plug();
    const struct server feed = start_feed(&cable);
    for (size_t i = 0; i < COUNT_OF(fds); i++)
        assert_int_equal(is_greeted(fds[i] = call(&feed)), i < FEED_CLIENTS);
    stop_listener(&feed);
    for (size_t i = 0; i < COUNT_OF(fds); i++)
        close_quietly(&fds[i]);
    cable_unplug(&cable);
}

static void the_two_hundred_and_first_caller_waits_its_turn(void **state)
{
    (void)state;
    int fds[201];
    const struct server daemon = start_call_home();
    for (size_t i = 0; i < COUNT_OF(fds); i++)
        fds[i] = call(&daemon);
    for (size_t i = 0; i + 1 < COUNT_OF(fds); i++)
        assert_true(is_greeted(fds[i]));
    assert_true(is_waiting(fds[200]));
    close_quietly(&fds[0]);
    assert_true(is_greeted(fds[200]));
    stop_listener(&daemon);
    for (size_t i = 0; i < COUNT_OF(fds); i++)
        close_quietly(&fds[i]);
}

/* One that spins on a caller that it cannot take is always runnable, and never asleep. */
static void await_sleep(pid_t pid)
{
    char path[PATH_SIZE];
    const int64_t deadline_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    for (int sightings = 0; sightings < 20; poll(NULL, 0, 1)) {
        struct buffer status = {0};
        assert_true(file_read_text(text_format(path, sizeof path, "/proc/%d/stat", pid), SIZE_MAX,
                                   &status, NULL));
        sightings += strstr(buffer_text(&status), ") S ") != NULL;
        buffer_free(&status);
        assert_true(monotonic_us() < deadline_us);
    }
}

static void run_out_of_descriptors(struct server server)
{
    struct rlimit usual;
    await_sleep(server.pid);
    assert_int_equal(prlimit(server.pid, RLIMIT_NOFILE, NULL, &usual), 0);
    assert_int_equal(prlimit(server.pid, RLIMIT_NOFILE, &(struct rlimit){3, usual.rlim_max}, NULL),
                     0);
    int fd = call(&server);
    await_sleep(server.pid);
    assert_true(is_waiting(fd));
    assert_int_equal(prlimit(server.pid, RLIMIT_NOFILE, &usual, NULL), 0);
    assert_true(is_greeted(fd));
    stop_listener(&server);
    close_quietly(&fd);
}

static void a_listener_without_descriptors_waits_for_one(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    run_out_of_descriptors(start_call_home());
    run_out_of_descriptors(start_feed(&cable));
    run_out_of_descriptors(
        start_listener(CAPPED("sim", "minimate", "--listen", "127.0.0.1:0"), ""));
    cable_unplug(&cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(files_past_their_limits_are_refused),
        scratch_test(a_replay_of_nothing_ends),
        scratch_test(a_message_without_an_end_is_not_hoarded),
        scratch_test(the_thousand_and_first_car_or_driver_is_turned_away),
        scratch_test(the_sixty_fifth_scoreboard_is_turned_away),
        scratch_test(the_two_hundred_and_first_caller_waits_its_turn),
        scratch_test(a_listener_without_descriptors_waits_for_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

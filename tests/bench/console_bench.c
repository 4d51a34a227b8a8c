/* The console with five devices, from outside: first paint, idle CPU and memory beside htop's, and
 * the time from a crossing or a shot to the screen while both downloads run. */
#include "proto/mevo/collector.h"
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "src/link/tcp.h"
#include "tests/bench/stand.h"
#include "tests/support/mychron_fixture.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define HTOP "/usr/bin/htop"
#define LOOPBACK "--listen", "127.0.0.1:0"

enum {
    STARTS = 21,
    SETTLING_S = 8,
    IDLE_S = 30,
    CROSSINGS = 1000,
    SHOTS = 200,
    SLOW_FLUSH_US = 150000
};

struct devices {
    char scx[PATH_SIZE], mevo[ADDRESS_SIZE];
    struct cable quiet_track;
    struct pack pack;
    struct server radar, logger, seismograph;
};

static void plug_in(struct devices *devices)
{
    devices->quiet_track = cable_plug();
    assert_int_equal(rename(devices->quiet_track.path, scratch_path(devices->scx, "scx")), 0);
    text_copy(devices->quiet_track.path, PATH_SIZE, devices->scx);
    devices->pack = (struct pack){cable_plug(), .cars = 20, .first_id = 101, .gap_ms = 500};
    text_copy(devices->mevo, ADDRESS_SIZE, devices->radar.link);
}

static void unplug(struct devices *devices)
{
    cable_unplug(&devices->quiet_track);
    cable_unplug(&devices->pack.cable);
    server_stop(&devices->radar);
    server_stop(&devices->logger);
    server_stop(&devices->seismograph);
}

#define CONSOLE(devices)                                                                        \
    ARGUMENTS("--trackmate", (devices)->pack.cable.path, "--scx", (devices)->scx, "--mevo",     \
              (devices)->mevo, "--mychron", (devices)->logger.link, OWN_UDP_PORT, "--minimate", \
              (devices)->seismograph.link)

static struct screen *start_console(const struct devices *devices)
{
    return screen_start(STAND_COLUMNS, STAND_ROWS, CONSOLE(devices));
}

static struct screen *start_htop(const struct devices *devices)
{
    (void)devices;
    return screen_start(STAND_COLUMNS, STAND_ROWS, (const char *const[]){HTOP, NULL});
}

static void measure_at_rest(const char *name, struct screen *(*start)(const struct devices *),
                            const struct devices *devices, const char *painted)
{
    struct samples paints = {0};
    for (int i = 0; i < STARTS; i++) {
        const int64_t started_us = monotonic_us();
        struct screen *screen = start(devices);
        sample_until(&paints, screen, started_us, painted);
        screen_kill(screen, SIGTERM);
    }
    struct screen *screen = start(devices);
    screen_watch(screen, SETTLING_S * US_PER_S);
    const double before_s = process_cpu_s(screen_process(screen));
    screen_watch(screen, IDLE_S * US_PER_S);
    printf(
        "%s: first paint %.1f ms (median of %d); idle CPU %.3f %% over %d s; %.1f MiB resident\n",
        name, samples_ms(&paints, 50), STARTS,
        100 * (process_cpu_s(screen_process(screen)) - before_s) / IDLE_S, IDLE_S,
        process_resident_mib(screen_process(screen)));
    screen_kill(screen, SIGTERM);
}

static void measure_rest(void)
{
    struct devices devices = {
        .radar = server_start(ARGUMENTS("sim", "mevo", LOOPBACK, "--shot-gap", "600")),
        .logger = server_start(ARGUMENTS(SIMULATED_LOGGER)),
        .seismograph = server_start(ARGUMENTS("sim", "minimate", LOOPBACK))};
    plug_in(&devices);
    measure_at_rest("console with five devices", start_console, &devices, "q quit");
    if (access(HTOP, X_OK) == 0)
        measure_at_rest("htop", start_htop, &devices, "F10 ?Quit");
    else
        puts("htop: install it, to compare");
    unplug(&devices);
}

/* Stands between the console and the radar, to see the byte that completes each shot go by. */
struct relay {
    int console_fd, radar_fd;
    struct mevo_splitter splitter;
    struct mevo_collector collector;
    int shots;
};

static void count_shot(void *relay, const struct mevo_shot *shot)
{
    (void)shot;
    ((struct relay *)relay)->shots++;
}

static void relay_open(struct relay *relay, int listening_fd, const char *radar)
{
    struct address address;
    assert_true(address_parse(&address, radar, NULL));
    const struct sockaddr_in peer = {.sin_family = AF_INET,
                                     .sin_port = htons(address.port),
                                     .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    poll(&(struct pollfd){.fd = listening_fd, .events = POLLIN}, 1, -1);
    relay->console_fd = tcp_accept(listening_fd);
    relay->radar_fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(relay->radar_fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    assert_int_equal(connect(relay->radar_fd, (const struct sockaddr *)&peer, sizeof peer), 0);
    mevo_collector_init(&relay->collector, NULL, count_shot, relay);
}

/* Returns when the radar's bytes were passed on, or 0 if there were none. */
static int64_t relay_step(struct relay *relay)
{
    uint8_t bytes[65536];
    ssize_t size = recv(relay->console_fd, bytes, sizeof bytes, MSG_DONTWAIT);
    assert_true(size <= 0 || write_all(relay->radar_fd, bytes, (size_t)size));
    size = recv(relay->radar_fd, bytes, sizeof bytes, MSG_DONTWAIT);
    if (size <= 0)
        return 0;
    struct wire_reader input = wire_reader(bytes, (size_t)size);
    struct mevo_frame frame;
    struct mevo_message message;
    while (mevo_split(&relay->splitter, &input, &frame) == MEVO_SPLIT_FRAME)
        if (mevo_decode(&frame, &message))
            mevo_collect(&relay->collector, &frame, &message, 0);
    const int64_t sent_us = monotonic_us();
    assert_true(write_all(relay->console_fd, bytes, (size_t)size));
    return sent_us;
}

static void time_shots(struct screen *screen, struct relay *relay, struct samples *samples)
{
    char pattern[32];
    while (samples->count < SHOTS) {
        const int before = relay->shots;
        const int64_t sent_us = relay_step(relay);
        if (relay->shots > before)
            sample_until(samples, screen, sent_us,
                         text_format(pattern, sizeof pattern, "Shot %d:", relay->shots));
        else
            screen_watch(screen, US_PER_MS);
    }
}

static void report(const char *what, struct samples *samples, struct probe *probe)
{
    printf("%s to screen, both downloads running, %u ms more for a flush: median %.2f ms, p99 %.2f "
           "ms (target %s), worst %.2f ms of %zu; longest turn %.1f ms\n",
           what, probe->flush_us / 1000, samples_ms(samples, 50), samples_ms(samples, 99),
           probe->flush_us ? "three times the other" : "2", samples_ms(samples, 100),
           samples->count, probe_longest_turn_ms(probe));
}

static void start_downloads(struct screen *screen)
{
    screen_expect(screen, "Karts \\([0-9]+ new\\).*Blast \\([0-9]+ new\\)");
    screen_type(screen, PRESS_KARTS_PANE PRESS_DOWNLOAD PRESS_BLAST_PANE PRESS_DOWNLOAD);
}

static void expect_downloads(struct screen *screen)
{
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "xrz .*A cancel");
    screen_type(screen, PRESS_BLAST_PANE);
    screen_expect(screen, "On the unit");
    screen_expect(screen, "[0-9]%.*A cancel");
}

static void measure_latency(unsigned flush_us)
{
    struct devices devices = {
        .radar = server_start(ARGUMENTS("sim", "mevo", LOOPBACK, "--speed", "100")),
        .logger = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "200", "--rate", "160000")),
        .seismograph = server_start(
            ARGUMENTS("sim", "minimate", LOOPBACK, "--blasts", "100", "--rate", "3840"))};
    plug_in(&devices);
    struct address address;
    int listening_fd = tcp_listen_on("0", &address, NULL);
    address_format(devices.mevo, &address);
    struct probe *probe;
    struct screen *screen = probed_start(&probe, STAND_COLUMNS, STAND_ROWS, CONSOLE(&devices));
    start_downloads(screen);
    expect_downloads(screen);
    probe->flush_us = flush_us;

    struct samples crossings = {0}, shots = {0};
    struct random random = {1};
    screen_type(screen, PRESS_RACE_PANE PRESS_OTHER_COUNTER);
    screen_expect(screen, "TrackMate is");
    probe_longest_turn_ms(probe);
    const uint64_t bytes_before = screen_bytes(screen);
    while (crossings.count < CROSSINGS) {
        pack_sample(&devices.pack, screen, &crossings);
        screen_watch(screen, random_below(&random, 30 * US_PER_MS));
    }
    report("crossing", &crossings, probe);
    printf("crossing: %.0f bytes to a %dx%d terminal each, the clock and progress included\n",
           (double)(screen_bytes(screen) - bytes_before) / CROSSINGS, STAND_COLUMNS, STAND_ROWS);

    /* The radar has had no answer so far; the console dials again. */
    struct relay *relay = xcalloc(1, sizeof *relay);
    for (int stale_fd; (stale_fd = tcp_accept(listening_fd)) >= 0;)
        close_quietly(&stale_fd);
    screen_type(screen, PRESS_RANGE_PANE);
    relay_open(relay, listening_fd, devices.radar.link);
    time_shots(screen, relay, &shots);
    report("shot", &shots, probe);
    expect_downloads(screen);
    printf("console after all that: %.1f MiB resident (target 12)\n",
           process_resident_mib(screen_process(screen)));
    screen_kill(screen, SIGTERM);
    close_quietly(&relay->console_fd);
    close_quietly(&relay->radar_fd);
    close_quietly(&listening_fd);
    free(relay);
    unplug(&devices);
}

static void measure_on_this_disk(void)
{
    measure_latency(0);
}

static void measure_on_a_slow_disk(void)
{
    measure_latency(SLOW_FLUSH_US);
}

int main(void)
{
    void (*const parts[])(void) = {measure_rest, measure_on_this_disk, measure_on_a_slow_disk};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        void *folder;
        assert_int_equal(scratch_setup(&folder), 0);
        parts[i]();
        assert_int_equal(scratch_teardown(&folder), 0);
    }
    return 0;
}

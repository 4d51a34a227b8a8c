#include "tests/fuzz/playback.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/lap_counter.h"
#include "src/live/race/timing.h"
#include "src/race/standings.h"

#include <sys/mman.h>
#include <unistd.h>

struct wire_reader fuzz_options(const uint8_t *bytes, size_t size)
{
    return wire_at(wire_reader(bytes, size), size - FUZZ_OPTION_BYTES);
}

const char *fuzz_file(const uint8_t *bytes, size_t size)
{
    static int fd = -1;
    static char path[32];
    if (fd < 0) {
        fd = memfd_create("input", MFD_CLOEXEC);
        text_format(path, sizeof path, "/proc/self/fd/%d", fd);
    }
    require(ftruncate(fd, (off_t)size) == 0 && pwrite(fd, bytes, size, 0) == (ssize_t)size);
    return path;
}

/* Making a store takes longer than a hundred runs, so they all share one. */
static struct store *frozen_store(void)
{
    static struct store *store;
    if (!store) {
        char *folder = allocated(folder_make_temporary(NULL));
        store = store_open(folder, NULL);
        require(store && store_run(store, "PRAGMA query_only = ON", NULL, NULL));
        require(folder_remove(folder));
        free(folder);
    }
    return store;
}

static void check_notice(void *context, enum notice_level level, const char *text)
{
    (void)context, (void)level;
    require(is_printable(text));
}

struct hub fuzz_hub_open(bool is_console)
{
    struct hub hub = {.app = {
                          .loop = allocated(ev_loop_new(EVBACKEND_POLL)),
                          .settings = settings_new(),
                          .store = frozen_store(),
                          .front_end = {.shows_devices = is_console,
                                        .shows_outcomes = is_console,
                                        .looks_after_devices = is_console,
                                        .runs_many_races = is_console},
                          .on_notice = check_notice,
                      }};
    drivers_add_settings(hub.app.settings);
    require(settings_set(hub.app.settings, "speed", "0", SOURCE_USER, NULL));
    return hub;
}

void fuzz_hub_close(struct hub *hub)
{
    hub_close_devices(hub);
    settings_free(hub->app.settings);
    ev_loop_destroy(hub->app.loop);
}

struct device *fuzz_play(struct hub *hub, const struct driver *driver, const uint8_t *bytes,
                         size_t size)
{
    char text[DEVICE_LOG_WIDTH];
    struct device *device = hub_device(hub, driver);
    require(device_connect(
        device, text_format(text, sizeof text, "file:%s", fuzz_file(bytes, size)), NULL));
    while (link_status(device->link)->state != LINK_ENDED)
        ev_run(hub->app.loop, EVRUN_NOWAIT);

    text[0] = '\0';
    if (driver->describe)
        driver->describe(device->state, text, sizeof text);
    require(is_printable(text));
    for (size_t i = 0; i < DEVICE_LOG_LINES; i++)
        require(!*device->log[i].text || is_printable(device->log[i].text));
    return device;
}

/* For free(). */
static char *decode_in_pieces(const struct driver *driver, struct wire_reader input, size_t piece)
{
    char *lines;
    size_t length;
    FILE *out = allocated(open_memstream(&lines, &length));
    void *state = xcalloc(1, driver->decoder.state_size);
    while (input.left > 0) {
        size_t size = piece < input.left ? piece : input.left;
        driver->decoder.feed(state, wire_take(&input, size), size, out);
    }
    free(state);
    require(fclose(out) == 0);
    return lines;
}

void fuzz_decode(const struct driver *driver, const uint8_t *bytes, size_t size)
{
    char *whole = decode_in_pieces(driver, wire_reader(bytes, size), size);
    char *split = decode_in_pieces(driver, wire_reader(bytes, size), 1 + size % 23);
    require(strcmp(whole, split) == 0);
    for (char *rest = whole; rest;)
        require(is_printable(strsep(&rest, "\n")));
    free(whole);
    free(split);
}

static void choose_rules(struct settings *settings, struct wire_reader *options)
{
    static const struct {
        const char *name;
        const char *values[4]; /* NULL for the fallback */
    } choices[] = {
        {"laps", {NULL, "1", "3", "200"}},
        {"time", {NULL, "0.001", "20", "10000000"}},
        {"min-lap", {NULL, "0", "0.5", "10"}},
        {"dead-time", {NULL, NULL, "1", "30"}},
        {"start", {NULL, "before-line", "past-line", "staggered"}},
        {"finish", {NULL, "leader", "own-lap", "distance"}},
        {"rank", {NULL, "best-lap", "consecutive:2", "consecutive:100"}},
    };
    unsigned bits = wire_u16be(options);
    for (size_t i = 0; i < COUNT_OF(choices); i++, bits >>= 2)
        require(settings_set(settings, choices[i].name, choices[i].values[bits & 3], SOURCE_USER,
                             NULL));
}

static void check_standings(const struct race *race)
{
    struct standing *standings = standings_of(race);
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *car = standings[i].car;
        char gap[GAP_TEXT_SIZE];
        require(standings[i].position >= 0 && (size_t)standings[i].position <= i + 1);
        require(car->laps >= 0 && car->best_us >= 0 && car_total_us(car) >= 0);
        require(is_printable(gap_format(gap, standings[i].gap)));
        require(is_printable(gap_format(gap, standings[i].interval)));
    }
    free(standings);
}

void fuzz_race(const struct driver *driver, const uint8_t *bytes, size_t size,
               struct wire_reader *options)
{
    struct hub hub = fuzz_hub_open(wire_u8(options) & 1);
    choose_rules(hub.app.settings, options);
    const struct race *race = timing_of(fuzz_play(&hub, driver, bytes, size))->stored.race;
    if (race)
        check_standings(race);
    fuzz_hub_close(&hub);
}

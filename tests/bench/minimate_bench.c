/* How long a MiniMate download takes over a simulated 38400-baud line, stored and verified, against
 * the time that the frames it needs spend on the wire. */
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/device/drivers.h"
#include "src/device/hub.h"
#include "src/device/minimate/driver.h"
#include "src/sim/simulators.h"
#include "tests/support/minimate_line.h"

#define BYTES_PER_S 3840.0
#define TARGET_RATIO 1.15

static void add_blasts(struct simulated_memory *memory, int count)
{
    for (int i = 0; i < count; i++)
        memory_add_event(memory,
                         (struct blast_recipe){.seed = (uint64_t)i, .time_s = 1775229617 + i});
}

/* The greeting, the walk, and for each event the arming and the reads, in both directions. */
static double wire_time_s(int events)
{
    struct line *line = line_new();
    add_blasts(&line->unit.memory, events);
    minimate_greet(&line->session, false, 0);
    line_settle(line);
    minimate_walk_begin(&line->session, true, 0);
    while (line_settle(line) == SESSION_AT_RECORD) {
        minimate_walk_read(&line->session, false, MINIMATE_SMALL_PIECE, 0);
        line_settle(line);
        minimate_walk_on(&line->session, 0);
    }
    double seconds = (double)(line->unit.bytes_in + line->unit.bytes_out) / BYTES_PER_S;
    line_free(line);
    return seconds;
}

static bool time_download(struct hub *hub, int events, struct error *error)
{
    struct sim *sim =
        sim_start(hub->app.loop, &minimate_simulator, hub->app.settings, "127.0.0.1:0", error);
    if (!sim)
        return false;
    add_blasts(&((struct simulated_unit *)sim_state(sim))->memory, events);
    struct device *device = hub_device(hub, &minimate_driver);
    const struct task *task = device->task;
    int64_t start_us = monotonic_us();
    bool ok = device_connect(device, sim_link(sim), error) &&
              minimate_begin(device, MINIMATE_DOWNLOAD, error);
    while (ok && task->kind != MINIMATE_IDLE)
        ev_run(hub->app.loop, EVRUN_ONCE);
    double took_s = us_to_seconds(monotonic_us() - start_us);
    double wire_s = wire_time_s(events);
    ok = ok && (task->succeeded || fail_with(error, "%s", task->outcome.text));
    if (ok)
        printf("MiniMate download of %d event%s at 38400 baud: %.2f s, %.2f times the wire time "
               "of %.2f s (target %.2f)\n",
               events, events > 1 ? "s" : "", took_s, took_s / wire_s, wire_s, TARGET_RATIO);
    hub_close_devices(hub);
    sim_stop(sim);
    return ok;
}

static bool measure(int events, struct error *error)
{
    char *folder = folder_make_temporary(error);
    if (!folder)
        return false;
    struct hub hub = {.app = {.loop = allocated(ev_loop_new(EVFLAG_AUTO)),
                              .settings = settings_new(),
                              .store = store_open(folder, error)}};
    drivers_add_settings(hub.app.settings);
    simulators_add_settings(hub.app.settings);
    /* The simulator throttles only its replies; the delay stands for the 22 bytes of a request. */
    bool ok = hub.app.store && settings_set(hub.app.settings, "blasts", "0", SOURCE_USER, error) &&
              settings_set(hub.app.settings, "rate", "3840", SOURCE_USER, error) &&
              settings_set(hub.app.settings, "delay", "6", SOURCE_USER, error) &&
              time_download(&hub, events, error);
    store_close(hub.app.store);
    settings_free(hub.app.settings);
    ev_loop_destroy(hub.app.loop);
    folder_remove(folder);
    free(folder);
    return ok;
}

int main(void)
{
    struct error error;
    if (measure(1, &error) && measure(4, &error))
        return 0;
    fprintf(stderr, "%s\n", error.text);
    return 1;
}

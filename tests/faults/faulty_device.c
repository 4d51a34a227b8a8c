#include "tests/faults/faulty_device.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/driver.h"
#include "src/device/drivers.h"
#include "src/link/alarm.h"
#include "src/sim/mevo_radar.h"
#include "src/sim/minimate_unit.h"
#include "src/sim/simulators.h"
#include "src/sim/xrk_writer.h"
#include "tests/support/blast_events.h"
#include "tests/support/mychron_fixture.h"

#include <sched.h>
#include <signal.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    RECORDING_BYTES = 12000,
    FULL_DISK_BYTES = 1024
};

/* The device's side. */
struct stage {
    struct faulty_device *faulty;
    struct ev_loop *loop;
    struct settings *settings;
    struct sim *sim;
    struct alarm later;
    ev_io renamed;
    unsigned files;
    size_t bytes_sent;
    bool is_pulled;
};

static struct buffer hostile_recording(uint16_t number)
{
    static const struct xrk_written_channel channel = {HOSTILE,         1, XRK_UNIT_RPM,
                                                       XRK_DECODER_I16, 2, .period_us = 1000000};
    static const char *const tags[] = {"RCR", "VEH", "CMP", "VTY", "NTE", "NDV"};
    struct buffer plain = {0}, packed = {0};
    xrk_write_channels(&plain, &channel, 1);
    for (size_t i = 0; i < COUNT_OF(tags); i++)
        xrk_write_text(&plain, tags[i], HOSTILE);
    xrk_write_track(&plain, HOSTILE, 45, 10);
    for (int32_t i = 0; i <= 2; i++) {
        xrk_write_sample(&plain, 1000 * i, 1, number, 2);
        xrk_write_fix(&plain, (struct xrk_written_fix){.time_ms = 1000 * i,
                                                       .gps_ms = 1400000000000 + 1000L * i});
    }
    xrk_write_lap(&plain, (struct xrk_written_lap){0, 1, 2000, 2000, XRK_KIND_FULL});
    xrk_write_compressed(&packed, &plain);
    buffer_free(&plain);
    return packed;
}

static void fill_logger(struct faulty_device *faulty, struct mychron_logger *logger)
{
    for (size_t i = 0; i < FAULTY_RECORDS; i++) {
        char name[MYCHRON_NAME_SIZE];
        struct buffer *bytes = &faulty->records[i];
        *bytes = faulty->plan.is_hostile ? hostile_recording((uint16_t)i)
                                         : awkward_file(RECORDING_BYTES, i);
        struct mychron_file *file =
            mychron_memory_add(&logger->memory, text_format(name, sizeof name, "%zu.xrz", i),
                               bytes->bytes, bytes->size);
        if (faulty->plan.is_hostile) {
            text_copy(file->row.driver, sizeof file->row.driver, HOSTILE);
            text_copy(file->row.track, sizeof file->row.track, HOSTILE);
            text_copy(file->row.vehicle, sizeof file->row.vehicle, HOSTILE);
        }
    }
    if (faulty->plan.is_hostile) {
        text_copy(logger->self.name, sizeof logger->self.name, HOSTILE);
        mychron_memory_add(&logger->memory, HOSTILE, (const uint8_t *)"x", 1);
    }
}

static void make_unit_hostile(struct simulated_memory *memory)
{
    static const char *const notes[] = {"North quarry", "Example Agg", "Technician", "Farmhouse"};
    text_copy(memory->serial, sizeof memory->serial,
              "B/../\033"
              "E1");
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        memcpy(allocated(memmem(memory->setup, sizeof memory->setup, notes[i], strlen(notes[i]))),
               HOSTILE, sizeof HOSTILE);
}

static void fill_unit(struct faulty_device *faulty, struct simulated_memory *memory)
{
    if (faulty->plan.is_hostile)
        make_unit_hostile(memory);
    for (size_t i = 0; i + 1 < FAULTY_RECORDS; i++) {
        const struct simulated_record *event = memory_add_event(
            memory, (struct blast_recipe){.seed = i + 1, .time_s = APRIL_3_S + (int64_t)i * DAY_S});
        buffer_append(&faulty->records[i], memory->bytes.bytes + memory->used - event->size,
                      event->size);
    }
    const struct simulated_record *entry = memory_add_log_entry(memory, APRIL_3_S, APRIL_3_S + 1);
    buffer_append(&faulty->records[FAULTY_RECORDS - 1], entry->header, entry->header_size);
}

static bool still_holds(const struct stage *stage, size_t index)
{
    const void *state = sim_state(stage->sim);
    if (stage->faulty->plan.kind == FAULTY_MINIMATE)
        return ((const struct simulated_unit *)state)->memory.count > index;
    if (stage->faulty->plan.kind == FAULTY_MEVO)
        return false;
    const struct mychron_memory *memory = &((const struct mychron_logger *)state)->memory;
    for (size_t i = 0; i < memory->count; i++)
        if (*memory->files[i].row.name == (char)('0' + index))
            return true;
    return false;
}

static void update_gauges(const struct stage *stage)
{
    struct fault_gauges *gauges = stage->faulty->gauges;
    for (size_t i = 0; i < FAULTY_RECORDS; i++) {
        const bool holds = still_holds(stage, i);
        if (gauges->holds[i] && !holds && !gauges->erased_at_reply)
            gauges->erased_at_reply = gauges->replies;
        gauges->holds[i] = holds;
    }
}

static pid_t await_victim(const struct stage *stage)
{
    while (stage->faulty->gauges->victim == 0)
        sched_yield();
    return stage->faulty->gauges->victim;
}

static void kill_victim(void *stage)
{
    kill(await_victim(stage), SIGKILL);
}

static void reply(void *context, const uint8_t *bytes, size_t size)
{
    struct stage *stage = context;
    const struct fault_plan *plan = &stage->faulty->plan;
    const unsigned number = ++stage->faulty->gauges->replies;
    update_gauges(stage);
    const bool is_due =
        number == (plan->at_erase ? stage->faulty->gauges->erased_at_reply : plan->at_reply) ||
        (stage->bytes_sent < plan->at_byte && plan->at_byte <= stage->bytes_sent + size);
    stage->bytes_sent += size;
    switch (is_due ? plan->mishap : MISHAP_NONE) {
    case MISHAP_KILL:
        kill_victim(stage);
        break;
    case MISHAP_KILL_LATER:
        alarm_set(&stage->later, plan->delay_us);
        break;
    case MISHAP_FULL_DISK:
        prlimit(await_victim(stage), RLIMIT_FSIZE,
                &(struct rlimit){FULL_DISK_BYTES + plan->room_bytes, RLIM_INFINITY}, NULL);
        break;
    case MISHAP_PULLED_CABLE:
        sim_send(stage->sim, bytes, size / 2);
        sim_hang_up(stage->sim);
        stage->is_pulled = true;
        return;
    case MISHAP_NONE:
        break;
    }
    sim_send(stage->sim, bytes, size);
}

static void on_renamed(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    struct stage *stage = watcher->data;
    uint8_t bytes[PATH_SIZE];
    struct inotify_event event;
    const ssize_t size = read(watcher->fd, bytes, sizeof bytes);
    for (ssize_t at = 0; at < size; at += (ssize_t)(sizeof event + event.len)) {
        memcpy(&event, bytes + at, sizeof event);
        if (++stage->files == stage->faulty->plan.at_file)
            kill_victim(stage);
    }
}

/* Returns the descriptor. */
static int watch_folder(struct stage *stage)
{
    const char *folder = stage->faulty->plan.folder;
    int fd = inotify_init1(IN_CLOEXEC);
    assert_true(folder_make(folder, NULL) && inotify_add_watch(fd, folder, IN_MOVED_TO) >= 0);
    ev_io_init(&stage->renamed, on_renamed, fd, EV_READ);
    stage->renamed.data = stage;
    ev_io_start(stage->loop, &stage->renamed);
    return fd;
}

static void start_device(struct stage *stage, const char *listen)
{
    static const char *const names[] = {"mychron", "minimate", "mevo"};
    const enum faulty_kind kind = stage->faulty->plan.kind;
    stage->sim =
        sim_start(stage->loop, simulator_named(names[kind]), stage->settings, listen, NULL);
    assert_non_null(stage->sim);
    if (kind == FAULTY_MYCHRON) {
        struct mychron_logger *logger = sim_state(stage->sim);
        logger->send = reply;
        logger->context = stage;
        fill_logger(stage->faulty, logger);
    } else if (kind == FAULTY_MINIMATE) {
        struct simulated_unit *unit = sim_state(stage->sim);
        unit->send = reply;
        unit->context = stage;
        fill_unit(stage->faulty, &unit->memory);
    } else {
        struct mevo_radar *radar = sim_state(stage->sim);
        radar->options.send = reply;
        radar->options.context = stage;
    }
}

/* The port closes, and opens again on a device that has lost only what it had erased. */
static void stay_unplugged(struct stage *stage)
{
    const struct faulty_device *faulty = stage->faulty;
    ev_run(stage->loop, EVRUN_NOWAIT);
    sim_stop(stage->sim);
    raise(SIGSTOP);
    start_device(stage, faulty->link);
    for (size_t i = 0; i < FAULTY_RECORDS; i++) {
        char name[MYCHRON_NAME_SIZE];
        if (faulty->gauges->holds[i])
            continue;
        if (faulty->plan.kind == FAULTY_MINIMATE)
            memory_erase(&((struct simulated_unit *)sim_state(stage->sim))->memory);
        else if (faulty->plan.kind == FAULTY_MYCHRON)
            mychron_memory_delete(&((struct mychron_logger *)sim_state(stage->sim))->memory,
                                  text_format(name, sizeof name, "%zu.xrz", i));
    }
    stage->is_pulled = false;
    raise(SIGSTOP);
}

static _Noreturn void play(struct stage *stage)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    alarm_init(&stage->later, stage->loop, kill_victim, stage);
    for (;;) {
        ev_run(stage->loop, EVRUN_ONCE);
        if (stage->is_pulled)
            stay_unplugged(stage);
    }
}

struct faulty_device faulty_open_calling(struct fault_plan plan, const char *address)
{
    static const char *const choices[][2] = {
        {"outings", "0"}, {"logger-udp-port", "0"}, {"deaf-for", "0"}, {"chunk-size", "4000"},
        {"blasts", "0"},  {"shot-gap", "0"},        {"refuse", "0"},   {"speed", "25"},
    };
    struct faulty_device faulty = {.plan = plan};
    faulty.gauges = mmap(NULL, sizeof *faulty.gauges, PROT_READ | PROT_WRITE,
                         MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(faulty.gauges, MAP_FAILED);
    /* Unlike epoll, poll shares nothing across a fork. */
    struct stage stage = {.faulty = &faulty,
                          .loop = allocated(ev_loop_new(EVBACKEND_POLL)),
                          .settings = settings_new()};
    drivers_add_settings(stage.settings);
    simulators_add_settings(stage.settings);
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        assert_true(settings_set(stage.settings, choices[i][0], choices[i][1], SOURCE_USER, NULL));
    assert_true(!address || settings_set(stage.settings, "dial", address, SOURCE_USER, NULL));
    start_device(&stage, "127.0.0.1:0");
    text_copy(faulty.link, sizeof faulty.link, sim_link(stage.sim));
    update_gauges(&stage);
    int watch = plan.at_file ? watch_folder(&stage) : -1;

    faulty.pid = fork();
    assert_true(faulty.pid >= 0);
    if (faulty.pid == 0)
        play(&stage);
    sim_stop(stage.sim);
    close_quietly(&watch);
    settings_free(stage.settings);
    ev_loop_destroy(stage.loop);
    return faulty;
}

struct faulty_device faulty_open(struct fault_plan plan)
{
    return faulty_open_calling(plan, NULL);
}

void faulty_close(struct faulty_device *faulty)
{
    assert_int_equal(kill(faulty->pid, SIGKILL), 0);
    assert_int_equal(waitpid(faulty->pid, NULL, 0), faulty->pid);
    assert_int_equal(munmap(faulty->gauges, sizeof *faulty->gauges), 0);
    for (size_t i = 0; i < FAULTY_RECORDS; i++)
        buffer_free(&faulty->records[i]);
}

void faulty_plug(const struct faulty_device *faulty)
{
    /* It stops once with its port closed, and again with it open. */
    for (int i = 0; i < 2; i++) {
        assert_int_equal(waitpid(faulty->pid, NULL, WUNTRACED), faulty->pid);
        assert_int_equal(kill(faulty->pid, SIGCONT), 0);
    }
}

size_t faulty_count_held(const struct faulty_device *faulty)
{
    size_t count = 0;
    for (size_t i = 0; i < FAULTY_RECORDS; i++)
        count += faulty->gauges->holds[i];
    return count;
}

struct outcome faulty_run(const struct faulty_device *faulty, const char *const *arguments)
{
    const pid_t pid = program_begin(arguments);
    atomic_compare_exchange_strong(&faulty->gauges->victim, &(int){0}, pid);
    return program_end(pid);
}

struct outcome faulty_command(const struct faulty_device *faulty, const char *verb,
                              const char *data)
{
#define COMMAND(...) \
    faulty_run(faulty, ARGUMENTS(__VA_ARGS__, "--json", "--data", data, "--wait", wait_s))
    const char *wait_s = faulty->plan.mishap == MISHAP_PULLED_CABLE ? "0" : "60";
    const bool erases = strcmp(verb, "erase") == 0;
    if (faulty->plan.kind == FAULTY_MEVO)
        return COMMAND("shots", "--mevo", faulty->link, "--count", "3");
    if (faulty->plan.kind == FAULTY_MINIMATE)
        return COMMAND("minimate", faulty->link, verb, "--yes");
    if (erases)
        return COMMAND("mychron", faulty->link, verb, "0.xrz", "1.xrz", "2.xrz", "--yes",
                       QUICK_CLIENT);
    return COMMAND("mychron", faulty->link, verb, QUICK_CLIENT);
}

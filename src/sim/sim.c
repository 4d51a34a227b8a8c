#include "src/sim/sim.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/link/alarm.h"
#include "src/link/listener.h"
#include "src/link/stream.h"
#include "src/link/tcp.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <pty.h>
#include <unistd.h>

/* Long enough that the parts of a split message arrive in separate reads. */
#define SPLIT_GAP_US INT64_C(100)
/* A throttled line releases its bytes in slices of this length. */
#define SLICE_S 0.005

struct sim {
    struct ev_loop *loop;
    const struct simulator *simulator;
    void *state;
    char link[ADDRESS_SIZE];
    struct random random, line_random;
    double speed;
    int64_t started_us;
    struct alarm wake;
    struct error failure;
    uint32_t quirks;
    struct fault fault;

    struct listener *listener; /* NULL on a pseudo-terminal */
    int client_fd, terminal_fd;
    struct stream stream;
    struct dial *dial;

    bool split, hanging_up;
    int64_t delay_us;
    double corrupt_chance, drop_chance;
    double bytes_per_s;
    int64_t line_free_us; /* when all that has been released would have crossed the line */
    struct buffer held;
    struct alarm release;
};

static void disconnect(void *context, int code)
{
    (void)code;
    struct sim *sim = context;
    buffer_clear(&sim->held);
    sim->hanging_up = false;
    if (sim->terminal_fd >= 0) {
        /* A pseudo-terminal outlives its readers, so just forget what none of them took. */
        stream_stop(&sim->stream);
        stream_start(&sim->stream, sim->client_fd);
        return;
    }
    stream_stop(&sim->stream);
    close_quietly(&sim->client_fd);
    listener_hold(sim->listener, false);
    if (sim->simulator->disconnected)
        sim->simulator->disconnected(sim->state);
}

static void serve(struct sim *sim)
{
    stream_start(&sim->stream, sim->client_fd);
    if (sim->simulator->connected)
        sim->simulator->connected(sim->state);
}

static void on_caller(void *context, int fd)
{
    struct sim *sim = context;
    sim->client_fd = fd;
    listener_hold(sim->listener, true);
    serve(sim);
}

static void on_dialled(void *context, int fd, const struct error *why)
{
    (void)why;
    struct sim *sim = context;
    sim->dial = NULL;
    sim->client_fd = fd;
    if (fd >= 0)
        serve(sim);
    else
        disconnect(sim, 0);
}

bool sim_dial(struct sim *sim, const struct address *address)
{
    if (sim->dial || sim->client_fd >= 0)
        return false;
    listener_hold(sim->listener, true);
    sim->dial = tcp_dial(sim->loop, address, on_dialled, sim);
    return true;
}

static void on_received(void *context, const uint8_t *bytes, size_t size)
{
    struct sim *sim = context;
    if (sim->simulator->received && !sim->hanging_up)
        sim->simulator->received(sim->state, bytes, size);
}

/* How many of the held bytes have had the time to cross the line. */
static size_t bytes_due(const struct sim *sim)
{
    double due = us_to_seconds(monotonic_us() - sim->line_free_us) * sim->bytes_per_s;
    return sim->bytes_per_s > 0 ? (size_t)fmax(0, fmin(due, (double)sim->held.size))
                                : sim->held.size;
}

static int64_t until_next_slice_us(const struct sim *sim)
{
    if (sim->bytes_per_s <= 0)
        return SPLIT_GAP_US;
    double slice = fmin(fmax(1, SLICE_S * sim->bytes_per_s), (double)sim->held.size);
    return sim->line_free_us + seconds_to_us(slice / sim->bytes_per_s) + 1 - monotonic_us();
}

static void release_held(void *context)
{
    struct sim *sim = context;
    size_t size = bytes_due(sim);
    if (sim->split && size > 1)
        size = 1 + random_below(&sim->line_random, (uint32_t)size);
    if (size > 0)
        stream_send(&sim->stream, sim->held.bytes, size);
    buffer_consume(&sim->held, size);
    if (sim->bytes_per_s > 0)
        sim->line_free_us += seconds_to_us((double)size / sim->bytes_per_s);
    if (sim->held.size > 0)
        alarm_set(&sim->release, until_next_slice_us(sim));
    else if (sim->hanging_up)
        disconnect(sim, 0);
}

void sim_send(struct sim *sim, const void *bytes, size_t size)
{
    if (!stream_is_open(&sim->stream) || sim->hanging_up || size == 0)
        return;
    struct random *random = &sim->line_random;
    if (random_chance(random, sim->drop_chance)) {
        size = random_below(random, (uint32_t)size);
        sim->hanging_up = true;
    }
    if (sim->held.size == 0)
        sim->line_free_us = monotonic_us() + sim->delay_us;
    buffer_append(&sim->held, bytes, size);
    if (size > 0 && random_chance(random, sim->corrupt_chance))
        sim->held.bytes[sim->held.size - 1 - random_below(random, (uint32_t)size)] ^= 0x80;
    if (!alarm_is_set(&sim->release))
        alarm_set(&sim->release, sim->delay_us);
}

void sim_set_rate(struct sim *sim, double bytes_per_s)
{
    sim->bytes_per_s = bytes_per_s;
}

void sim_hang_up(struct sim *sim)
{
    sim->hanging_up = stream_is_open(&sim->stream);
    alarm_set(&sim->release, 0);
}

static bool open_terminal(struct sim *sim, struct error *error)
{
    struct termios raw = {.c_cflag = CREAD | CLOCAL};
    cfmakeraw(&raw);
    cfsetspeed(&raw, B9600);
    if (openpty(&sim->client_fd, &sim->terminal_fd, NULL, &raw, NULL) != 0 ||
        fcntl(sim->client_fd, F_SETFL, O_NONBLOCK) != 0 ||
        ttyname_r(sim->terminal_fd, sim->link, sizeof sim->link) != 0)
        return fail_errno(error, "pseudo-terminal", errno);
    return true;
}

static bool open_port(struct sim *sim, const char *listen, struct error *error)
{
    struct address address;
    sim->listener = listener_open(sim->loop, listen, &address, on_caller, sim, error);
    if (sim->listener)
        address_format(sim->link, &address);
    return sim->listener != NULL;
}

static bool read_quirks_and_fault(struct sim *sim, const struct settings *settings,
                                  struct error *error)
{
    const char *quirks = settings_text(settings, "quirk");
    const char *fault = settings_text(settings, "fault");
    if (fault && !sim->simulator->quirks)
        return fail_with(error,
                         "--fault is for the MyChron and the MiniMate; try --corrupt or --drop");
    return (!quirks || quirks_parse(&sim->quirks, quirks, sim->simulator->quirks, error)) &&
           (!fault || fault_parse(&sim->fault, fault, error));
}

bool sim_accepts(const struct simulator *simulator, const struct settings *settings,
                 struct error *error)
{
    return read_quirks_and_fault(&(struct sim){.simulator = simulator}, settings, error);
}

static void release(struct sim *sim)
{
    tcp_dial_cancel(sim->dial);
    alarm_cancel(&sim->wake);
    alarm_cancel(&sim->release);
    listener_close(sim->listener);
    stream_stop(&sim->stream);
    close_quietly(&sim->client_fd);
    close_quietly(&sim->terminal_fd);
    buffer_free(&sim->held);
    free(sim->state);
    free(sim);
}

struct sim *sim_start(struct ev_loop *loop, const struct simulator *simulator,
                      const struct settings *settings, const char *listen, struct error *error)
{
    uint64_t seed = (uint64_t)settings_integer(settings, "seed");
    double speed = settings_number(settings, "speed");
    struct sim *sim = xcalloc(1, sizeof *sim);
    *sim = (struct sim){
        .loop = loop,
        .simulator = simulator,
        .state = xcalloc(1, simulator->state_size),
        .random = {seed},
        .line_random = {~seed},
        .fault.random = {seed},
        .speed = speed > 0 ? speed : 1,
        .started_us = monotonic_us(),
        .client_fd = -1,
        .terminal_fd = -1,
        .stream = {.loop = loop, .received = on_received, .failed = disconnect, .context = sim},
        .split = settings_on(settings, "split"),
        .delay_us = settings_integer(settings, "delay") * US_PER_MS,
        .corrupt_chance = settings_number(settings, "corrupt"),
        .drop_chance = settings_number(settings, "drop"),
        .bytes_per_s = settings_number(settings, "rate"),
    };
    alarm_init(&sim->wake, loop, simulator->woken, sim->state);
    alarm_init(&sim->release, loop, release_held, sim);
    if (!read_quirks_and_fault(sim, settings, error) ||
        !(listen ? open_port(sim, listen, error) : open_terminal(sim, error))) {
        release(sim);
        return NULL;
    }
    simulator->start(sim->state, sim, settings);
    if (*sim->failure.text) {
        error_set(error, "%s", sim->failure.text);
        sim_stop(sim);
        return NULL;
    }
    if (!listen)
        serve(sim);
    return sim;
}

void sim_stop(struct sim *sim)
{
    if (!sim)
        return;
    if (sim->simulator->stop)
        sim->simulator->stop(sim->state);
    release(sim);
}

void sim_refuse(struct sim *sim, const struct error *why)
{
    sim->failure = *why;
}

struct ev_loop *sim_loop(const struct sim *sim)
{
    return sim->loop;
}

const char *sim_link(const struct sim *sim)
{
    return sim->link;
}

void *sim_state(const struct sim *sim)
{
    return sim->state;
}

int64_t sim_now_us(const struct sim *sim)
{
    return (int64_t)((double)(monotonic_us() - sim->started_us) * sim->speed);
}

void sim_wake_at(struct sim *sim, int64_t at_us)
{
    alarm_set(&sim->wake, (int64_t)((double)(at_us - sim_now_us(sim)) / sim->speed));
}

struct random *sim_random(struct sim *sim)
{
    return &sim->random;
}

uint32_t sim_quirks(const struct sim *sim)
{
    return sim->quirks;
}

struct fault sim_fault(const struct sim *sim)
{
    return sim->fault;
}

#include "tests/support/world.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/erase.h"
#include "src/link/alarm.h"
#include "src/link/job.h"
#include "src/link/stream.h"
#include "src/link/tcp.h"
#include "src/link/udp.h"

#include <fcntl.h>
#include <fts.h>
#include <unistd.h>

#define LATENCY_US US_PER_MS
#define LONGEST_RUN_US (4 * 3600 * US_PER_S)
#define HANG_UP SIZE_MAX
#define MEMORY_FOLDER "/dev/shm"

enum {
    ALARM_LIMIT = 64
};

/* The functions that are replaced have no context to carry it. */
static struct {
    struct world world;
    void *scratch;
    struct {
        struct alarm *alarm;
        int64_t due_us;
    } set[ALARM_LIMIT]; /* in the order of setting */
    size_t set_count;

    struct stream *stream;
    struct buffer replies; /* each after its size */
    bool is_hanging_up;
    struct alarm delivery;
} the;

/* The linker's --wrap sends the callers of these three here. */
int64_t made_up_time_us(void) __asm__("__wrap_monotonic_us");
struct dial *made_up_dial(struct ev_loop *loop, const struct address *address,
                          void (*done)(void *context, int fd, const struct error *why),
                          void *context) __asm__("__wrap_tcp_dial");
void cancel_made_up_dial(struct dial *dial) __asm__("__wrap_tcp_dial_cancel");

int64_t made_up_time_us(void)
{
    return the.world.now_us;
}

/* No power is cut here, and thousands of runs would wait for the disk. */
int fsync(int fd)
{
    return fd < 0 ? -1 : 0;
}

int fdatasync(int fildes)
{
    return fsync(fildes);
}

void alarm_init(struct alarm *alarm, struct ev_loop *loop, void (*ring)(void *), void *context)
{
    *alarm = (struct alarm){.loop = loop, .ring = ring, .context = context};
}

static size_t place_of(const struct alarm *alarm)
{
    size_t place = 0;
    while (place < the.set_count && the.set[place].alarm != alarm)
        place++;
    return place;
}

bool alarm_is_set(const struct alarm *alarm)
{
    return place_of(alarm) < the.set_count;
}

void alarm_cancel(struct alarm *alarm)
{
    const size_t place = place_of(alarm);
    if (place < the.set_count)
        memmove(&the.set[place], &the.set[place + 1], (--the.set_count - place) * sizeof *the.set);
}

void alarm_set(struct alarm *alarm, int64_t delay_us)
{
    alarm_cancel(alarm);
    assert_true(the.set_count < ALARM_LIMIT);
    the.set[the.set_count].alarm = alarm;
    the.set[the.set_count++].due_us = the.world.now_us + (delay_us > 0 ? delay_us : 0);
}

bool world_turn(void)
{
    size_t next = 0;
    for (size_t i = 1; i < the.set_count; i++)
        next = the.set[i].due_us < the.set[next].due_us ? i : next;
    if (the.set_count == 0 || the.set[next].due_us > LONGEST_RUN_US)
        return false;
    struct alarm *alarm = the.set[next].alarm;
    the.world.now_us = the.set[next].due_us;
    alarm_cancel(alarm);
    alarm->ring(alarm->context);
    return true;
}

struct job {
    struct alarm alarm;
    void (*work)(void *context);
    void (*done)(void *context);
    void *context;
};

void job_join(struct job *job)
{
    if (!job)
        return;
    alarm_cancel(&job->alarm);
    job->work(job->context);
    free(job);
}

static void finish_job(void *context)
{
    const struct job job = *(struct job *)context;
    job_join(context);
    job.done(job.context);
}

struct job *job_start(struct ev_loop *loop, void (*work)(void *context),
                      void (*done)(void *context), void *context)
{
    struct job *job = xcalloc(1, sizeof *job);
    *job = (struct job){.work = work, .done = done, .context = context};
    alarm_init(&job->alarm, loop, finish_job, job);
    alarm_set(&job->alarm, LATENCY_US);
    return job;
}

/* The world's store waits for a lock by itself. */
void job_postpone_while(struct job *job, bool (*is_blocked)(void *context), void *context)
{
    (void)job;
    assert_false(is_blocked(context));
}

struct dial {
    struct alarm alarm;
    void (*done)(void *context, int fd, const struct error *why);
    void *context;
};

static void finish_dial(void *context)
{
    const struct dial dial = *(struct dial *)context;
    free(context);
    dial.done(dial.context, the.world.is_unplugged ? -1 : open("/dev/null", O_RDONLY | O_CLOEXEC),
              &(struct error){"no route to the device"});
}

struct dial *made_up_dial(struct ev_loop *loop, const struct address *address,
                          void (*done)(void *context, int fd, const struct error *why),
                          void *context)
{
    (void)address;
    struct dial *dial = xcalloc(1, sizeof *dial);
    *dial = (struct dial){.done = done, .context = context};
    alarm_init(&dial->alarm, loop, finish_dial, dial);
    alarm_set(&dial->alarm, LATENCY_US);
    return dial;
}

void cancel_made_up_dial(struct dial *dial)
{
    if (dial)
        alarm_cancel(&dial->alarm);
    free(dial);
}

void stream_start(struct stream *stream, int fd)
{
    (void)fd;
    the.stream = stream;
    the.is_hanging_up = false;
    the.world.connections++;
    the.world.far_end.connect(the.world.far_end.state, the.world.now_us);
}

bool stream_is_open(const struct stream *stream)
{
    return the.stream == stream;
}

void stream_stop(struct stream *stream)
{
    if (!stream_is_open(stream))
        return;
    the.stream = NULL;
    buffer_clear(&the.replies);
    alarm_cancel(&the.delivery);
}

void stream_send(struct stream *stream, const void *bytes, size_t size)
{
    if (stream_is_open(stream) && !the.is_hanging_up && !the.world.is_unplugged)
        the.world.far_end.receive(the.world.far_end.state, bytes, size, the.world.now_us);
}

static void queue(const uint8_t *bytes, size_t size)
{
    if (!the.stream || the.is_hanging_up)
        return;
    buffer_append(&the.replies, &size, sizeof size);
    if (bytes)
        buffer_append(&the.replies, bytes, size);
    if (!alarm_is_set(&the.delivery))
        alarm_set(&the.delivery, LATENCY_US);
}

void world_reply(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    queue(bytes, size);
}

void world_hang_up(void *context)
{
    (void)context;
    queue(NULL, HANG_UP);
    the.is_hanging_up = true;
}

/* One reply at a time, so that a repeated one can come after the next request. */
static void deliver(void *context)
{
    (void)context;
    const struct stream *stream = the.stream;
    struct buffer reply = {0};
    size_t size;
    memcpy(&size, the.replies.bytes, sizeof size);
    if (size == HANG_UP) {
        stream->failed(stream->context, 0);
        return;
    }
    buffer_append(&reply, the.replies.bytes + sizeof size, size);
    buffer_consume(&the.replies, sizeof size + size);
    if (the.replies.size > 0)
        alarm_set(&the.delivery, LATENCY_US);
    if (!the.world.is_unplugged)
        stream->received(stream->context, reply.bytes, size);
    buffer_free(&reply);
}

struct udp {
    struct alarm alarm;
    struct udp_question question;
};

static void answer_question(void *context)
{
    struct udp *udp = context;
    const struct far_end *far_end = &the.world.far_end;
    uint8_t bytes[512];
    struct wire_writer answer = wire_writer(bytes, sizeof bytes);
    alarm_set(&udp->alarm, udp->question.period_us);
    if (far_end->answer_probe && !the.world.is_unplugged)
        far_end->answer_probe(far_end->state, &answer);
    if (answer.size > 0)
        udp->question.heard(udp->question.context, udp->question.host, bytes, answer.size);
}

struct udp *udp_ask(struct ev_loop *loop, const struct udp_question *question, struct error *error)
{
    (void)error;
    struct udp *udp = xcalloc(1, sizeof *udp);
    udp->question = *question;
    alarm_init(&udp->alarm, loop, answer_question, udp);
    alarm_set(&udp->alarm, LATENCY_US);
    return udp;
}

void udp_close(struct udp *udp)
{
    if (udp)
        alarm_cancel(&udp->alarm);
    free(udp);
}

static void keep_notice(void *context, enum notice_level level, const char *text)
{
    (void)level;
    buffer_printf(context, "%s\n", text);
}

/* Making the tables takes longer than all the rest of a run, so that is done once. */
static struct store *open_empty_store(void)
{
    static struct file_contents empty;
    char path[PATH_SIZE];
    if (empty.bytes) {
        scratch_write(path, "pitwall.db", empty.bytes, empty.size);
    } else {
        store_close(store_open(the.scratch, NULL));
        assert_true(file_read(scratch_path(path, "pitwall.db"), SIZE_MAX, &empty, NULL));
    }
    return store_open(the.scratch, NULL);
}

struct world *world_open(void)
{
    struct world *world = &the.world;
    memset(&the, 0, sizeof the);
    if (access(MEMORY_FOLDER, W_OK) == 0)
        assert_int_equal(setenv("TMPDIR", MEMORY_FOLDER, false), 0);
    assert_int_equal(scratch_setup(&the.scratch), 0);
    alarm_init(&the.delivery, NULL, deliver, NULL);
    world->now_us = US_PER_S;
    world->hub = (struct hub){.app = {.settings = settings_new(),
                                      .store = open_empty_store(),
                                      .on_notice = keep_notice,
                                      .notice_context = &world->notices}};
    assert_non_null(world->hub.app.store);
    drivers_add_settings(world->hub.app.settings);
    settings_add_group(world->hub.app.settings, &erase_settings);
    return world;
}

void world_close(void)
{
    struct world *world = &the.world;
    hub_close_devices(&world->hub);
    assert_int_equal(the.set_count, 0);
    store_close(world->hub.app.store);
    settings_free(world->hub.app.settings);
    buffer_free(&world->notices);
    buffer_free(&the.replies);
    assert_int_equal(scratch_teardown(&the.scratch), 0);
}

struct device *world_connect(const struct driver *driver)
{
    hub_close_devices(&the.world.hub);
    struct device *device = hub_device(&the.world.hub, driver);
    assert_true(device_connect(device, "127.0.0.1", NULL));
    return device;
}

static bool ends_with(const char *path, const void *bytes, size_t size)
{
    struct file_contents file;
    assert_true(file_read(path, SIZE_MAX, &file, NULL));
    const bool does =
        size == 0 ? file.size == 0 : memcmp(file.bytes + file.size - size, bytes, size) == 0;
    free(file.bytes);
    return does;
}

bool world_has_copy(const void *bytes, size_t size)
{
    FTS *tree =
        allocated(fts_open((char *[]){the.scratch, NULL}, FTS_PHYSICAL | FTS_NOCHDIR, NULL));
    bool is_found = false;
    for (const FTSENT *entry; !is_found && (entry = fts_read(tree));)
        is_found = entry->fts_info == FTS_F && entry->fts_level > 1 && *entry->fts_name != '.' &&
                   (size_t)entry->fts_statp->st_size >= size &&
                   ends_with(entry->fts_path, bytes, size);
    assert_int_equal(fts_close(tree), 0);
    return is_found;
}

static void append_outcome(void *out, const struct erasure *erasure)
{
    text_append(out, ERROR_SIZE, "%s%s", *(char *)out ? " " : "",
                erasure_outcome_name(erasure->outcome));
}

char *world_log(char out[static ERROR_SIZE])
{
    out[0] = '\0';
    assert_true(erasures_each(the.world.hub.app.store, append_outcome, out, NULL));
    return out;
}

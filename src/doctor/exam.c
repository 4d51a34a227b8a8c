#include "src/doctor/exam.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/link/alarm.h"

struct exam {
    struct device device; /* first, so that a driver's hooks find the exam */
    struct driver driver; /* the instrument's, with the exam's hooks */
    const struct examiner *examiner;
    void *state;
    const struct exam_step *step;
    int64_t step_us;
    bool asks_for_extras, has_owner_left, was_cancelled, gave_up;
    ev_prepare turn;
    struct alarm step_timeout, link_timeout;
    struct link_status status; /* the latest */
    uint64_t bytes_when_down;
    struct shown_bytes first_bytes;
};

const struct examiner *examiner_of(const struct driver *driver)
{
    static const struct examiner *const examiners[] = {
        &scx_examiner, &trackmate_examiner, &mevo_examiner, &mychron_examiner, &minimate_examiner};
    for (size_t i = 0; i < COUNT_OF(examiners); i++)
        if (examiners[i]->driver == driver)
            return examiners[i];
    return NULL;
}

static void tell(const struct exam *exam, void (*hook)(void *state))
{
    if (hook)
        hook(exam->state);
}

static void *create(struct device *device)
{
    return device;
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct exam *exam = state;
    shown_bytes_add(&exam->first_bytes, bytes, size);
    exam->examiner->received(exam->state, bytes, size);
}

static void configure_link(void *state, struct link_options *options)
{
    const struct exam *exam = state;
    if (exam->examiner->configure_link)
        exam->examiner->configure_link(exam->state, options);
}

static void opened(void *exam)
{
    tell(exam, ((struct exam *)exam)->examiner->opened);
}

static void closing(void *exam)
{
    tell(exam, ((struct exam *)exam)->examiner->closing);
}

static void closed(void *exam)
{
    tell(exam, ((struct exam *)exam)->examiner->closed);
}

static void end(struct exam *exam)
{
    struct app *app = exam->device.app;
    exam->step = NULL;
    exam->status = *link_status(exam->device.link);
    ev_prepare_stop(app->loop, &exam->turn);
    alarm_cancel(&exam->step_timeout);
    alarm_cancel(&exam->link_timeout);
    device_disconnect(&exam->device);
    tell(exam, exam->examiner->stop);
    app->changed |= TOPIC_DEVICES;
}

static bool is_left_out(const struct exam *exam, const struct exam_step *step)
{
    return step->kind != STEP_OWN &&
           (exam->has_owner_left || (step->kind == STEP_EXTRA && !exam->asks_for_extras));
}

static void take_step(struct exam *exam, const struct exam_step *step)
{
    while (step->prompt && is_left_out(exam, step))
        step++;
    if (!step->prompt) {
        end(exam);
        return;
    }
    exam->step = step;
    exam->device.app->changed |= TOPIC_DEVICES;
    if (step->kind == STEP_OWN)
        alarm_cancel(&exam->step_timeout);
    else
        alarm_set(&exam->step_timeout, exam->step_us);
    tell(exam, step->begin);
}

void exam_skip_step(struct exam *exam)
{
    if (exam->step && exam->step->kind != STEP_OWN)
        take_step(exam, exam->step + 1);
}

static void on_step_timeout(void *context)
{
    struct exam *exam = context;
    exam->has_owner_left |= exam->step->kind == STEP_NEEDED;
    exam_skip_step(exam);
}

static void on_link_timeout(void *context)
{
    struct exam *exam = context;
    exam->gave_up = true;
    end(exam);
}

/* A peer that accepts and hangs up at once is as good as absent, so only bytes prove it back. */
static void watch_link(struct exam *exam)
{
    const struct link_status *status = &exam->status;
    if (status->bytes_in > exam->bytes_when_down ||
        (status->state == LINK_OPEN && (status->opens == 1 || status->address.kind != LINK_TCP)))
        alarm_cancel(&exam->link_timeout);
    const bool may_be_unplugged = exam->step->kind == STEP_EXTRA && status->opens > 0;
    if (status->state == LINK_WAITING && !may_be_unplugged && !alarm_is_set(&exam->link_timeout)) {
        exam->bytes_when_down = status->bytes_in;
        alarm_set(&exam->link_timeout,
                  driver_wait_us(exam->device.app->settings, status->opens > 0));
    }
}

/* A replay is read to its end, whatever the steps ask for. */
static void on_turn(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    (void)loop, (void)events;
    struct exam *exam = watcher->data;
    exam->status = *link_status(exam->device.link);
    watch_link(exam);
    if (exam->status.state == LINK_ENDED)
        end(exam);
    while (exam->step && exam->step->is_done && exam->step->is_done(exam->state))
        take_step(exam, exam->step + 1);
}

struct exam *exam_start(struct app *app, const struct examiner *examiner,
                        const struct exam_options *options, struct error *error)
{
    static const struct exam_step replaying[] = {
        {.kind = STEP_OWN, .prompt = "Reading the replay."}, {0}};
    const struct driver *real = examiner->driver;
    struct address address;
    if (!driver_address(real, options->link, &address, error))
        return NULL;
    if (address.kind == LINK_REPLAY && !examiner->reads_replays) {
        error_set(error, "a replay cannot answer requests; serve it with pitwall sim %s --from",
                  real->name);
        return NULL;
    }
    struct exam *exam = xcalloc(1, sizeof *exam);
    exam->driver = (struct driver){.name = real->name,
                                   .title = real->title,
                                   .default_baud = real->default_baud,
                                   .default_port = real->default_port,
                                   .pace = real->pace,
                                   .captures_itself = real->captures_itself,
                                   .create = create,
                                   .received = received,
                                   .configure_link = configure_link,
                                   .opened = opened,
                                   .closing = closing,
                                   .closed = closed};
    exam->examiner = examiner;
    exam->state = xcalloc(1, examiner->state_size);
    exam->step_us = options->step_us;
    exam->asks_for_extras = options->asks_for_extras;
    exam->status.address = address;
    device_init(&exam->device, app, &exam->driver);
    exam->device.capture = options->capture;
    alarm_init(&exam->step_timeout, app->loop, on_step_timeout, exam);
    alarm_init(&exam->link_timeout, app->loop, on_link_timeout, exam);
    ev_prepare_init(&exam->turn, on_turn);
    ev_set_priority(&exam->turn, EV_MAXPRI);
    exam->turn.data = exam;
    ev_prepare_start(app->loop, &exam->turn);

    examiner->start(exam->state, &exam->device);
    device_connect(&exam->device, options->link, NULL);
    exam->device.is_demo = options->is_demo;
    take_step(exam, address.kind == LINK_REPLAY ? replaying : examiner->steps);
    return exam;
}

void exam_cancel(struct exam *exam)
{
    if (!exam || !exam->step)
        return;
    exam->was_cancelled = true;
    end(exam);
}

void exam_free(struct exam *exam)
{
    if (!exam)
        return;
    exam_cancel(exam);
    tell(exam, exam->examiner->release);
    free(exam->state);
    free(exam);
}

const struct exam_step *exam_step(const struct exam *exam)
{
    return exam->step;
}

const struct device *exam_device(const struct exam *exam)
{
    return &exam->device;
}

static void check_link(const struct exam *exam, struct checks *checks)
{
    const struct link_status *status = &exam->status;
    char address[ADDRESS_SIZE];
    address_format(address, &status->address);
    if (exam->gave_up || status->state == LINK_WAITING ||
        (*status->problem.text && (status->opens == 0 || status->state == LINK_ENDED)))
        checks_add(checks, "link", CHECK_DIFFERS, "%s.", status->problem.text);
    else if (status->bytes_in == 0)
        checks_add(checks, "link",
                   exam->step || exam->was_cancelled ? CHECK_UNTESTED : CHECK_DIFFERS,
                   "Nothing has come from %s. %s", address, exam->examiner->driver->advice);
    else
        checks_add(checks, "link", held_if(exam->device.messages > 0),
                   "%" PRIu64 " bytes came from %s, beginning %s.%s", status->bytes_in, address,
                   exam->first_bytes.hex,
                   exam->device.messages > 0
                       ? ""
                       : " They form no message; check the baud rate and the device type.");
}

struct checks exam_checks(const struct exam *exam)
{
    struct checks checks = {0};
    check_link(exam, &checks);
    exam->examiner->report(exam->state, &checks);
    if (exam->was_cancelled)
        checks_add(&checks, "the rest", CHECK_UNTESTED, "The doctor was stopped before its end.");
    return checks;
}

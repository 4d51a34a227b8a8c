#include "src/live/blast/courier.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/export/blast/rows.h"
#include "src/link/alarm.h"
#include "src/link/child.h"
#include "src/live/saver.h"

#define COMMAND_LIMIT_US (60 * US_PER_S)
#define FIRST_RETRY_US (US_PER_S / 2)
#define LOOK_AGAIN_US (60 * US_PER_S) /* also for what another pitwall left */

enum {
    LAST_ROUNDS = 3
};

/* It works in rounds, so that an alert which always fails holds up no other. */
struct courier {
    struct app *app;
    struct child *child;
    struct alarm next_round;
    int64_t last_id; /* tried in this round */
    int64_t retry_us, started_us;
    unsigned rounds;
    struct error problem, told; /* of this round, and the last that was told */
    bool is_stuck;              /* the command had to be ended, which ends the round */
};

static bool write_delivered(struct store *store, void *id, struct error *error)
{
    return alerts_note_delivered(store, *(const int64_t *)id, error);
}

static void send_alert(struct courier *courier, const struct alert *alert)
{
    struct buffer input = {0};
    json_t *object = stored_alert_json(alert), *details = json_loads(alert->details, 0, NULL);
    if (details && json_object_update_missing_new(object, details) != 0)
        allocated(NULL);
    json_append_line(&input, object);
    courier->last_id = alert->id;
    courier->started_us = monotonic_us();
    child_run(courier->child, alert->sentence, buffer_text(&input));
    buffer_free(&input);
}

static void end_round(struct courier *courier)
{
    const char *problem = courier->problem.text;
    store_release_alerts(courier->app->store);
    courier->rounds++;
    if (*problem && strcmp(problem, courier->told.text) != 0)
        app_notice(courier->app, NOTICE_WARNING, "An alert is kept, to be tried again: %s",
                   problem);
    courier->told = courier->problem;
    courier->retry_us = !*problem ? 0 : courier->retry_us ? 2 * courier->retry_us : FIRST_RETRY_US;
    courier->retry_us = courier->retry_us < LOOK_AGAIN_US ? courier->retry_us : LOOK_AGAIN_US;
    alarm_set(&courier->next_round, *problem ? courier->retry_us : LOOK_AGAIN_US);
}

static void send_next(struct courier *courier)
{
    struct alert alert;
    if (!courier->is_stuck &&
        alerts_next(courier->app->store, courier->last_id, true, &alert, &courier->problem) &&
        alert.id != 0)
        send_alert(courier, &alert);
    else
        end_round(courier);
}

static void on_sent(void *context, const char *problem)
{
    struct courier *courier = context;
    if (problem)
        error_set(&courier->problem, "%s", problem);
    else
        saver_write_row(courier->app, write_delivered, &courier->last_id, sizeof courier->last_id,
                        "An alert may be sent twice");
    courier->is_stuck = problem && monotonic_us() - courier->started_us >= COMMAND_LIMIT_US;
    send_next(courier);
}

static void begin_round(void *context)
{
    struct courier *courier = context;
    /* Another pitwall is at it, and may just miss ours. */
    if (!store_claim_alerts(courier->app->store)) {
        alarm_set(&courier->next_round, FIRST_RETRY_US);
        return;
    }
    /* After a stuck command, the next alert has its turn first. */
    courier->last_id = courier->is_stuck ? courier->last_id : 0;
    courier->is_stuck = false;
    courier->problem.text[0] = '\0';
    send_next(courier);
}

void courier_wake(struct courier *courier)
{
    if (courier && !child_is_running(courier->child))
        alarm_set(&courier->next_round, 0);
}

static bool has_pending(const struct courier *courier)
{
    struct alert alert;
    return !alerts_next(courier->app->store, 0, true, &alert, NULL) || alert.id != 0;
}

bool courier_finish(struct courier *courier, struct error *error)
{
    if (!courier)
        return true;
    const unsigned last_round = courier->rounds + LAST_ROUNDS;
    const int64_t give_up_us = monotonic_us() + 2 * COMMAND_LIMIT_US;
    courier->retry_us = 0;
    courier_wake(courier);
    while (child_is_running(courier->child) ||
           (has_pending(courier) && courier->rounds < last_round && monotonic_us() < give_up_us)) {
        if (!child_is_running(courier->child) &&
            courier->next_round.delay_us > LAST_ROUNDS * FIRST_RETRY_US)
            alarm_set(&courier->next_round, FIRST_RETRY_US);
        ev_run(courier->app->loop, EVRUN_ONCE);
    }
    return !has_pending(courier) ||
           fail_with(error,
                     "an alert was not delivered, and is kept for the next run with --alert%s%s",
                     *courier->told.text ? ": " : "", courier->told.text);
}

struct courier *courier_open(struct app *app)
{
    const char *command = settings_text(app->settings, "alert");
    if (!command)
        return NULL;
    struct courier *courier = xcalloc(1, sizeof *courier);
    courier->app = app;
    courier->child = allocated(child_open(
        app->loop, &(struct child_options){command, COMMAND_LIMIT_US, on_sent, courier}));
    alarm_init(&courier->next_round, app->loop, begin_round, courier);
    courier_wake(courier);
    return courier;
}

void courier_close(struct courier *courier)
{
    if (!courier)
        return;
    child_close(courier->child);
    alarm_cancel(&courier->next_round);
    store_release_alerts(courier->app->store);
    free(courier);
}

#include "src/link/alarm.h"

#include "src/base/clock.h"

#define LATE_US (250 * US_PER_MS)
#define SHORTEST_GRACE_US (50 * US_PER_MS)
#define LONGEST_GRACE_US (2 * US_PER_S)

static void on_timer(struct ev_loop *loop, ev_timer *timer, int events)
{
    (void)loop, (void)events;
    struct alarm *alarm = timer->data;
    if (alarm->delay_us <= 0 || monotonic_us() - alarm->due_us < LATE_US) {
        alarm->ring(alarm->context);
        return;
    }
    /* In proportion, so that a poll still goes out before the timeout that waits for it. */
    const int64_t grace_us = SHORTEST_GRACE_US + alarm->delay_us / 4;
    alarm_set(alarm, grace_us < LONGEST_GRACE_US ? grace_us : LONGEST_GRACE_US);
    alarm->delay_us = 0;
}

void alarm_init(struct alarm *alarm, struct ev_loop *loop, void (*ring)(void *), void *context)
{
    *alarm = (struct alarm){.loop = loop, .ring = ring, .context = context};
    ev_init(&alarm->timer, on_timer);
    alarm->timer.data = alarm;
}

void alarm_set(struct alarm *alarm, int64_t delay_us)
{
    ev_timer_stop(alarm->loop, &alarm->timer);
    alarm->delay_us = delay_us;
    alarm->due_us = monotonic_us() + delay_us;
    ev_now_update(alarm->loop);
    ev_timer_set(&alarm->timer, delay_us > 0 ? us_to_seconds(delay_us) : 0, 0);
    ev_timer_start(alarm->loop, &alarm->timer);
}

void alarm_cancel(struct alarm *alarm)
{
    ev_timer_stop(alarm->loop, &alarm->timer);
}

bool alarm_is_set(const struct alarm *alarm)
{
    return ev_is_active(&alarm->timer) || ev_is_pending(&alarm->timer);
}

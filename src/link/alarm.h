/* A one-shot timer on the loop, counted in microseconds. */
#ifndef LINK_ALARM_H
#define LINK_ALARM_H

#include <ev.h>
#include <stdbool.h>
#include <stdint.h>

struct alarm {
    ev_timer timer;
    struct ev_loop *loop;
    void (*ring)(void *context);
    void *context;
    int64_t delay_us, due_us;
};

void alarm_init(struct alarm *alarm, struct ev_loop *loop, void (*ring)(void *), void *context);

/* Replaces any earlier time. With no delay it rings on the loop's next turn. One that a stop
 * or a suspend has made late waits a little more, so that what a device has sent meanwhile, or
 * can now be asked for, is heard before its silence is judged. */
void alarm_set(struct alarm *alarm, int64_t delay_us);
void alarm_cancel(struct alarm *alarm);
bool alarm_is_set(const struct alarm *alarm);

#endif

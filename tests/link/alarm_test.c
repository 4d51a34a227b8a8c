/* Alarms after a stop, on a clock that can be made to jump as a suspend does. */
#include "src/base/clock.h"
#include "src/link/alarm.h"
#include "tests/support/support.h"

/* The function that is replaced has no context. */
static int64_t jumped_us;

int64_t real_time_us(void) __asm__("__real_monotonic_us");
int64_t jumping_time_us(void) __asm__("__wrap_monotonic_us");

int64_t jumping_time_us(void)
{
    return real_time_us() + jumped_us;
}

static void count(void *rings)
{
    ++*(int *)rings;
}

static void a_late_alarm_lets_one_more_turn_pass_and_then_rings(void **state)
{
    (void)state;
    struct ev_loop *loop = ev_loop_new(EVFLAG_AUTO);
    struct alarm timeout, next_turn;
    int timeouts = 0, turns = 0;
    alarm_init(&timeout, loop, count, &timeouts);
    alarm_init(&next_turn, loop, count, &turns);
    alarm_set(&timeout, 1);
    alarm_set(&next_turn, 0);
    jumped_us += 11 * US_PER_S;
    while (turns == 0 || timeout.delay_us > 0)
        ev_run(loop, EVRUN_ONCE);
    assert_int_equal(timeouts, 0);
    assert_true(alarm_is_set(&timeout));
    jumped_us += 11 * US_PER_S;
    ev_run(loop, 0);
    assert_int_equal(timeouts, 1);
    ev_loop_destroy(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_late_alarm_lets_one_more_turn_pass_and_then_rings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/support/rig.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/link/alarm.h"

static void keep_notice(void *context, enum notice_level level, const char *text)
{
    (void)level;
    buffer_printf(context, "%s\n", text);
}

int rig_setup(void **state)
{
    struct rig *rig = xcalloc(1, sizeof *rig);
    *state = rig;
    if (scratch_setup(&rig->scratch) != 0)
        return -1;
    rig->deadline_us = monotonic_us() + 5 * TIMEOUT_S * US_PER_S;
    rig->hub.app = (struct app){
        .loop = allocated(ev_loop_new(EVFLAG_AUTO)),
        .settings = settings_new(),
        .store = store_open(rig->scratch, NULL),
        .on_notice = keep_notice,
        .notice_context = &rig->notices,
    };
    drivers_add_settings(rig->hub.app.settings);
    simulators_add_settings(rig->hub.app.settings);
    return rig->hub.app.store ? 0 : -1;
}

int rig_teardown(void **state)
{
    struct rig *rig = *state;
    hub_close_devices(&rig->hub);
    sim_stop(rig->sim);
    bool recorded = capture_close(rig->hub.app.capture, NULL);
    store_close(rig->hub.app.store);
    settings_free(rig->hub.app.settings);
    ev_loop_destroy(rig->hub.app.loop);
    buffer_free(&rig->notices);
    int status = scratch_teardown(&rig->scratch);
    free(rig);
    return recorded ? status : -1;
}

void rig_set(struct rig *rig, const char *name, const char *value)
{
    struct error error;
    if (!settings_set(rig->hub.app.settings, name, value, SOURCE_USER, &error))
        fail_msg("%s: %s", name, error.text);
}

struct device *rig_connect(struct rig *rig, const char *driver, const char *link)
{
    struct device *device = hub_device(&rig->hub, driver_named(driver));
    struct error error;
    if (!device_connect(device, link, &error))
        fail_msg("%s", error.text);
    return device;
}

struct device *rig_simulate(struct rig *rig, const char *driver)
{
    rig->sim = sim_start(rig->hub.app.loop, simulator_named(driver), rig->hub.app.settings,
                         "127.0.0.1:0", NULL);
    assert_non_null(rig->sim);
    return rig_connect(rig, driver, sim_link(rig->sim));
}

struct device *rig_replay(struct rig *rig, const char *driver, const void *bytes, size_t size)
{
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    text_format(link, sizeof link, "file:%s", scratch_write(path, "replay", bytes, size));
    struct device *device = rig_connect(rig, driver, link);
    rig_run_until(rig, link_status(device->link)->state == LINK_ENDED);
    return device;
}

static void wake_up(void *context)
{
    (void)context;
}

void rig_turn(struct rig *rig)
{
    if (monotonic_us() > rig->deadline_us)
        fail_msg("the condition never came true; notices:\n%s", buffer_text(&rig->notices));
    /* The condition may depend on something outside the loop. */
    struct alarm glance;
    alarm_init(&glance, rig->hub.app.loop, wake_up, NULL);
    alarm_set(&glance, 10 * US_PER_MS);
    ev_run(rig->hub.app.loop, EVRUN_ONCE);
    alarm_cancel(&glance);
}

#include "src/device/mevo/finder.h"

#include "proto/mevo/discovery.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/udp.h"

#define TIMEOUT_US (3 * US_PER_S)

void mevo_finder_stop(struct mevo_finder *finder)
{
    udp_close(finder->udp);
    finder->udp = NULL;
    alarm_cancel(&finder->timeout);
    finder->device->app->changed |= TOPIC_RANGE;
}

static void give_up(void *context)
{
    struct mevo_finder *finder = context;
    mevo_finder_stop(finder);
    app_notice(finder->device->app, NOTICE_WARNING,
               "No Mevo+ answered; on its own Wi-Fi its address is 192.168.2.1");
}

static void on_heard(void *context, const char *from, const uint8_t *bytes, size_t size)
{
    struct mevo_finder *finder = context;
    struct mevo_service service;
    if (!mevo_read_service(bytes, size, &service))
        return;
    char link[ADDRESS_SIZE];
    struct error error;
    text_format(link, sizeof link, "%s:%u", from, service.port);
    mevo_finder_stop(finder);
    if (device_connect(finder->device, link, &error))
        app_notice(finder->device->app, NOTICE_INFO, "Found %s at %s", service.name, link);
    else
        app_notice(finder->device->app, NOTICE_WARNING, "%s", error.text);
}

void mevo_finder_init(struct mevo_finder *finder, struct device *device)
{
    *finder = (struct mevo_finder){.device = device};
    alarm_init(&finder->timeout, device->app->loop, give_up, finder);
}

void mevo_finder_start(struct mevo_finder *finder, const char *where)
{
    struct app *app = finder->device->app;
    struct address address = {0};
    struct error error;
    mevo_finder_stop(finder);
    if (!where || address_parse(&address, where, &error)) {
        struct udp_question question = {
            .host = where ? address.place : NULL,
            .port = address.port ? address.port : MEVO_DISCOVERY_PORT,
            .bytes = MEVO_DISCOVERY_QUERY,
            .size = sizeof MEVO_DISCOVERY_QUERY - 1,
            .heard = on_heard,
            .context = finder,
        };
        finder->udp = udp_ask(app->loop, &question, &error);
    }
    if (finder->udp)
        alarm_set(&finder->timeout, TIMEOUT_US);
    else
        app_notice(app, NOTICE_WARNING, "Cannot look for a Mevo+: %s", error.text);
}

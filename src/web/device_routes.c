#include "src/web/device_routes.h"

#include <string.h>
#include <strings.h>

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/minimate/decode.h"
#include "src/device/minimate/driver.h"

#define LOOK_US (20 * US_PER_MS)

static const enum minimate_task tasks[] = {
    [DEVICE_INFO] = MINIMATE_INFO,      [DEVICE_EVENTS] = MINIMATE_IDENTIFY,
    [DEVICE_EVENT] = MINIMATE_DOWNLOAD, [DEVICE_STATUS] = MINIMATE_STATUS,
    [DEVICE_START] = MINIMATE_START,    [DEVICE_STOP] = MINIMATE_STOP};

/* Log entries have no index. */
static void answer_event(struct device_routes *routes, struct request *request,
                         const struct minimate_unit *unit)
{
    int64_t left = routes->index;
    for (size_t i = 0; i < unit->record_count; i++)
        if (unit->records[i].kind != MINIMATE_LOG && left-- == 0) {
            db_routes_answer(routes->db, request, DB_WHOLE_EVENT, unit->records[i].stored_id);
            return;
        }
    request_refuse(request, HTTP_NOT_FOUND, "the unit holds %lld events, counted from 0",
                   (long long)(routes->index - left));
}

static void look(void *context)
{
    struct device_routes *routes = context;
    struct device *device = hub_device(routes->hub, &minimate_driver);
    const struct task *task = device->task;
    const struct minimate_unit *unit = minimate_unit(device);
    struct request *request = routes->request;
    if (task->ended == routes->ended_before) {
        alarm_set(&routes->look, LOOK_US);
        return;
    }
    routes->request = NULL;
    if (!task->succeeded || task->last_kind != (int)tasks[routes->route])
        request_refuse(request, HTTP_UNIT_FAILED, "%s", task->outcome.text);
    else if (routes->route == DEVICE_EVENT)
        answer_event(routes, request, unit);
    else if (routes->route == DEVICE_EVENTS)
        request_answer_json(request, minimate_records_json(unit));
    else
        request_answer_json(request, minimate_unit_json(unit, routes->route == DEVICE_INFO));
    /* A unit cannot call home while its modem is ours. */
    if (routes->must_hang_up && task->kind == MINIMATE_IDLE)
        device_disconnect(device);
}

static bool is_port(const char *text, const struct address *address)
{
    int64_t port = 0;
    return address->kind == LINK_TCP && text_to_integer(text, &port) && port == address->port;
}

/* The parameters only choose; nothing in them is ever dialled or opened. */
static bool names_unit(const struct request *request, const char *link)
{
    const char *host = request_parameter(request, "host"),
               *tcp_port = request_parameter(request, "tcp_port"),
               *port = request_parameter(request, "port");
    struct address address;
    if (!link || !driver_address(&minimate_driver, link, &address, NULL))
        return !host && !tcp_port && !port;
    return (!host || (address.kind == LINK_TCP && strcasecmp(host, address.place) == 0)) &&
           (!tcp_port || is_port(tcp_port, &address)) &&
           (!port || is_port(port, &address) ||
            (address.kind == LINK_SERIAL && strcmp(port, address.place) == 0));
}

static void begin(struct device_routes *routes, struct request *request, struct device *device,
                  const char *link)
{
    struct error error;
    routes->must_hang_up = !device->link;
    if (!device->link && !device_connect(device, link, &error)) {
        request_refuse(request, HTTP_UNIT_FAILED, "%s", error.text);
    } else if (!minimate_begin(device, tasks[routes->route], &error)) {
        request_refuse(request, HTTP_CONFLICT, "%s", error.text);
    } else {
        routes->request = request;
        routes->ended_before = device->task->ended - (device->task->kind == MINIMATE_IDLE);
        alarm_set(&routes->look, LOOK_US);
    }
}

void device_routes_answer(struct device_routes *routes, struct request *request,
                          enum device_route route)
{
    struct device *device = hub_device(routes->hub, &minimate_driver);
    const char *link = device->link
                           ? device->link_name
                           : settings_text(routes->hub->app.settings, minimate_driver.name);
    const char *typed = route == DEVICE_EVENT ? request_parameter(request, "index") : NULL;
    int64_t index = 0;
    if (!names_unit(request, link)) {
        request_refuse(request, HTTP_FORBIDDEN, "that is not the unit that pitwall was given");
    } else if (!link) {
        request_refuse(request, HTTP_NOT_FOUND,
                       "no unit is configured; start pitwall with --minimate LINK");
    } else if (typed && (!text_to_integer(typed, &index) || index < 0)) {
        request_refuse(request, HTTP_BAD_REQUEST, "index must be a whole number from 0");
    } else if (routes->request) {
        request_refuse(request, HTTP_CONFLICT, "the unit is busy with another request");
    } else {
        routes->route = route;
        routes->index = index;
        begin(routes, request, device, link);
    }
}

void device_routes_init(struct device_routes *routes, struct hub *hub, struct db_routes *db)
{
    *routes = (struct device_routes){.hub = hub, .db = db};
    alarm_init(&routes->look, hub->app.loop, look, routes);
}

void device_routes_finish(struct device_routes *routes)
{
    alarm_cancel(&routes->look);
    if (routes->request)
        request_refuse(routes->request, HTTP_BUSY, "pitwall is closing");
    routes->request = NULL;
}

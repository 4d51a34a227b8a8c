/* The /device routes: one task at a time with the MiniMate that the user named. None erases. */
#ifndef WEB_DEVICE_ROUTES_H
#define WEB_DEVICE_ROUTES_H

#include "src/device/hub.h"
#include "src/link/alarm.h"
#include "src/web/db_routes.h"

enum device_route {
    DEVICE_INFO,
    DEVICE_EVENTS,
    DEVICE_EVENT,
    DEVICE_STATUS,
    DEVICE_START,
    DEVICE_STOP
};

struct device_routes {
    struct hub *hub;
    struct db_routes *db;
    struct alarm look;
    /* Of the request that waits for a task; NULL if none does. */
    struct request *request;
    enum device_route route;
    int64_t index;
    unsigned ended_before;
    bool must_hang_up;
};

void device_routes_init(struct device_routes *routes, struct hub *hub, struct db_routes *db);
void device_routes_answer(struct device_routes *routes, struct request *request,
                          enum device_route route);
/* Refuses the request that is waiting. */
void device_routes_finish(struct device_routes *routes);

#endif

/* The /db routes: what is stored of the seismographs. Each runs as a job, with a store of its own.
 */
#ifndef WEB_DB_ROUTES_H
#define WEB_DB_ROUTES_H

#include "src/live/app.h"
#include "src/web/server.h"

enum db_route {
    DB_UNITS,
    DB_EVENTS,
    DB_MONITOR_LOG,
    DB_SESSIONS,
    DB_FALSE_TRIGGER,
    DB_WHOLE_EVENT /* for /device/event */
};

enum {
    DB_QUERY_LIMIT = 8
};

/* Set the app, and zero the rest. */
struct db_routes {
    struct app *app;
    struct db_query *queries[DB_QUERY_LIMIT];
};

/* The id is that of the event, for the last two. */
void db_routes_answer(struct db_routes *routes, struct request *request, enum db_route route,
                      int64_t id);
/* Waits for those under way. */
void db_routes_finish(struct db_routes *routes);

#endif

/* Server-sent events for the open pages. Each is the whole state, so a slow page just skips some.
 */
#ifndef WEB_UPDATES_H
#define WEB_UPDATES_H

#include "src/device/hub.h"
#include "src/web/server.h"

struct updates;

struct updates *updates_open(struct hub *hub);
/* After the server, which ends the streams. */
void updates_close(struct updates *updates);

void updates_subscribe(struct updates *updates, struct request *request);

#endif

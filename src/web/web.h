/* --http: the pages for the room, and the API for an office. A third front end, which only shows.
 */
#ifndef WEB_WEB_H
#define WEB_WEB_H

#include "src/device/hub.h"

#define WEB_OPTIONS "http http-token-file http-clients http-idle"

extern const struct setting_group web_settings;

struct web;

/* Listens where --http says, and sets the app's web_url. NULL on failure. */
struct web *web_open(struct hub *hub, struct error *error);
/* NULL does nothing. */
void web_close(struct web *web);

#endif

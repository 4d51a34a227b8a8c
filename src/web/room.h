/* What the room is shown: the race, its event and the latest golf shot, as JSON. */
#ifndef WEB_ROOM_H
#define WEB_ROOM_H

#include <jansson.h>

#include "src/device/hub.h"

/* What `race --json` prints, with the title, the flag and the clock. */
json_t *room_race_json(const struct hub *hub);
/* These give null if there is none. */
json_t *room_shot_json(const struct hub *hub);
json_t *room_event_json(const struct hub *hub);
json_t *room_laps_json(const struct hub *hub, const char *car);

/* All that a page needs at each change. */
json_t *room_update_json(const struct hub *hub);

/* These are cheap, and change when a crossing, a flag or a shot comes; or when the event does. */
uint64_t room_version(const struct hub *hub);
uint64_t room_event_version(const struct hub *hub);

#endif

/* --announce, which the races and the range share. */
#ifndef LIVE_ANNOUNCE_H
#define LIVE_ANNOUNCE_H

#include "src/feed/announcer.h"
#include "src/live/app.h"

extern const struct setting_group announce_settings;

/* NULL unless the user named a command. Its failures become notices. */
struct announcer *app_open_announcer(struct app *app);

#endif

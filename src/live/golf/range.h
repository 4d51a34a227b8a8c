/* Practice at the range: who is hitting, with what, and at what. The radar's driver hands over each
 * shot, which is stored and forwarded to GSPro before anybody is told of it. */
#ifndef LIVE_GOLF_RANGE_H
#define LIVE_GOLF_RANGE_H

#include "src/golf/bag.h"
#include "src/golf/drill.h"
#include "src/live/golf/day.h"
#include "src/live/golf/settings.h"

struct range;

/* What GSPro's club and distance call for. */
enum golf_stroke {
    GOLF_FULL_SWING,
    GOLF_CHIP,
    GOLF_PUTT,
    GOLF_NO_PUTT, /* the distance is not known, so either of the first two */
};

struct range_listener {
    void (*wants_stroke)(void *context, enum golf_stroke stroke);
    void *context;
};

/* Loads today's shots, and starts connecting to GSPro if the settings name it. NULL on failure. */
struct range *range_new(struct app *app, const struct range_listener *listener,
                        struct error *error);
void range_free(struct range *range);

/* A ball was struck. Its shot will belong to the player, club and target of this moment. */
void range_trigger(struct range *range, enum golf_mode mode);
/* Takes the wire frames of one shot or no-read, which is range_latest() afterwards. False if the
 * day's other shots could not be read. */
bool range_add_shot(struct range *range, const uint8_t *frames, size_t size, struct error *error);
/* Tells GSPro whether the radar is armed. */
void range_set_ready(struct range *range, bool ready);

const struct range_choices *range_choices(const struct range *range);
void range_choose(struct range *range, const struct range_choices *choices);
/* That of the player who is hitting. */
const struct golf_bag *range_bag(const struct range *range);
void range_set_bag(struct range *range, const struct golf_bag *bag);

struct range_day *range_day(struct range *range);
const struct golf_shots *range_shots(const struct range *range); /* of that day */
const struct golf_shot *range_latest(const struct range *range); /* NULL if there is none */
/* Counts the shots and no-reads that have come in, so that a view can follow them. */
uint64_t range_arrivals(const struct range *range);

/* Starts a drill for the player who is hitting. A zeroed one ends the last. */
void range_start_drill(struct range *range, const struct drill *drill);
/* For that player's next ball; zeroed if there is nothing to aim at. */
struct golf_aim range_aim(const struct range *range);
/* Of the latest drill, which may be over. */
const struct drill_result *range_drill_result(const struct range *range);

/* Connects to GSPro as the settings now say, or hangs up. */
bool range_apply_gspro(struct range *range, struct error *error);
/* A word or two on the link to GSPro; NULL if there is none. */
const char *range_gspro_status(const struct range *range);
/* Until the first attempt to reach GSPro ends. A replay should wait, or its shots would miss it. */
bool range_gspro_connecting(const struct range *range);
bool range_is_speaking(const struct range *range);

#endif

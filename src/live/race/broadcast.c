#include "src/live/race/broadcast.h"

#include <stdlib.h>
#include <strings.h>

#include "src/base/text.h"
#include "src/feed/announcer.h"
#include "src/feed/tones.h"
#include "src/live/announce.h"
#include "src/live/race/heats.h"
#include "src/race/announcements.h"
#include "src/race/corrections.h"

struct broadcast {
    struct app *app;
    struct announcer *announcer; /* each NULL unless asked for */
    struct rmonitor *feed;
    struct tones *tones;
    bool rings_bell;
    int countdown_s; /* as it was last sounded */

    /* The heat that has been called, as a race that has not begun; grid.race may be NULL. */
    struct stored_race grid;
    unsigned grid_changes;
    const struct timing *timing; /* the one followed, or NULL */
    unsigned run, starts;
    char title[RULE_TEXT_SIZE];
    struct announcements announcements;
};

static void complain_of_tones(void *context, const char *text)
{
    app_notice(((struct broadcast *)context)->app, NOTICE_WARNING, "Start tones: %s", text);
}

static void say(void *announcer, const char *text, bool is_routine)
{
    announcer_say(announcer, text, is_routine);
}

static struct board look(void *context)
{
    struct broadcast *broadcast = context;
    const struct timing *timing = broadcast->timing;
    const struct stored_race *grid = &broadcast->grid;
    if (grid->race)
        return (struct board){grid->race, broadcast->run, grid->title, grid->track, -1};
    if (!timing || !timing->stored.race)
        return (struct board){.title = "", .track = ""};
    return (struct board){timing->stored.race, broadcast->run,
                          race_title(broadcast->title, &timing->stored), timing->stored.track,
                          timing_elapsed_us(timing)};
}

struct broadcast *broadcast_open(struct app *app)
{
    struct broadcast *broadcast = xcalloc(1, sizeof *broadcast);
    const char *listen = settings_text(app->settings, "rmonitor");
    broadcast->app = app;
    broadcast->announcer = app_open_announcer(app);
    broadcast->announcements = (struct announcements){.say = say, .context = broadcast->announcer};
    const char *player = settings_text(app->settings, "tones");
    broadcast->countdown_s = NO_COUNTDOWN;
    broadcast->rings_bell = player && strcasecmp(player, "bell") == 0;
    if (player && !broadcast->rings_bell)
        broadcast->tones = tones_open(app->loop, player, complain_of_tones, broadcast);
    if (!listen)
        return broadcast;
    struct error why;
    char address[ADDRESS_SIZE];
    broadcast->feed = rmonitor_open(app->loop, listen, settings_on(app->settings, "rmonitor-utf8"),
                                    look, broadcast, &why);
    if (broadcast->feed)
        app_notice(app, NOTICE_INFO, "Scoreboards can connect to %s",
                   address_format(address, rmonitor_address(broadcast->feed)));
    else
        app_notice(app, NOTICE_WARNING, "No scoreboard feed: %s", why.text);
    return broadcast;
}

void broadcast_close(struct broadcast *broadcast)
{
    if (!broadcast)
        return;
    announcer_close(broadcast->announcer);
    rmonitor_close(broadcast->feed);
    tones_close(broadcast->tones);
    race_free(broadcast->grid.race);
    free(broadcast);
}

void broadcast_forget(struct broadcast *broadcast, const struct timing *timing)
{
    if (broadcast->timing == timing)
        broadcast->timing = NULL;
}

bool broadcast_is_speaking(const struct broadcast *broadcast)
{
    return announcer_is_busy(broadcast->announcer);
}

/* A race outranks practice, and practice an idle track. */
enum claim {
    CLAIM_NONE,
    CLAIM_IDLE,
    CLAIM_PRACTICE,
    CLAIM_RACE
};

static enum claim claim_of(const struct timing *timing)
{
    if (!timing || !timing->stored.race)
        return CLAIM_NONE;
    if (!timing_is_running(timing))
        return CLAIM_IDLE;
    return rules_are_practice(&timing->stored.race->rules) ? CLAIM_PRACTICE : CLAIM_RACE;
}

static bool follows(struct broadcast *broadcast, const struct timing *timing)
{
    if (!timing->stored.race ||
        (timing != broadcast->timing && claim_of(timing) <= claim_of(broadcast->timing)))
        return false;
    if (timing != broadcast->timing || timing->starts != broadcast->starts) {
        broadcast->timing = timing;
        broadcast->starts = timing->starts;
        broadcast->run += !broadcast->grid.race;
        broadcast->countdown_s = NO_COUNTDOWN;
        announcements_begin(&broadcast->announcements, timing->stored.race,
                            timing_elapsed_us(timing));
    }
    return true;
}

void broadcast_crossing(struct broadcast *broadcast, const struct timing *timing,
                        const struct car *car)
{
    if ((!broadcast->announcer && !broadcast->feed) || !follows(broadcast, timing) ||
        !crossing_counts(&car->crossings[car->crossing_count - 1]))
        return;
    if (broadcast->feed && !broadcast->grid.race)
        rmonitor_crossing(broadcast->feed, timing->stored.race, car);
    if (broadcast->announcer)
        announcements_crossing(&broadcast->announcements, timing->stored.race, car);
}

static void sound_countdown(struct broadcast *broadcast, const struct timing *timing)
{
    const int before_s = broadcast->countdown_s, now_s = timing_countdown_s(timing);
    const bool is_light = now_s >= 1 && now_s <= START_LIGHTS;
    const bool is_start =
        now_s == NO_COUNTDOWN && timing_is_running(timing) && !race_is_paused(timing->stored.race);
    broadcast->countdown_s = now_s;
    if (now_s == before_s || (!is_light && !is_start))
        return;
    if (broadcast->tones)
        tones_play(broadcast->tones, is_start);
    if (broadcast->rings_bell) {
        broadcast->app->wants_bell = true;
        broadcast->app->changed |= TOPIC_STATUS | TOPIC_URGENT;
    }
}

static void announce(struct broadcast *broadcast, const struct timing *timing)
{
    if (!broadcast->announcer || timing->is_history)
        return;
    if (timing->stored.race->ending == ENDING_ABORTED && !broadcast->announcements.abort)
        announcer_forget(broadcast->announcer);
    announcements_update(&broadcast->announcements, timing->stored.race, timing_elapsed_us(timing));
}

/* A race on the other lap counter comes first. */
static void follow_grid(struct broadcast *broadcast, const struct race_control *control)
{
    const struct timing *timing =
        control->meeting ? control->timings[control->meeting->plan.counter] : NULL;
    const struct heat *heat =
        timing && claim_of(broadcast->timing) != CLAIM_RACE ? heats_called(timing) : NULL;
    struct stored_race *grid = &broadcast->grid;
    const bool is_same_heat = grid->heat == (heat ? heat->id : 0);
    if (is_same_heat && (!heat || broadcast->grid_changes == control->meeting_changes))
        return;
    race_free(grid->race);
    *grid = (struct stored_race){0};
    broadcast->run += !is_same_heat;
    broadcast->grid_changes = control->meeting_changes;
    if (!heat)
        return;

    const char *track = settings_text(broadcast->app->settings, "track");
    grid->race = race_new(&timing->next_rules, RACE_HEAT);
    text_copy(grid->track, sizeof grid->track, track ? track : "");
    text_copy(grid->device, sizeof grid->device, timing->counter_name);
    heats_line_up(timing, heat, grid);
    grid->race->rescorings = control->meeting_changes; /* by which the feed sees that it is new */
    if (broadcast->announcer && !is_same_heat)
        announcements_next_heat(&broadcast->announcements, control->meeting, heat);
}

void broadcast_update(struct broadcast *broadcast, const struct timing *timing)
{
    if (follows(broadcast, timing)) {
        sound_countdown(broadcast, timing);
        announce(broadcast, timing);
    }
    follow_grid(broadcast, timing->control);
    if (broadcast->feed)
        rmonitor_update(broadcast->feed);
}

struct rmonitor *broadcast_feed(const struct broadcast *broadcast)
{
    return broadcast->feed;
}

const struct timing *broadcast_timing(const struct broadcast *broadcast)
{
    return broadcast->timing;
}

#include "src/live/race/broadcast.h"

#include <stdlib.h>

#include "src/feed/announcer.h"
#include "src/race/announcements.h"
#include "src/race/corrections.h"

struct broadcast {
    struct app *app;
    struct announcer *announcer; /* each NULL unless asked for */
    struct rmonitor *feed;
    const struct timing *timing; /* the one followed, or NULL */
    unsigned run, starts;
    char title[RULE_TEXT_SIZE];
    struct announcements announcements;
};

static void complain(void *context, const char *text)
{
    app_notice(((struct broadcast *)context)->app, NOTICE_WARNING, "Announcer: %s", text);
}

static void say(void *announcer, const char *text, bool is_routine)
{
    announcer_say(announcer, text, is_routine);
}

static struct board look(void *context)
{
    struct broadcast *broadcast = context;
    const struct timing *timing = broadcast->timing;
    if (!timing || !timing->stored.race)
        return (struct board){.title = "", .track = ""};
    return (struct board){timing->stored.race, broadcast->run,
                          race_title(broadcast->title, &timing->stored), timing->stored.track,
                          timing_elapsed_us(timing)};
}

struct broadcast *broadcast_open(struct app *app)
{
    struct broadcast *broadcast = xcalloc(1, sizeof *broadcast);
    const char *command = settings_text(app->settings, "announce");
    const char *listen = settings_text(app->settings, "rmonitor");
    broadcast->app = app;
    if (command)
        broadcast->announcer = announcer_open(app->loop, command, complain, broadcast);
    broadcast->announcements = (struct announcements){.say = say, .context = broadcast->announcer};
    if (!listen)
        return broadcast;
    struct error why;
    char address[ADDRESS_SIZE];
    broadcast->feed = rmonitor_open(app->loop, listen, look, broadcast, &why);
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
static int claim_of(const struct timing *timing)
{
    if (!timing || !timing->stored.race)
        return 0;
    if (!timing_is_running(timing))
        return 1;
    return rules_are_practice(&timing->stored.race->rules) ? 2 : 3;
}

static bool follows(struct broadcast *broadcast, const struct timing *timing)
{
    if (!timing->stored.race ||
        (timing != broadcast->timing && claim_of(timing) <= claim_of(broadcast->timing)))
        return false;
    if (timing != broadcast->timing || timing->starts != broadcast->starts) {
        broadcast->timing = timing;
        broadcast->starts = timing->starts;
        broadcast->run++;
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
    if (broadcast->feed)
        rmonitor_crossing(broadcast->feed, timing->stored.race, car);
    if (broadcast->announcer)
        announcements_crossing(&broadcast->announcements, car);
}

void broadcast_update(struct broadcast *broadcast, const struct timing *timing)
{
    if (!follows(broadcast, timing))
        return;
    if (broadcast->feed)
        rmonitor_update(broadcast->feed);
    if (!broadcast->announcer || timing->is_history)
        return;
    if (timing->stored.race->ending == ENDING_ABORTED && !broadcast->announcements.abort)
        announcer_forget(broadcast->announcer);
    announcements_update(&broadcast->announcements, timing->stored.race, timing_elapsed_us(timing));
}

struct rmonitor *broadcast_feed(const struct broadcast *broadcast)
{
    return broadcast->feed;
}

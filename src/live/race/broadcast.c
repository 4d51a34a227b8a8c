#include "src/live/race/broadcast.h"

#include "src/race/corrections.h"

static void complain(void *context, const char *text)
{
    hub_notice(((struct room *)context)->hub, NOTICE_WARNING, "Announcer: %s", text);
}

static void say(void *announcer, const char *text, bool is_routine)
{
    announcer_say(announcer, text, is_routine);
}

static struct board look(void *context)
{
    struct room *room = context;
    const struct timing *timing = room->timing;
    if (!timing || !timing->stored.race)
        return (struct board){.title = "", .track = ""};
    return (struct board){timing->stored.race, room->run, race_title(room->title, &timing->stored),
                          timing->stored.track, timing_elapsed_us(timing)};
}

void room_open(struct room *room, struct hub *hub)
{
    const char *command = settings_text(hub->settings, "announce");
    const char *listen = settings_text(hub->settings, "rmonitor");
    room->hub = hub;
    if (command)
        room->announcer = announcer_open(hub->loop, command, complain, room);
    room->caller = (struct caller){.say = say, .context = room->announcer};
    if (!listen)
        return;
    struct error why;
    char address[ADDRESS_SIZE];
    room->feed = rmonitor_open(hub->loop, listen, look, room, &why);
    if (room->feed)
        hub_notice(hub, NOTICE_INFO, "Scoreboards can connect to %s",
                   address_format(address, rmonitor_address(room->feed)));
    else
        hub_notice(hub, NOTICE_WARNING, "No scoreboard feed: %s", why.text);
}

void room_close(struct room *room)
{
    announcer_close(room->announcer);
    rmonitor_close(room->feed);
    *room = (struct room){0};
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

static bool follows(struct room *room, const struct timing *timing)
{
    if (!timing->stored.race ||
        (timing != room->timing && claim_of(timing) <= claim_of(room->timing)))
        return false;
    if (timing != room->timing || timing->starts != room->starts) {
        room->timing = timing;
        room->starts = timing->starts;
        room->run++;
        calls_begin(&room->caller, timing->stored.race, timing_elapsed_us(timing));
    }
    return true;
}

void room_crossing(struct room *room, const struct timing *timing, const struct car *car)
{
    if ((!room->announcer && !room->feed) || !follows(room, timing) ||
        !crossing_counts(&car->crossings[car->crossing_count - 1]))
        return;
    if (room->feed)
        rmonitor_crossing(room->feed, timing->stored.race, car);
    if (room->announcer)
        calls_crossing(&room->caller, car);
}

void room_update(struct room *room, const struct timing *timing)
{
    if (!follows(room, timing))
        return;
    if (room->feed)
        rmonitor_update(room->feed);
    if (!room->announcer || timing->is_history)
        return;
    if (timing->stored.race->ending == ENDING_ABORTED && !room->caller.abort)
        announcer_forget(room->announcer);
    calls_update(&room->caller, timing->stored.race, timing_elapsed_us(timing));
}

#include "src/live/golf/range.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/text.h"
#include "src/feed/gspro.h"
#include "src/golf/speech.h"
#include "src/live/announce.h"
#include "src/store/bags.h"

struct range {
    struct app *app;
    struct range_listener listener;
    struct range_choices choices;
    struct golf_bag bag;
    struct range_day day;
    struct golf_shot struck; /* as of its trigger; it has no player between shots */
    uint64_t arrivals;
    int64_t arrival_us;

    struct drill drill;
    int64_t drill_began_us;
    struct drill_result drill_result;

    struct announcer *announcer; /* these two are NULL unless the user named them */
    struct gspro *gspro;
    bool is_ready;
};

static void say(const struct range *range, const char *text)
{
    if (range->announcer && *text)
        announcer_say(range->announcer, text, false);
}

static void on_gspro_link(void *context, const char *problem)
{
    struct app *app = ((const struct range *)context)->app;
    if (!problem)
        app_notice(app, NOTICE_INFO, "GSPro is connected");
    else
        app_notice(app, NOTICE_INFO, "GSPro: %s", problem);
    app->changed |= TOPIC_RANGE | TOPIC_STATUS;
}

static enum golf_stroke stroke_for(const struct range *range, double to_target_m)
{
    const double chip_within_m =
        settings_number(range->app->settings, "gspro-chip-yards") * M_PER_YARD;
    if (range->choices.club.kind == CLUB_PUTTER)
        return GOLF_PUTT;
    if (isnan(to_target_m))
        return GOLF_NO_PUTT;
    return to_target_m <= chip_within_m ? GOLF_CHIP : GOLF_FULL_SWING;
}

static void on_gspro_reply(void *context, const struct gspro_reply *reply)
{
    struct range *range = context;
    if (reply->code >= GSPRO_FIRST_FAILURE)
        app_notice(range->app, NOTICE_WARNING, "GSPro reports failure %d: %s", reply->code,
                   reply->message);
    if (reply->code != GSPRO_PLAYER_INFORMATION)
        return;
    if (reply->has_hand)
        range->choices.hand = reply->hand;
    if (reply->has_club) {
        range->choices.club = golf_bag_match(&range->bag, &reply->club);
        range->listener.wants_stroke(range->listener.context,
                                     stroke_for(range, reply->to_target_m));
    }
    range->app->changed |= TOPIC_RANGE | TOPIC_STATUS;
}

bool range_apply_gspro(struct range *range, struct error *error)
{
    const struct settings *settings = range->app->settings;
    const char *place = settings_text(settings, "gspro");
    struct address address;
    if (place && !gspro_address(&address, place, error))
        return false;
    gspro_close(range->gspro);
    range->gspro = NULL;
    if (!place)
        return true;
    const struct gspro_options options = {
        .axis_scale = settings_number(settings, "gspro-axis-scale"),
        .mirror_left_handed = settings_on(settings, "gspro-mirror-left"),
        .send_estimates = settings_on(settings, "gspro-estimates"),
    };
    range->gspro = gspro_open(range->app->loop, &address, &options,
                              &(struct gspro_listener){on_gspro_link, on_gspro_reply, range});
    gspro_set_ready(range->gspro, range->is_ready);
    return true;
}

static void load_bag(struct range *range)
{
    struct error why;
    if (!bag_load(range->app->store, range->choices.player, &range->bag, &why))
        app_notice(range->app, NOTICE_WARNING, "%s's bag could not be read: %s",
                   range->choices.player, why.text);
}

struct range *range_new(struct app *app, const struct range_listener *listener, struct error *error)
{
    struct range *range = xcalloc(1, sizeof *range);
    range->app = app;
    range->listener = *listener;
    range_choices_read(&range->choices, app->settings);
    range_day_open(&range->day, app, range->choices.conditions);
    load_bag(range);
    range->announcer = app_open_announcer(app);
    if (range_apply_gspro(range, error))
        return range;
    range_free(range);
    return NULL;
}

void range_free(struct range *range)
{
    if (!range)
        return;
    range_day_close(&range->day);
    announcer_close(range->announcer);
    gspro_close(range->gspro);
    free(range);
}

void range_trigger(struct range *range, enum golf_mode mode)
{
    range->struck = (struct golf_shot){.hand = range->choices.hand,
                                       .club = range->choices.club,
                                       .mode = mode,
                                       .aim = range_aim(range)};
    text_copy(range->struck.player, sizeof range->struck.player, range->choices.player);
}

/* Until it has an id, a shot is known by its time. */
static int64_t next_arrival_us(struct range *range)
{
    const int64_t now_us = wall_clock_us();
    range->arrival_us = now_us == range->arrival_us ? now_us + 1 : now_us;
    return range->arrival_us;
}

static void forward(const struct range *range, const struct golf_shot *shot)
{
    const char *objection = gspro_send(range->gspro, shot);
    if (objection && shot->reading == READING_NONE)
        app_notice(range->app, NOTICE_INFO, "GSPro gets nothing: %s", objection);
    else if (objection)
        app_notice(range->app, NOTICE_WARNING, "GSPro will not get shot %d: %s", shot->number,
                   objection);
    else if (!isnan(gspro_assumed_spin_rpm(shot)))
        app_notice(range->app, NOTICE_INFO, "GSPro got shot %d with an assumed spin of %.0f rpm",
                   shot->number, gspro_assumed_spin_rpm(shot));
}

/* Says where the drill stands, if that is news. */
static void call_target(const struct range *range, double last_target_m)
{
    char text[SPEECH_SIZE];
    const struct golf_aim aim =
        drill_aim(&range->drill, range->drill_began_us, range->drill_result.balls);
    if (aim.target_m == last_target_m)
        return;
    golf_target_speech(text, &aim, &range->drill_result, range->choices.units);
    say(range, text);
    if (!range->app->front_end.shows_devices || aim.target_m == 0)
        app_notice(range->app, NOTICE_INFO, "%s", text);
}

bool range_add_shot(struct range *range, const uint8_t *frames, size_t size, struct error *error)
{
    char text[SPEECH_SIZE];
    if (!*range->struck.player)
        range_trigger(range, MODE_UNKNOWN);
    struct golf_shot shot = range->struck;
    range->struck = (struct golf_shot){0};
    shot.wall_us = next_arrival_us(range);
    golf_shot_read(&shot, frames, size, range->choices.conditions);
    const bool loaded = range_day_add(&range->day, shot, frames, size, error);
    range->arrivals++;
    if (range->gspro)
        forward(range, range_latest(range));
    say(range, golf_shot_speech(text, &shot, &range->choices.big, range->choices.units));
    if (shot.aim.drill_us == range->drill_began_us && drill_result_add(&range->drill_result, &shot))
        call_target(range, shot.aim.target_m);
    return loaded;
}

void range_set_ready(struct range *range, bool ready)
{
    range->is_ready = ready;
    if (range->gspro)
        gspro_set_ready(range->gspro, ready);
}

const struct range_choices *range_choices(const struct range *range)
{
    return &range->choices;
}

void range_choose(struct range *range, const struct range_choices *choices)
{
    const bool is_new_player = strcmp(choices->player, range->choices.player) != 0;
    range->choices = *choices;
    range_day_assume(&range->day, choices->conditions);
    if (is_new_player)
        load_bag(range);
}

const struct golf_bag *range_bag(const struct range *range)
{
    return &range->bag;
}

struct players_bag {
    char player[GOLF_PLAYER_SIZE];
    struct golf_bag bag;
};

static bool write_bag(struct store *store, void *values, struct error *error)
{
    const struct players_bag *row = values;
    return bag_save(store, row->player, &row->bag, error);
}

void range_set_bag(struct range *range, const struct golf_bag *bag)
{
    struct players_bag row = {.bag = *bag};
    text_copy(row.player, sizeof row.player, range->choices.player);
    range->bag = *bag;
    saver_write_row(range->app, write_bag, &row, sizeof row, "The bag is not saved");
}

struct range_day *range_day(struct range *range)
{
    return &range->day;
}

const struct golf_shots *range_shots(const struct range *range)
{
    return &range->day.shots;
}

const struct golf_shot *range_latest(const struct range *range)
{
    const struct golf_shots *shots = range_shots(range);
    return shots->count > 0 ? &shots->items[shots->count - 1] : NULL;
}

uint64_t range_arrivals(const struct range *range)
{
    return range->arrivals;
}

void range_start_drill(struct range *range, const struct drill *drill)
{
    range->drill = *drill;
    range->drill_began_us = next_arrival_us(range);
    range->drill_result = (struct drill_result){0};
    text_copy(range->drill_result.player, GOLF_PLAYER_SIZE, range->choices.player);
    call_target(range, 0);
}

struct golf_aim range_aim(const struct range *range)
{
    if (strcmp(range->drill_result.player, range->choices.player) != 0)
        return (struct golf_aim){0};
    return drill_aim(&range->drill, range->drill_began_us, range->drill_result.balls);
}

const struct drill_result *range_drill_result(const struct range *range)
{
    return &range->drill_result;
}

const char *range_gspro_status(const struct range *range)
{
    if (!range->gspro)
        return NULL;
    return gspro_state(range->gspro) == GSPRO_CONNECTED ? "connected" : "not connected";
}

bool range_gspro_connecting(const struct range *range)
{
    return range->gspro && gspro_state(range->gspro) == GSPRO_CONNECTING;
}

bool range_is_speaking(const struct range *range)
{
    return range->announcer && announcer_is_busy(range->announcer);
}

#include "src/live/golf/range.h"

#include "src/base/text.h"
#include "src/feed/gspro.h"
#include "src/live/saver.h"
#include "src/store/shots.h"

#include <string.h>

/* A shot that the store has not taken yet; or, if it has an id, a correction to one. */
struct unsaved {
    struct golf_shot shot;
    struct buffer frames;
};

enum {
    SHOTS_AT_ONCE = 50
};

struct range {
    struct app *app;
    struct work work;
    struct range_listener listener;
    struct range_choices choices;
    char day[TIME_TEXT_SIZE];
    struct golf_shots shots;
    struct unsaved *unsaved; /* oldest first */
    size_t unsaved_count, unsaved_capacity;
    uint64_t arrivals;
    int64_t arrival_us;
    struct gspro *gspro; /* NULL unless the user named it */
    double chip_within_m;
};

static void changed(const struct range *range)
{
    if (range->listener.changed)
        range->listener.changed(range->listener.context);
}

PRINTF_LIKE(2, 3) static void notice(const struct range *range, const char *format, ...)
{
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    if (range->listener.notice)
        range->listener.notice(range->listener.context, text);
}

static void on_gspro_link(void *context, const char *problem)
{
    const struct range *range = context;
    if (!problem)
        notice(range, "GSPro is connected");
    else
        notice(range, "GSPro: %s", problem);
    changed(range);
}

static void on_gspro_reply(void *context, const struct gspro_reply *reply)
{
    struct range *range = context;
    if (reply->code >= GSPRO_FIRST_FAILURE)
        notice(range, "GSPro reports failure %d: %s", reply->code, reply->message);
    if (reply->code != GSPRO_PLAYER_INFORMATION)
        return;
    if (reply->has_hand)
        range->choices.hand = reply->hand;
    if (reply->club)
        range->choices.club = reply->club;
    if (reply->club && range->listener.wants_stroke)
        range->listener.wants_stroke(
            range->listener.context,
            golf_club_stroke(reply->club, reply->to_target_m, range->chip_within_m));
    changed(range);
}

static bool open_gspro(struct range *range, struct ev_loop *loop, const struct settings *settings,
                       struct error *error)
{
    const char *place = settings_text(settings, "gspro");
    struct address address;
    if (!place)
        return true;
    if (!gspro_address(&address, place, error))
        return false;
    const struct gspro_options options = {
        .axis_scale = settings_number(settings, "gspro-axis-scale"),
        .mirror_left_handed = settings_on(settings, "gspro-mirror-left"),
        .send_estimates = settings_on(settings, "gspro-estimates"),
    };
    range->chip_within_m = settings_number(settings, "gspro-chip-yards") * M_PER_YARD;
    range->gspro = gspro_open(loop, &address, &options,
                              &(struct gspro_listener){on_gspro_link, on_gspro_reply, range});
    return true;
}

static char *today(char out[static TIME_TEXT_SIZE])
{
    return format_date(out, SHOT_DAY_PATTERN, wall_clock_us());
}

static struct golf_shot *listed_twin(const struct range *range, const struct golf_shot *unsaved)
{
    for (size_t i = range->shots.count; i > 0; i--) {
        struct golf_shot *shot = &range->shots.items[i - 1];
        if (shot->id == unsaved->id && shot->wall_us == unsaved->wall_us)
            return shot;
    }
    return NULL;
}

static bool view_day(struct range *range, const char *day, struct error *error)
{
    range->shots.count = 0;
    text_copy(range->day, sizeof range->day, day);
    const bool ok = shots_load(range->app->store, day, range->choices.ground, &range->shots, error);
    for (size_t i = 0; i < range->unsaved_count; i++) {
        char its_day[TIME_TEXT_SIZE];
        const struct golf_shot *shot = &range->unsaved[i].shot;
        struct golf_shot *listed = shot->id ? listed_twin(range, shot) : NULL;
        if (listed)
            *listed = *shot;
        else if (strcmp(format_date(its_day, SHOT_DAY_PATTERN, shot->wall_us), range->day) == 0)
            golf_shots_add(&range->shots, shot);
    }
    return ok;
}

static bool save_shot(struct range *range, struct unsaved *unsaved, struct error *error)
{
    struct golf_shot *shot = &unsaved->shot;
    struct golf_shot *listed = listed_twin(range, shot);
    if (shot->id)
        return shots_update(range->app->store, shot, error);
    if (!shots_insert(range->app->store, shot, unsaved->frames.bytes, unsaved->frames.size, error))
        return false;
    if (listed) {
        listed->id = shot->id;
        listed->number = shot->number;
    }
    return true;
}

static bool save_unsaved(void *context, struct error *error)
{
    struct range *range = context;
    size_t saved = 0;
    bool ok = true;
    while (saved < range->unsaved_count && saved < SHOTS_AT_ONCE &&
           (ok = save_shot(range, &range->unsaved[saved], error)))
        buffer_free(&range->unsaved[saved++].frames);
    range->unsaved_count -= saved;
    memmove(range->unsaved, range->unsaved + saved, range->unsaved_count * sizeof *range->unsaved);
    if (saved > 0)
        changed(range);
    return ok;
}

static void describe_unsaved(const void *range, char *out, size_t size)
{
    const size_t count = range_unsaved(range);
    if (count > 0)
        text_format(out, size, "%zu shot%s", count, plural(count));
}

static bool copy_unsaved(void *context, struct store *other, struct error *error)
{
    const struct range *range = context;
    bool ok = true;
    for (size_t i = 0; ok && i < range->unsaved_count; i++) {
        struct unsaved twin = range->unsaved[i];
        ok = shots_insert(other, &twin.shot, twin.frames.bytes, twin.frames.size, error);
    }
    return ok;
}

static void on_reopened(void *context)
{
    struct range *range = context;
    char day[TIME_TEXT_SIZE];
    struct error why;
    if (!view_day(range, text_copy(day, sizeof day, range->day), &why))
        notice(range, "The day's shots could not be read: %s", why.text);
    changed(range);
}

/* The latest of a shot's changes is the one to save. Takes over the frames. */
static void save(struct range *range, const struct golf_shot *shot, struct buffer frames)
{
    size_t i = 0;
    while (i < range->unsaved_count && (range->unsaved[i].shot.id != shot->id ||
                                        range->unsaved[i].shot.wall_us != shot->wall_us))
        i++;
    if (i == range->unsaved_count) {
        range->unsaved = xgrow(range->unsaved, &range->unsaved_capacity, ++range->unsaved_count,
                               sizeof *range->unsaved);
        range->unsaved[i].frames = frames;
    } else {
        buffer_free(&frames);
    }
    range->unsaved[i].shot = *shot;
    saver_save(range->app, &range->work);
}

size_t range_unsaved(const struct range *range)
{
    return range->unsaved_count;
}

struct range *range_new(struct app *app, const struct range_listener *listener, struct error *error)
{
    char day[TIME_TEXT_SIZE];
    struct range *range = xcalloc(1, sizeof *range);
    range->app = app;
    range->work = (struct work){.save = save_unsaved,
                                .describe = describe_unsaved,
                                .copy = copy_unsaved,
                                .reopened = on_reopened,
                                .trouble = "The shot is not saved yet",
                                .context = range};
    saver_add(app, &range->work);
    range->listener = *listener;
    range_choices_read(&range->choices, app->settings);
    struct error why;
    if (!view_day(range, today(day), &why))
        notice(range, "Today's shots could not be read: %s", why.text);
    if (open_gspro(range, app->loop, app->settings, error))
        return range;
    range_free(range);
    return NULL;
}

void range_free(struct range *range)
{
    if (!range)
        return;
    saver_remove(range->app, &range->work);
    for (size_t i = 0; i < range->unsaved_count; i++)
        buffer_free(&range->unsaved[i].frames);
    free(range->unsaved);
    gspro_close(range->gspro);
    golf_shots_free(&range->shots);
    free(range);
}

/* For a shot that the store could not number. */
static int next_number(const struct golf_shots *shots)
{
    for (size_t i = shots->count; i > 0; i--)
        if (shots->items[i - 1].number > 0)
            return shots->items[i - 1].number + 1;
    return 1;
}

/* Until it has an id, a shot is known by its time. */
static int64_t next_arrival_us(struct range *range)
{
    const int64_t now_us = wall_clock_us();
    range->arrival_us = now_us == range->arrival_us ? now_us + 1 : now_us;
    return range->arrival_us;
}

bool range_add_shot(struct range *range, const uint8_t *frames, size_t size, struct error *error)
{
    char day[TIME_TEXT_SIZE];
    struct golf_shot shot = {.wall_us = next_arrival_us(range),
                             .hand = range->choices.hand,
                             .club = range->choices.club};
    text_copy(shot.player, sizeof shot.player, range->choices.player);
    golf_shot_read(&shot, frames, size, range->choices.ground);
    format_date(day, SHOT_DAY_PATTERN, shot.wall_us);
    const bool loaded = strcmp(day, range->day) == 0 || view_day(range, day, error);
    if (shot.reading != READING_NONE)
        shot.number = next_number(&range->shots);
    golf_shots_add(&range->shots, &shot);
    struct buffer kept = {0};
    buffer_append(&kept, frames, size);
    save(range, &shot, kept);
    shot = *range_latest(range);
    range->arrivals++;
    if (range->gspro && gspro_wants(range->gspro, &shot) && !gspro_send(range->gspro, &shot))
        notice(range, "GSPro is not connected and will not get shot %d", shot.number);
    return loaded;
}

void range_set_ready(struct range *range, bool ready)
{
    if (range->gspro)
        gspro_set_ready(range->gspro, ready);
}

const struct range_choices *range_choices(const struct range *range)
{
    return &range->choices;
}

void range_choose(struct range *range, const struct range_choices *choices)
{
    const bool is_new_ground = choices->ground != range->choices.ground;
    range->choices = *choices;
    for (size_t i = 0; is_new_ground && i < range->shots.count; i++)
        golf_shot_derive(&range->shots.items[i], choices->ground);
}

const struct golf_shots *range_shots(const struct range *range)
{
    return &range->shots;
}

const struct golf_shot *range_latest(const struct range *range)
{
    return range->shots.count > 0 ? &range->shots.items[range->shots.count - 1] : NULL;
}

const char *range_day(const struct range *range)
{
    return range->day;
}

bool range_is_today(const struct range *range)
{
    char day[TIME_TEXT_SIZE];
    return strcmp(range->day, today(day)) == 0;
}

uint64_t range_arrivals(const struct range *range)
{
    return range->arrivals;
}

bool range_step_day(struct range *range, int direction, struct error *error)
{
    char found[TIME_TEXT_SIZE], now[TIME_TEXT_SIZE];
    if (!shots_next_day(range->app->store, range->day, direction, found, error))
        return false;
    if (*found)
        return view_day(range, found, error);
    const int today_lies = strcmp(today(now), range->day);
    if (direction * today_lies > 0)
        return view_day(range, now, error);
    return fail_with(error, "There are no %s shots", direction < 0 ? "earlier" : "later");
}

/* A correction takes its frames along, in case it has to be saved in another folder. */
static void amend(struct range *range, struct golf_shot *shot)
{
    struct buffer frames = {0};
    golf_shot_derive(shot, range->choices.ground);
    shots_load_frames(range->app->store, shot->id, &frames, NULL);
    save(range, shot, frames);
}

void range_leave_out(struct range *range, size_t index, bool left_out)
{
    range->shots.items[index].left_out = left_out;
    amend(range, &range->shots.items[index]);
}

void range_set_club(struct range *range, size_t index, const struct golf_club *club)
{
    range->shots.items[index].club = club;
    amend(range, &range->shots.items[index]);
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

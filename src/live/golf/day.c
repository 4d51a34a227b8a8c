#include "src/live/golf/day.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/text.h"
#include "src/store/shots.h"

/* A shot that the store has not taken yet; or, if it has an id, a correction to one. */
struct unsaved {
    struct golf_shot shot;
    struct buffer frames;
};

enum {
    SHOTS_AT_ONCE = 50
};

static char *today(char out[static TIME_TEXT_SIZE])
{
    return format_date(out, SHOT_DAY_PATTERN, wall_clock_us());
}

static struct golf_shot *listed_twin(const struct range_day *day, const struct golf_shot *unsaved)
{
    for (size_t i = day->shots.count; i > 0; i--) {
        struct golf_shot *shot = &day->shots.items[i - 1];
        if (shot->id == unsaved->id && shot->wall_us == unsaved->wall_us)
            return shot;
    }
    return NULL;
}

static bool view_day(struct range_day *day, const char *date, struct error *error)
{
    day->shots.count = 0;
    text_copy(day->date, sizeof day->date, date);
    const bool ok = shots_load(day->app->store, date, day->conditions, &day->shots, error);
    for (size_t i = 0; i < day->unsaved_count; i++) {
        char its_day[TIME_TEXT_SIZE];
        const struct golf_shot *shot = &day->unsaved[i].shot;
        struct golf_shot *listed = shot->id ? listed_twin(day, shot) : NULL;
        if (listed)
            *listed = *shot;
        else if (strcmp(format_date(its_day, SHOT_DAY_PATTERN, shot->wall_us), day->date) == 0)
            golf_shots_add(&day->shots, shot);
    }
    return ok;
}

static bool save_shot(struct range_day *day, struct unsaved *unsaved, struct error *error)
{
    struct golf_shot *shot = &unsaved->shot;
    if (shot->id)
        return shots_update(day->app->store, shot, error);
    struct golf_shot *listed = listed_twin(day, shot);
    if (!shots_insert(day->app->store, shot, unsaved->frames.bytes, unsaved->frames.size, error))
        return false;
    if (listed) {
        listed->id = shot->id;
        listed->number = shot->number;
    }
    return true;
}

static bool save_unsaved(void *context, struct error *error)
{
    struct range_day *day = context;
    size_t saved = 0;
    bool ok = true;
    while (saved < day->unsaved_count && saved < SHOTS_AT_ONCE &&
           (ok = save_shot(day, &day->unsaved[saved], error)))
        buffer_free(&day->unsaved[saved++].frames);
    day->unsaved_count -= saved;
    memmove(day->unsaved, day->unsaved + saved, day->unsaved_count * sizeof *day->unsaved);
    day->saves += saved;
    if (saved > 0)
        day->app->changed |= TOPIC_RANGE | TOPIC_STATUS;
    return ok;
}

static void describe_unsaved(const void *context, char *out, size_t size)
{
    const size_t count = ((const struct range_day *)context)->unsaved_count;
    if (count > 0)
        text_format(out, size, "%zu shot%s", count, plural(count));
}

static bool copy_unsaved(void *context, struct store *other, struct error *error)
{
    const struct range_day *day = context;
    bool ok = true;
    for (size_t i = 0; ok && i < day->unsaved_count; i++) {
        struct unsaved twin = day->unsaved[i];
        ok = shots_insert(other, &twin.shot, twin.frames.bytes, twin.frames.size, error);
    }
    return ok;
}

static void on_reopened(void *day)
{
    range_day_reload(day);
}

/* The latest of a shot's changes is the one to save; the first `waiting` may hold an earlier one.
 */
static struct unsaved *queue(struct range_day *day, const struct golf_shot *shot, size_t waiting)
{
    size_t i = 0;
    while (i < waiting &&
           (day->unsaved[i].shot.id != shot->id || day->unsaved[i].shot.wall_us != shot->wall_us))
        i++;
    if (i == waiting) {
        i = day->unsaved_count++;
        day->unsaved =
            xgrow(day->unsaved, &day->unsaved_capacity, day->unsaved_count, sizeof *day->unsaved);
        day->unsaved[i].frames = (struct buffer){0};
    }
    day->unsaved[i].shot = *shot;
    return &day->unsaved[i];
}

/* For a shot that the store could not number. */
static int next_number(const struct golf_shots *shots)
{
    for (size_t i = shots->count; i > 0; i--)
        if (shots->items[i - 1].number > 0)
            return shots->items[i - 1].number + 1;
    return 1;
}

bool range_day_step(struct range_day *day, int direction, struct error *error)
{
    char found[TIME_TEXT_SIZE], now[TIME_TEXT_SIZE];
    if (!shots_next_day(day->app->store, day->date, direction, found, error))
        return false;
    if (*found)
        return view_day(day, found, error);
    const int today_lies = strcmp(today(now), day->date);
    if (direction * today_lies > 0)
        return view_day(day, now, error);
    return fail_with(error, "There are no %s shots", direction < 0 ? "earlier" : "later");
}

void range_day_open(struct range_day *day, struct app *app, struct golf_conditions conditions)
{
    char date[TIME_TEXT_SIZE];
    struct error why;
    *day = (struct range_day){.app = app, .conditions = conditions};
    day->work = (struct work){.save = save_unsaved,
                              .describe = describe_unsaved,
                              .copy = copy_unsaved,
                              .reopened = on_reopened,
                              .trouble = "The shot is not saved yet",
                              .context = day};
    saver_add(app, &day->work);
    if (!view_day(day, today(date), &why))
        app_notice(app, NOTICE_WARNING, "Today's shots could not be read: %s", why.text);
}

void range_day_close(struct range_day *day)
{
    saver_remove(day->app, &day->work);
    for (size_t i = 0; i < day->unsaved_count; i++)
        buffer_free(&day->unsaved[i].frames);
    free(day->unsaved);
    golf_shots_free(&day->shots);
}

bool range_day_is_today(const struct range_day *day)
{
    char date[TIME_TEXT_SIZE];
    return strcmp(day->date, today(date)) == 0;
}

void range_day_reload(struct range_day *day)
{
    char date[TIME_TEXT_SIZE];
    struct error why;
    if (!view_day(day, text_copy(date, sizeof date, day->date), &why))
        app_notice(day->app, NOTICE_WARNING, "The day's shots could not be read: %s", why.text);
    day->saves++;
    day->app->changed |= TOPIC_RANGE | TOPIC_STATUS;
}

void range_day_assume(struct range_day *day, struct golf_conditions conditions)
{
    if (golf_same_conditions(conditions, day->conditions))
        return;
    day->conditions = conditions;
    for (size_t i = 0; i < day->shots.count; i++)
        golf_shot_derive(&day->shots.items[i], conditions);
}

bool range_day_add(struct range_day *day, struct golf_shot shot, const uint8_t *frames, size_t size,
                   struct error *error)
{
    char date[TIME_TEXT_SIZE];
    format_date(date, SHOT_DAY_PATTERN, shot.wall_us);
    const bool loaded = strcmp(date, day->date) == 0 || view_day(day, date, error);
    if (shot.reading != READING_NONE)
        shot.number = next_number(&day->shots);
    golf_shots_add(&day->shots, &shot);
    buffer_append(&queue(day, &shot, 0)->frames, frames, size);
    saver_save(day->app, &day->work);
    return loaded;
}

size_t range_day_correct(struct range_day *day,
                         bool (*change)(void *context, struct golf_shot *shot), void *context)
{
    const size_t waiting = day->unsaved_count;
    size_t changed = 0;
    for (size_t i = 0; i < day->shots.count; i++) {
        struct golf_shot *shot = &day->shots.items[i];
        if (!change(context, shot))
            continue;
        changed++;
        golf_shot_derive(shot, day->conditions);
        /* A correction takes its frames along, in case it has to be saved in another folder. */
        struct buffer *frames = &queue(day, shot, waiting)->frames;
        if (frames->size == 0)
            shots_load_frames(day->app->store, shot->id, frames, NULL);
    }
    saver_save(day->app, &day->work);
    return changed;
}

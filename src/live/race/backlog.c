#include "src/live/race/backlog.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/meetings.h"
#include "src/store/race_history.h"
#include "src/store/roster.h"

#include <string.h>

/* Entries in one commit: a few milliseconds' worth, and few enough to fail quickly. */
enum {
    ENTRIES_AT_ONCE = 4000,
    ENTRIES_ON_TRIAL = 20
};

/* The drivers who were entered meanwhile keep their ids, which races have by now. */
static void merge_member(struct roster *roster, struct member member)
{
    const struct member *namesake = roster_named(roster, member.entrant.name);
    if (namesake) {
        struct member merged = *namesake;
        merged.entrant.id = member.entrant.id;
        if (*member.entrant.number || *member.entrant.class_name)
            merged.entrant = member.entrant;
        for (size_t i = 0; i < member.transponder_count; i++)
            member_give_car(&merged, COUNTER_TRACKMATE, member.transponders[i], NULL);
        merged.scx_car = member.scx_car ? member.scx_car : merged.scx_car;
        char classes[CLASSES_TEXT_SIZE];
        member_add_classes(&merged, member_classes(classes, &member), NULL);
        if (*member.team)
            text_copy(merged.team, sizeof merged.team, member.team);
        merged.is_away = member.is_away;
        roster_remove(roster, namesake->entrant.id);
        member = merged;
    }
    roster_put(roster, &member, NULL);
}

static bool read_roster(struct race_control *control, struct error *error)
{
    struct store *store = control->app->store;
    struct roster stored = {0};
    if (store_is_blank(store) ? !fail_with(error, "%s", store_failure(store))
                              : !roster_load(store, &stored, error)) {
        roster_free(&stored);
        return false;
    }
    for (size_t i = 0; i < control->roster.count; i++)
        merge_member(&stored, control->roster.members[i]);
    roster_free(&control->roster);
    control->roster = stored;
    control->backlog.roster_is_unread = false;
    return true;
}

/* Saving replaces the stored roster, so that must have been read. */
static bool save_roster(void *context, struct error *error)
{
    struct race_control *control = context;
    const bool ok = (!control->backlog.roster_is_unread || read_roster(control, error)) &&
                    roster_save(control->app->store, &control->roster, error);
    control->backlog.roster_is_unsaved = !ok;
    return ok;
}

static void describe_roster(const void *control, char *out, size_t size)
{
    if (((const struct race_control *)control)->backlog.roster_is_unsaved)
        text_copy(out, size, "the roster");
}

static bool copy_roster(void *control, struct store *other, struct error *error)
{
    return roster_save(other, &((const struct race_control *)control)->roster, error);
}

static bool read_meeting(struct race_control *control, struct error *error)
{
    int64_t id = 0;
    if (!meeting_last_opened(control->app->store, &id, error))
        return false;
    control->meeting = id ? meeting_load(control->app->store, id, error) : NULL;
    return id == 0 || control->meeting;
}

static void on_reopened(void *context)
{
    struct race_control *control = context;
    struct error why;
    if (!control->backlog.roster_is_unread)
        return;
    if (!read_roster(control, &why) || (control->app->front_end.runs_many_races &&
                                        !control->meeting && !read_meeting(control, &why)))
        app_notice(control->app, NOTICE_WARNING, "%s", why.text);
    control->backlog.roster_was_read(control);
}

static bool save_meeting(struct race_control *control, struct meeting *meeting, struct error *error)
{
    const int64_t id = meeting->id;
    if (!meeting_save(control->app->store, meeting, error))
        return false;
    struct stored_race *stored;
    for (size_t i = 0; id != meeting->id && (stored = backlog_race_at(control, i)); i++)
        if (stored->meeting == id) {
            stored->meeting = meeting->id;
            stored->heading_is_saved = false;
        }
    return true;
}

static bool save_meetings(void *context, struct error *error)
{
    struct race_control *control = context;
    struct race_backlog *backlog = &control->backlog;
    while (backlog->meeting_count > 0) {
        if (!save_meeting(control, backlog->meetings[0], error))
            return false;
        meeting_free(backlog->meetings[0]);
        memmove(backlog->meetings, backlog->meetings + 1,
                --backlog->meeting_count * sizeof(struct meeting *));
    }
    if (backlog->meeting_is_unsaved && !save_meeting(control, control->meeting, error))
        return false;
    backlog->meeting_is_unsaved = false;
    return true;
}

static void describe_meetings(const void *control, char *out, size_t size)
{
    const struct race_backlog *backlog = &((const struct race_control *)control)->backlog;
    const size_t count = backlog->meeting_count + backlog->meeting_is_unsaved;
    if (count > 0)
        text_format(out, size, "%zu event%s", count, plural(count));
}

static void drop_saved_races(struct race_control *control)
{
    struct race_backlog *backlog = &control->backlog;
    size_t kept = 0;
    for (size_t i = 0; i < backlog->race_count; i++) {
        struct stored_race *stored = backlog->races[i];
        if (stored == backlog->opened || !races_is_saved(stored)) {
            backlog->races[kept++] = stored;
            continue;
        }
        if (stored->is_claimed)
            race_history_note(control->app->store, stored, NULL);
        races_close(control->app->store, stored);
        free(stored);
    }
    backlog->race_count = kept;
}

static bool save_race(struct race_control *control, struct stored_race *stored, struct error *error)
{
    struct race_backlog *backlog = &control->backlog;
    const int64_t id = stored->id;
    if ((stored->meeting >= FIRST_PROVISIONAL_ID && !save_meetings(control, error)) ||
        !races_save(control->app->store, stored,
                    backlog->last_save_failed ? ENTRIES_ON_TRIAL : ENTRIES_AT_ONCE, error))
        return false;
    if (id >= FIRST_PROVISIONAL_ID)
        backlog->numbers[id - FIRST_PROVISIONAL_ID] = stored->id;
    for (size_t i = 0; id != stored->id && control->meeting && i < control->meeting->heat_count;
         i++)
        if (control->meeting->heats[i].race_id == id)
            control->meeting->heats[i].race_id = stored->id;
    return true;
}

/* In order, so that they are numbered as they were run. A long backlog takes several turns. */
static bool save_races(void *context, struct error *error)
{
    struct race_control *control = context;
    size_t entries = 0;
    bool ok = true;
    struct stored_race *stored;
    for (size_t i = 0; ok && entries < ENTRIES_AT_ONCE && (stored = backlog_race_at(control, i));
         i++) {
        if (races_is_saved(stored))
            continue;
        entries += stored->race->log_count - stored->entries_saved;
        ok = save_race(control, stored, error);
        control->backlog.last_save_failed = !ok;
    }
    if (ok)
        drop_saved_races(control);
    return ok;
}

static void describe_races(const void *control, char *out, size_t size)
{
    size_t count = 0;
    const struct stored_race *stored;
    for (size_t i = 0; (stored = backlog_race_at(control, i)); i++)
        count += !races_is_saved(stored);
    if (count > 0)
        text_format(out, size, "%zu race%s", count, plural(count));
}

static bool copy_race(const struct stored_race *stored, int64_t meeting, struct store *other,
                      struct error *error)
{
    struct stored_race twin = *stored;
    twin.id = 0;
    twin.meeting = meeting;
    return races_save(other, &twin, SIZE_MAX, error);
}

/* With the heats that were saved in time, as its standings need them all. */
static bool copy_meeting(struct race_control *control, const struct meeting *meeting,
                         struct store *other, struct error *error)
{
    struct meeting twin = *meeting;
    bool ok = meeting_save(other, &twin, error);
    for (size_t i = 0; ok && i < meeting->heat_count; i++) {
        const int64_t id = meeting->heats[i].race_id;
        struct stored_race loaded;
        if (id_is_stored(id) && !backlog_find_race(control, id) &&
            races_load(control->app->store, id, &loaded, NULL)) {
            ok = copy_race(&loaded, twin.id, other, error);
            race_free(loaded.race);
        }
    }
    const struct stored_race *stored;
    for (size_t i = 0; ok && (stored = backlog_race_at(control, i)); i++)
        ok = stored->meeting != meeting->id || copy_race(stored, twin.id, other, error);
    return ok;
}

static bool lacks_part_of(const struct race_control *control, int64_t meeting)
{
    const struct race_backlog *backlog = &control->backlog;
    const struct stored_race *stored;
    bool lacks = false;
    for (size_t i = 0; i < backlog->meeting_count; i++)
        lacks |= backlog->meetings[i]->id == meeting;
    if (!control->meeting || control->meeting->id != meeting)
        return lacks;
    for (size_t i = 0; (stored = backlog_race_at(control, i)); i++)
        lacks |= stored->meeting == meeting && !races_is_saved(stored);
    return lacks || backlog->meeting_is_unsaved;
}

static bool copy_meetings(void *context, struct store *other, struct error *error)
{
    struct race_control *control = context;
    bool ok = true;
    for (size_t i = 0; ok && i < control->backlog.meeting_count; i++)
        ok = copy_meeting(control, control->backlog.meetings[i], other, error);
    return ok && (!control->meeting || !lacks_part_of(control, control->meeting->id) ||
                  copy_meeting(control, control->meeting, other, error));
}

/* Those that did not go with their event. */
static bool copy_races(void *control, struct store *other, struct error *error)
{
    const struct stored_race *stored;
    bool ok = true;
    for (size_t i = 0; ok && (stored = backlog_race_at(control, i)); i++)
        ok = races_is_saved(stored) || lacks_part_of(control, stored->meeting) ||
             copy_race(stored, 0, other, error);
    return ok;
}

void backlog_open(struct race_control *control,
                  void (*roster_was_read)(struct race_control *control))
{
    struct race_backlog *backlog = &control->backlog;
    struct app *app = control->app;
    *backlog = (struct race_backlog){
        .roster_work = {save_roster, describe_roster, copy_roster, on_reopened,
                        "The roster is not saved", control},
        .meeting_work = {save_meetings, describe_meetings, copy_meetings, NULL,
                         "The event is not saved", control},
        .race_work = {save_races, describe_races, copy_races, NULL,
                      "Timing goes on, but is not being saved", control},
        .roster_was_read = roster_was_read,
    };
    saver_add(app, &backlog->roster_work);
    saver_add(app, &backlog->meeting_work);
    saver_add(app, &backlog->race_work);
    struct error why;
    if (!read_roster(control, &why)) {
        if (!store_failure(app->store))
            app_notice(app, NOTICE_WARNING, "%s", why.text);
        /* New drivers must not take the ids of those that could not be read. */
        backlog->roster_is_unread = true;
        control->roster.last_id = wall_clock_us() / US_PER_MS;
    }
    if (app->front_end.runs_many_races && !read_meeting(control, &why))
        app_notice(app, NOTICE_WARNING, "%s", why.text);
}

void backlog_close(struct race_control *control)
{
    struct race_backlog *backlog = &control->backlog;
    saver_remove(control->app, &backlog->roster_work);
    saver_remove(control->app, &backlog->meeting_work);
    saver_remove(control->app, &backlog->race_work);
    for (size_t i = 0; i < backlog->race_count; i++) {
        races_close(control->app->store, backlog->races[i]);
        free(backlog->races[i]);
    }
    for (size_t i = 0; i < backlog->meeting_count; i++)
        meeting_free(backlog->meetings[i]);
    free(backlog->races);
    free(backlog->meetings);
    free(backlog->numbers);
}

void backlog_save_roster(struct race_control *control)
{
    control->backlog.roster_is_unsaved = true;
    saver_save(control->app, &control->backlog.roster_work);
}

void backlog_save_meeting(struct race_control *control)
{
    control->backlog.meeting_is_unsaved = true;
    saver_save(control->app, &control->backlog.meeting_work);
    control->meeting_changes++;
    if (control->timings[control->meeting->plan.counter])
        control->timings[control->meeting->plan.counter]->has_news = true;
    control->app->changed |= TOPIC_RACE;
}

void backlog_save_races(struct race_control *control)
{
    saver_save(control->app, &control->backlog.race_work);
}

bool backlog_is_empty(const struct race_control *control)
{
    const struct stored_race *stored;
    bool is_empty = control->backlog.meeting_count == 0 && !control->backlog.meeting_is_unsaved;
    for (size_t i = 0; (stored = backlog_race_at(control, i)); i++)
        is_empty &= races_is_saved(stored);
    return is_empty;
}

int64_t backlog_provisional_id(struct race_control *control)
{
    struct race_backlog *backlog = &control->backlog;
    backlog->numbers = xgrow(backlog->numbers, &backlog->number_capacity,
                             backlog->provisional_count + 1, sizeof *backlog->numbers);
    backlog->numbers[backlog->provisional_count] = 0;
    return FIRST_PROVISIONAL_ID + (int64_t)backlog->provisional_count++;
}

void backlog_replace_meeting(struct race_control *control, struct meeting *meeting)
{
    struct race_backlog *backlog = &control->backlog;
    /* The last to be opened is found by this, even if the clock has been set back. */
    meeting->opened_us = wall_clock_us();
    if (control->meeting && control->meeting->opened_us >= meeting->opened_us)
        meeting->opened_us = control->meeting->opened_us + 1;
    if (backlog->meeting_is_unsaved) {
        backlog->meetings = xgrow(backlog->meetings, &backlog->meeting_capacity,
                                  backlog->meeting_count + 1, sizeof(struct meeting *));
        backlog->meetings[backlog->meeting_count++] = control->meeting;
    } else {
        meeting_free(control->meeting);
    }
    control->meeting = meeting;
    if (meeting->id == 0)
        meeting->id = backlog_provisional_id(control);
    backlog_save_meeting(control);
}

static struct stored_race *keep(struct race_control *control, struct stored_race *stored)
{
    struct race_backlog *backlog = &control->backlog;
    struct stored_race *kept = xcalloc(1, sizeof *kept);
    *kept = *stored;
    *stored = (struct stored_race){0};
    backlog->races = xgrow(backlog->races, &backlog->race_capacity, backlog->race_count + 1,
                           sizeof(struct stored_race *));
    backlog->races[backlog->race_count++] = kept;
    return kept;
}

void backlog_put_away(struct race_control *control, struct stored_race *stored)
{
    if (stored->race)
        keep(control, stored);
    drop_saved_races(control);
}

struct stored_race *backlog_race_at(const struct race_control *control, size_t index)
{
    if (index < control->backlog.race_count)
        return control->backlog.races[index];
    index -= control->backlog.race_count;
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (control->timings[i] && control->timings[i]->stored.race && index-- == 0)
            return &control->timings[i]->stored;
    return NULL;
}

int64_t backlog_current_id(const struct race_control *control, int64_t id)
{
    const int64_t number =
        id >= FIRST_PROVISIONAL_ID ? control->backlog.numbers[id - FIRST_PROVISIONAL_ID] : 0;
    return number ? number : id;
}

struct stored_race *backlog_find_race(const struct race_control *control, int64_t id)
{
    struct stored_race *stored;
    for (size_t i = 0; (stored = backlog_race_at(control, i)); i++)
        if (stored->id == backlog_current_id(control, id))
            return stored;
    return NULL;
}

struct stored_race *backlog_open_race(struct race_control *control, struct stored_race *loaded)
{
    backlog_close_race(control);
    control->backlog.opened = keep(control, loaded);
    return control->backlog.opened;
}

void backlog_close_race(struct race_control *control)
{
    control->backlog.opened = NULL;
    drop_saved_races(control);
}

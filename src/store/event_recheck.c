#include "src/store/event_recheck.h"

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/blast/edition.h"

/* A step is one commit, and quitting waits for it. */
#define STEP_US (200 * US_PER_MS)

enum {
    STEP_ROWS = 512
};

struct unsaved_event {
    int64_t id;
    int64_t time_s;
    enum blast_kind kind;
    struct blast_digest digest;
};

bool recheck_is_due(const struct recheck *recheck, struct store *store)
{
    int64_t is_due = 0;
    store_integer(store,
                  "SELECT EXISTS (SELECT 1 FROM blast_event INDEXED BY blast_event_by_edition"
                  " WHERE edition < ?1 AND id > ?2) OR EXISTS (SELECT 1 FROM blast_event"
                  " INDEXED BY blast_event_by_edition WHERE edition > ?1 AND id > ?2)",
                  SQL_VALUES(SQL_INT(blast_edition()), SQL_INT(recheck->last_id)), &is_due, NULL);
    return is_due != 0;
}

int64_t recheck_outdated_count(struct store *store)
{
    int64_t count = 0;
    store_integer(store, "SELECT count(*) FROM blast_event WHERE edition < ?1 OR edition > ?1",
                  SQL_VALUES(SQL_INT(blast_edition())), &count, NULL);
    return count;
}

static void keep_unsaved(struct recheck *recheck, struct unsaved_event event)
{
    recheck->unsaved =
        xgrow(recheck->unsaved, &recheck->capacity, recheck->count + 1, sizeof *recheck->unsaved);
    recheck->unsaved[recheck->count++] = event;
}

static void save(struct recheck *recheck, struct store *store, const struct stored_event *events,
                 size_t count)
{
    if (count > 0 && !recheck->cannot_save) {
        bool ok = store_begin(store, NULL);
        for (size_t i = 0; ok && i < count; i++)
            ok = events_update(store, &events[i], NULL);
        recheck->cannot_save = !store_end(store, ok, NULL);
    }
    for (size_t i = 0; recheck->cannot_save && i < count; i++)
        keep_unsaved(recheck, (struct unsaved_event){events[i].id, events[i].time_s, events[i].kind,
                                                     events[i].digest});
}

bool recheck_step(struct recheck *recheck, struct store *store, struct error *error)
{
    const int64_t end_us = monotonic_us() + STEP_US;
    struct stored_event *events = xcalloc(STEP_ROWS, sizeof *events);
    size_t count = 0;
    int64_t id = 0;
    bool ok = true;
    do {
        ok = store_integer(store,
                           "SELECT id FROM blast_event WHERE id > ? AND edition <> ?"
                           " ORDER BY id LIMIT 1",
                           SQL_VALUES(SQL_INT(recheck->last_id), SQL_INT(blast_edition())), &id,
                           error) &&
             events_get(store, id, &events[count], error);
        if (ok && id != 0) {
            recheck->last_id = id;
            count += events_work_out(store, &events[count], NULL);
        }
    } while (ok && id != 0 && count < STEP_ROWS && monotonic_us() < end_us);
    save(recheck, store, events, count);
    free(events);
    return ok;
}

struct recheck recheck_branch(const struct recheck *recheck)
{
    return (struct recheck){.last_id = recheck->last_id, .cannot_save = recheck->cannot_save};
}

void recheck_merge(struct recheck *recheck, struct recheck *branch)
{
    recheck->last_id = branch->last_id;
    recheck->cannot_save = branch->cannot_save;
    for (size_t i = 0; i < branch->count; i++)
        keep_unsaved(recheck, branch->unsaved[i]);
    recheck_free(branch);
}

struct recheck recheck_duplicate(const struct recheck *recheck)
{
    struct recheck twin = recheck_branch(recheck);
    for (size_t i = 0; i < recheck->count; i++)
        keep_unsaved(&twin, recheck->unsaved[i]);
    return twin;
}

static int by_id(const void *id, const void *unsaved)
{
    const int64_t a = *(const int64_t *)id, b = ((const struct unsaved_event *)unsaved)->id;
    return (a > b) - (a < b);
}

static const struct unsaved_event *find_unsaved(const struct recheck *recheck, int64_t id)
{
    return recheck->count > 0
               ? bsearch(&id, recheck->unsaved, recheck->count, sizeof *recheck->unsaved, by_id)
               : NULL;
}

bool recheck_get(const struct recheck *recheck, struct store *store, int64_t id,
                 struct stored_event *event, struct error *error)
{
    const struct unsaved_event *unsaved = find_unsaved(recheck, id);
    if (!events_get(store, id, event, error))
        return false;
    if (unsaved) {
        event->time_s = unsaved->time_s;
        event->kind = unsaved->kind;
        events_set_digest(event, &unsaved->digest);
    }
    return true;
}

bool recheck_select(const struct recheck *recheck, struct store *store,
                    const struct event_filter *filter, enum event_order order, struct id_list *list,
                    struct error *error)
{
    size_t kept = 0;
    if (!events_select(store, filter, order, list, error))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        const struct unsaved_event *unsaved = find_unsaved(recheck, list->ids[i]);
        if (!unsaved ||
            event_filter_passes(filter, unsaved->time_s, events_level_mm_s(&unsaved->digest)))
            list->ids[kept++] = list->ids[i];
    }
    list->count = kept;
    return true;
}

void recheck_free(struct recheck *recheck)
{
    free(recheck->unsaved);
    *recheck = (struct recheck){0};
}

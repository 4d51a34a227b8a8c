#include "src/store/event_filter.h"

#include "src/base/clock.h"
#include "src/base/period.h"
#include "src/base/text.h"
#include "src/blast/edition.h"

#include <ctype.h>
#include <math.h>

/* A level that was typed as it is shown must find its event. */
#define LEVEL_SLACK 0.9995
/* Each index holds all that is asked for, in the order wanted. */
#define SELECT_EVENTS(index, order)                                                         \
    "SELECT id, serial, kind, project FROM blast_event INDEXED BY blast_event_by_" index    \
    " WHERE time_s >= ?1 AND time_s < ?2 AND (?3 = '' OR serial = ?3 COLLATE NOCASE)"       \
    " AND false_trigger <> ?5 AND (coalesce(level_mm_s >= ?4, 1) OR id IN"                  \
    " (SELECT id FROM blast_event INDEXED BY blast_event_by_edition WHERE edition < ?6"     \
    " UNION ALL SELECT id FROM blast_event INDEXED BY blast_event_by_edition"               \
    " WHERE edition > ?6)) AND (?7 = '' OR EXISTS (SELECT 1 FROM deployment AS d JOIN site" \
    " ON site.id = d.site WHERE name = ?7 AND d.serial = blast_event.serial"                \
    " AND time_s >= from_s AND time_s < before_s)) ORDER BY " order

enum {
    NEITHER_FLAG = -1
};

const char *const flag_filter_names[] = {"all", "false", "real", NULL};

struct selection {
    struct id_list *list;
    const char *words;
};

static void take_id(void *context, sqlite3_stmt *columns)
{
    const struct selection *selection = context;
    struct id_list *list = selection->list;
    char text[2 * BLAST_NOTE_SIZE];
    if (*selection->words &&
        !text_matches(text_format(text, sizeof text, "%s %s %s", column_text(columns, 1),
                                  blast_kind_name(sqlite3_column_int(columns, 2)),
                                  column_text(columns, 3)),
                      selection->words))
        return;
    list->ids = xgrow(list->ids, &list->capacity, list->count + 1, sizeof *list->ids);
    list->ids[list->count++] = sqlite3_column_int64(columns, 0);
}

static int64_t before_s(const struct event_filter *filter)
{
    return filter->before_s ? filter->before_s : INT64_MAX;
}

bool events_select(struct store *store, const struct event_filter *filter, enum event_order order,
                   struct id_list *list, struct error *error)
{
    static const char *const queries[EVENT_ORDERS] = {
        [EVENTS_NEWEST_FIRST] = SELECT_EVENTS("time", "time_s DESC, id DESC"),
        [EVENTS_OLDEST_FIRST] = SELECT_EVENTS("time", "time_s, id"),
        [EVENTS_LARGEST_FIRST] = SELECT_EVENTS("level", "level_mm_s DESC, time_s DESC"),
    };
    const int unwanted_flag =
        filter->flags == FLAGS_ANY ? NEITHER_FLAG : filter->flags == FLAGS_REAL;
    list->count = 0;
    return store_select(
        store, queries[order],
        SQL_VALUES(SQL_INT(filter->from_s), SQL_INT(before_s(filter)), SQL_TEXT(filter->serial),
                   SQL_REAL(filter->least_mm_s * LEVEL_SLACK), SQL_INT(unwanted_flag),
                   SQL_INT(blast_edition()), SQL_TEXT(filter->site)),
        take_id, &(struct selection){list, filter->words}, error);
}

bool events_select_with_charge(struct store *store, struct id_list *list, struct error *error)
{
    list->count = 0;
    return store_select(store, "SELECT id FROM blast_event WHERE charge_kg > 0 ORDER BY time_s",
                        NULL, take_id, &(struct selection){list, ""}, error);
}

bool intervals_select(struct store *store, const struct event_filter *filter, struct id_list *list,
                      struct error *error)
{
    list->count = 0;
    return store_select(
        store,
        "SELECT id FROM blast_interval WHERE max(start_s, stop_s) >= ?1 AND start_s < ?2"
        " AND (?3 = '' OR serial = ?3 COLLATE NOCASE) ORDER BY start_s DESC, id DESC",
        SQL_VALUES(SQL_INT(filter->from_s), SQL_INT(before_s(filter)), SQL_TEXT(filter->serial)),
        take_id, &(struct selection){list, ""}, error);
}

bool event_filter_passes(const struct event_filter *filter, int64_t time_s, double level_mm_s)
{
    return time_s >= filter->from_s && time_s < before_s(filter) &&
           !(level_mm_s < filter->least_mm_s * LEVEL_SLACK);
}

bool calls_select(struct store *store, const struct event_filter *filter, size_t limit,
                  struct call_list *list, struct error *error)
{
    size_t kept = 0;
    if (!calls_load(store, filter->serial, limit, list, error))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        if (event_filter_passes(filter, civil_seconds(list->calls[i].started_us), NAN))
            list->calls[kept++] = list->calls[i];
    }
    list->count = kept;
    return true;
}

bool event_filter_parse(struct event_filter *filter, const struct filter_text *text,
                        enum blast_units units, struct error *error)
{
    struct period period;
    if (!period_parse(&period, text->since, text->until, error))
        return false;
    struct event_filter parsed = {
        .from_s = period.from_s, .before_s = period.before_s, .flags = text->flags};
    if (text->above && *text->above &&
        !blast_velocity_parse(text->above, blast_unit(BLAST_TRAN, units), &parsed.least_mm_s))
        return fail_with(error, "\"%s\" is not a level such as 5mm/s or 0.2in/s", text->above);
    char serial[BLAST_NOTE_SIZE];
    text_copy(serial, sizeof serial, text->serial ? text->serial : "");
    text_copy(parsed.serial, sizeof parsed.serial, text_trim(serial));
    for (char *letter = parsed.serial; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    text_copy(parsed.words, sizeof parsed.words, text->words ? text->words : "");
    text_copy(parsed.site, sizeof parsed.site, text->site ? text->site : "");
    *filter = parsed;
    return true;
}

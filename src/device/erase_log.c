#include "src/device/erase_log.h"

#include "src/base/clock.h"
#include "src/base/text.h"

bool erase_log_intent(struct store *store, const struct record_list *records,
                      const struct listed_record *witness, int64_t *first_id, struct error *error)
{
    const int64_t wall_us = wall_clock_us();
    bool ok = store_begin(store, error);
    for (size_t i = 0; ok && i < records->count; i++) {
        const struct listed_record *record = &records->records[i];
        struct erasure entry = {
            .wall_us = wall_us,
            .device = records->driver->name,
            .serial = record_list_serial(records),
            .record = record->name,
            .file = record->copy.path ? store_relative_path(store, record->copy.path) : "",
            .sha256 = record->copy.sha256,
            .note = record->note,
            .place = record->place,
            .origin = record->origin,
            .identity = record->identity,
            .witness = witness ? witness->identity : "",
        };
        ok = erasure_add(store, &entry, error);
        if (i == 0)
            *first_id = entry.id;
    }
    return store_end(store, ok, error);
}

/* An entry, and what the list would say of it if it were that device's. */
struct finding {
    int64_t id, wall_us;
    char *record, *file;
    enum erasure_outcome outcome;
    bool shows_device; /* the list is of the device that this entry's erase went to */
};

struct settling {
    const struct record_list *list;
    const struct own_erase *own;
    char witness[RECORD_TEXT_SIZE]; /* the latest that was looked for */
    bool has_witness;
    struct finding *findings;
    size_t count, capacity;
};

static enum erasure_outcome outcome_in(const struct record_list *list, const struct erasure *entry)
{
    const struct listed_record *listed =
        *entry->place ? record_list_find(list, entry->place) : NULL;
    const struct wire_reader unread = list->unread_text;
    if (listed && (!*listed->origin || !*entry->origin))
        return strcmp(listed->name, entry->record) == 0 ? ERASURE_KEPT : ERASURE_UNCONFIRMED;
    if (listed && strcmp(listed->origin, entry->origin) == 0)
        return ERASURE_KEPT;
    if (list->is_partial || (!*entry->place && list->count > 0) ||
        (unread.left > 0 && memmem(unread.next, unread.left, entry->place, strlen(entry->place))))
        return ERASURE_UNCONFIRMED;
    /* A device that should still hold something, and says nothing, is not shown to be empty. */
    if (list->is_inferred && (entry->outcome == ERASURE_DECLINED || *entry->witness))
        return ERASURE_UNCONFIRMED;
    return ERASURE_DONE;
}

static bool is_own(const struct own_erase *own, int64_t id)
{
    return own && id >= own->first_id && id < own->first_id + (int64_t)own->records->count;
}

static bool lists_witness(struct settling *settling, const char *witness)
{
    if (strcmp(settling->witness, witness) != 0) {
        text_copy(settling->witness, sizeof settling->witness, witness);
        settling->has_witness = false;
        for (size_t i = 0; i < settling->list->count; i++)
            settling->has_witness |= strcmp(settling->list->records[i].identity, witness) == 0;
    }
    return settling->has_witness;
}

/* Every kart's logger has the same address, so without serial numbers it takes a record that is
 * known to have been on that one. */
static bool shows_device(struct settling *settling, const struct erasure *entry)
{
    const struct listed_record *listed = record_list_find(settling->list, entry->place);
    return strcmp(settling->list->serial, entry->serial) == 0 ||
           (is_own(settling->own, entry->id) && settling->own->is_same_device) ||
           (listed && strcmp(listed->identity, entry->identity) == 0) ||
           lists_witness(settling, entry->witness);
}

static void take_entry(void *context, const struct erasure *entry)
{
    struct settling *settling = context;
    settling->findings = xgrow(settling->findings, &settling->capacity, settling->count + 1,
                               sizeof *settling->findings);
    settling->findings[settling->count++] = (struct finding){
        .id = entry->id,
        .wall_us = entry->wall_us,
        .record = xstrdup(entry->record),
        .file = xstrdup(entry->file),
        .outcome = outcome_in(settling->list, entry),
        .shows_device = shows_device(settling, entry),
    };
}

/* What one entry shows of the device holds for the rest of its erase. */
static void drop_foreign_findings(struct finding *findings, size_t count)
{
    for (size_t first = 0, end; first < count; first = end) {
        bool is_shown = false;
        for (end = first; end < count && findings[end].wall_us == findings[first].wall_us; end++)
            is_shown |= findings[end].shows_device;
        for (size_t i = first; i < end && !is_shown; i++)
            findings[i].outcome = ERASURE_UNCONFIRMED;
    }
}

static bool store_findings(struct store *store, const struct settling *settling,
                           struct error *error)
{
    const struct record_list *list = settling->list;
    bool ok = store_begin(store, error);
    for (size_t i = 0; ok && i < settling->count; i++) {
        const struct finding *finding = &settling->findings[i];
        const struct erasure entry = {
            .id = finding->id, .record = finding->record, .file = finding->file};
        if (finding->outcome != ERASURE_UNCONFIRMED)
            ok = erasure_settle(store, finding->id, finding->outcome, error);
        if (ok && finding->outcome == ERASURE_DONE && list->gone)
            ok = list->gone(list->context, &entry, error);
    }
    return store_end(store, ok, error);
}

bool erase_log_settle(struct store *store, struct record_list *list, const struct own_erase *own,
                      struct error *error)
{
    struct settling settling = {.list = list, .own = own};
    /* Another pitwall may have listed the device between our entries and our commands. */
    const int64_t first_id = own ? own->first_id : 0;
    const int64_t last_id = own ? first_id + (int64_t)own->records->count - 1 : 0;
    record_list_sort(list);
    bool ok = erasures_open(store, list->driver->name, record_list_serial(list), first_id, last_id,
                            take_entry, &settling, error);
    drop_foreign_findings(settling.findings, settling.count);
    ok = ok && (settling.count == 0 || store_findings(store, &settling, error));
    for (size_t i = 0; i < settling.count; i++) {
        const struct finding *finding = &settling.findings[i];
        if (ok && is_own(own, finding->id))
            own->records->records[finding->id - first_id].outcome = finding->outcome;
        free(finding->record);
        free(finding->file);
    }
    free(settling.findings);
    return ok;
}

static void note_entry(void *is_open, const struct erasure *entry)
{
    (void)entry;
    *(bool *)is_open = true;
}

bool erase_log_is_open(struct store *store, const struct driver *driver, const char *serial)
{
    bool is_open = false;
    return !erasures_open(store, driver->name, *serial ? serial : ERASURE_NO_SERIAL, 0, 0,
                          note_entry, &is_open, NULL) ||
           is_open;
}

void erase_log_take_list(struct app *app, struct record_list *list)
{
    struct error why;
    if (!erase_log_settle(app->store, list, NULL, &why))
        app_notice(app, NOTICE_WARNING, "The erase log was not brought up to date: %s", why.text);
}

/* Working out one event and its PDF, then listing and filtering 100,000 stored ones. */
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"
#include "src/export/blast/pdf.h"
#include "src/store/event_filter.h"
#include "src/store/event_load.h"
#include "src/store/event_recheck.h"
#include "tests/support/blast_events.h"

enum {
    EVENTS = 100000,
    OUTDATED = 2000,
    UNITS = 50,
    ROWS_IN_SIGHT = 60
};

static double lap_ms(int64_t *since_us)
{
    const int64_t before_us = *since_us;
    *since_us = monotonic_us();
    return us_to_seconds(*since_us - before_us) * 1000;
}

static bool measure_one(const struct store *store, const struct stored_event *event,
                        struct error *error)
{
    const struct blast_choices choices = choices_for(STANDARD_USBM, STRUCTURE_RESIDENTIAL);
    struct copy copy = events_copy(store, event);
    struct blast_study study;
    struct blast_report report;
    struct buffer pdf = {0};
    int64_t clock_us = monotonic_us();
    bool ok = event_load_copy(&study, &copy, error);
    free(copy.path);
    if (!ok)
        return false;
    blast_report_make(&report, &study, &choices, NULL);
    printf("blast: a 3 s event checked, decoded and judged in %.1f ms", lap_ms(&clock_us));
    ok = event_write_pdf(&pdf, &report, error);
    printf("; its PDF in %.1f ms\n", lap_ms(&clock_us));
    buffer_free(&pdf);
    blast_study_free(&study);
    return ok;
}

/* The rows differ, and share one file. */
static bool fill(struct store *store, struct stored_event event, struct error *error)
{
    bool ok = store_begin(store, error);
    for (int i = 1; ok && i < EVENTS; i++) {
        memcpy(event.identity, &i, sizeof i);
        text_format(event.serial, sizeof event.serial, "BE%d", 18000 + i % UNITS);
        event.time_s = APRIL_3_S + (i * INT64_C(7919)) % EVENTS * 600;
        event.digest.peak[BLAST_VERT] = i % 997 / 20.0;
        ok = events_insert(store, &event, error);
    }
    return store_end(store, ok, error);
}

static bool measure_list(struct store *store, const char *name, struct filter_text text,
                         enum event_order order, struct error *error)
{
    struct event_filter filter;
    struct id_list list = {0};
    struct stored_event row;
    int64_t clock_us = monotonic_us();
    bool ok = event_filter_parse(&filter, &text, BLAST_METRIC, error) &&
              events_select(store, &filter, order, &list, error);
    printf("blast: %d events, %s: %zu listed in %.1f ms", EVENTS, name, list.count,
           lap_ms(&clock_us));
    for (size_t i = list.count / 2; ok && i < list.count / 2 + ROWS_IN_SIGHT && i < list.count; i++)
        ok = events_get(store, list.ids[i], &row, error);
    printf("; a screenful fetched in %.2f ms\n", lap_ms(&clock_us));
    free(list.ids);
    return ok;
}

static bool measure_recheck(struct store *store, struct error *error)
{
    struct recheck recheck = {0};
    int64_t clock_us = monotonic_us();
    bool ok = !recheck_is_due(&recheck, store);
    printf("blast: found to be up to date in %.2f ms", lap_ms(&clock_us));
    ok = ok && store_run(store, "UPDATE blast_event SET edition = 0 WHERE id <= ?",
                         SQL_VALUES(SQL_INT(OUTDATED)), error);
    lap_ms(&clock_us);
    while (ok && recheck_is_due(&recheck, store))
        ok = recheck_step(&recheck, store, error);
    printf("; %d outdated ones worked out again in %.0f ms\n", OUTDATED, lap_ms(&clock_us));
    recheck_free(&recheck);
    return ok;
}

int main(void)
{
    struct error error = {""};
    struct made_event made;
    char *folder = folder_make_temporary(&error);
    struct store *store = folder ? store_open(folder, &error) : NULL;
    bool ok = store != NULL;
    made_event_open(&made, "BE18000", (struct blast_recipe){.ppv_in_s = 0.2});
    if (ok) {
        const struct stored_event event = made_event_store(&made, store);
        const struct filter_text narrow = {.serial = "BE18007", .since = "2026-06", .above = "10"};
        ok = measure_one(store, &event, &error) && fill(store, event, &error) &&
             measure_list(store, "newest first", (struct filter_text){0}, EVENTS_NEWEST_FIRST,
                          &error) &&
             measure_list(store, "largest first", (struct filter_text){0}, EVENTS_LARGEST_FIRST,
                          &error) &&
             measure_list(store, "by unit, date and level", narrow, EVENTS_NEWEST_FIRST, &error) &&
             measure_list(store, "by words", (struct filter_text){.words = "quarry 007"},
                          EVENTS_NEWEST_FIRST, &error) &&
             measure_recheck(store, &error);
    }
    if (!ok)
        fprintf(stderr, "blast: %s\n", error.text);
    made_event_close(&made);
    store_close(store);
    ok = folder && folder_remove(folder) && ok;
    free(folder);
    return !ok;
}

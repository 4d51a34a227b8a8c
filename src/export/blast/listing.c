#include "src/export/blast/listing.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/event_recheck.h"

#include <math.h>
#include <strings.h>

const char *const listing_names[] = {"events", "intervals", "units", "calls"};

static bool is_for_people(const struct listing *listing)
{
    return !listing->list && !listing->writer.out;
}

static void put(struct listing *listing, json_t *row)
{
    if (listing->list)
        json_push(listing->list, row);
    else
        list_writer_put(&listing->writer, row);
}

static void print_event(const struct stored_event *event, const struct blast_choices *choices)
{
    const double level_db = blast_decibels(blast_digest_air_pa(&event->digest));
    char time[BLAST_TEXT_SIZE], ppv[BLAST_TEXT_SIZE], air[BLAST_TEXT_SIZE] = "";
    char remark[EVENT_REMARK_SIZE];
    if (!isnan(level_db))
        text_format(air, sizeof air, "%.1f dB(L)", level_db);
    printf(
        "events  %5lld  %-19s  %-8s %-9s %12s  %11s  %-10s  %s\n", (long long)event->id,
        blast_time_text(time, event->time_s), event->serial, blast_kind_name(event->kind),
        blast_value_text(ppv, blast_digest_ppv(&event->digest),
                         blast_unit(BLAST_TRAN, choices->units)),
        air,
        stored_event_remark(remark, event, blast_judge(&event->digest, &choices->limits).overall),
        event->project);
}

static bool fill_events(struct listing *listing, struct error *error)
{
    struct store *store = listing->store;
    struct id_list ids = {0};
    struct recheck recheck = {0};
    bool ok = true;
    while (ok && recheck_is_due(&recheck, store))
        ok = recheck_step(&recheck, store, error);
    ok = ok && recheck_select(&recheck, store, &listing->filter, EVENTS_OLDEST_FIRST, &ids, error);
    for (size_t i = 0; ok && i < ids.count; i++) {
        struct stored_event event;
        ok = recheck_get(&recheck, store, ids.ids[i], &event, error);
        if (ok && is_for_people(listing))
            print_event(&event, &listing->choices);
        else if (ok)
            put(listing, stored_event_json(store, &event, &listing->choices.limits));
    }
    recheck_free(&recheck);
    free(ids.ids);
    return ok;
}

static void print_interval(const struct stored_interval *interval, enum blast_units units)
{
    char start[BLAST_TEXT_SIZE], stop[BLAST_TEXT_SIZE], length[BLAST_TEXT_SIZE];
    char trigger[BLAST_TEXT_SIZE];
    printf("intervals  %-8s %-19s to %-19s %10s  trigger %s\n", interval->serial,
           blast_time_text(start, interval->start_s), blast_time_text(stop, interval->stop_s),
           stored_interval_length(length, interval->start_s, interval->stop_s),
           blast_value_text(trigger, interval->trigger_mm_s, blast_unit(BLAST_TRAN, units)));
}

static bool fill_intervals(struct listing *listing, struct error *error)
{
    struct id_list ids = {0};
    bool ok = intervals_select(listing->store, &listing->filter, &ids, error);
    for (size_t i = ids.count; ok && i > 0; i--) {
        struct stored_interval interval;
        ok = intervals_get(listing->store, ids.ids[i - 1], &interval, error);
        if (ok && is_for_people(listing))
            print_interval(&interval, listing->choices.units);
        else if (ok)
            put(listing, stored_interval_json(&interval));
    }
    free(ids.ids);
    return ok;
}

PRINTF_LIKE(1, 2) static void print_clean(const char *format, ...)
{
    char line[ERROR_SIZE], clean[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(line, sizeof line, format, arguments);
    va_end(arguments);
    puts(text_clean(clean, sizeof clean, line, sizeof line));
}

static void print_unit(const struct stored_unit *unit)
{
    char time[TIME_TEXT_SIZE], state[BLAST_NOTE_SIZE] = "status unknown", size[BLAST_TEXT_SIZE];
    if (unit->has_status)
        text_format(state, sizeof state, "%-10s  %.2f V  %s free",
                    unit->status.is_monitoring ? "monitoring" : "idle", unit->status.battery_v,
                    format_size(size, sizeof size, unit->status.memory_free));
    print_clean("units  %-8s %s  %s  %s", unit->serial,
                format_date(time, DATE_FOR_PEOPLE, unit->contact_us), state, unit->place);
}

static bool fill_units(struct listing *listing, struct error *error)
{
    struct unit_list list = {0};
    const bool ok = units_load(listing->store, &list, error);
    for (size_t i = 0; ok && i < list.count; i++) {
        if (*listing->filter.serial &&
            strcasecmp(listing->filter.serial, list.units[i].serial) != 0)
            continue;
        if (is_for_people(listing))
            print_unit(&list.units[i]);
        else
            put(listing, stored_unit_json(&list.units[i]));
    }
    free(list.units);
    return ok;
}

static bool fill_calls(struct listing *listing, struct error *error)
{
    struct call_list list = {0};
    const bool ok = calls_select(listing->store, &listing->filter, INT32_MAX, &list, error);
    for (size_t i = list.count; ok && i > 0; i--) {
        const struct stored_call *call = &list.calls[i - 1];
        char time[TIME_TEXT_SIZE], remark[ERROR_SIZE];
        if (is_for_people(listing))
            print_clean("calls  %s  %-8s %-21s  %d event%s  %s",
                        format_date(time, DATE_FOR_PEOPLE, call->started_us), call->serial,
                        call->peer, call->events, plural((size_t)call->events),
                        stored_call_remark(remark, sizeof remark, call));
        else
            put(listing, stored_call_json(call));
    }
    free(list.calls);
    return ok;
}

bool listing_run(struct listing *listing, enum listing_kind kind, struct error *error)
{
    static bool (*const fills[])(struct listing *,
                                 struct error *) = {[LISTING_EVENTS] = fill_events,
                                                    [LISTING_INTERVALS] = fill_intervals,
                                                    [LISTING_UNITS] = fill_units,
                                                    [LISTING_CALLS] = fill_calls};
    const bool ok = fills[kind](listing, error);
    if (listing->writer.out)
        list_writer_finish(&listing->writer);
    return ok;
}

/* Seismograph events, monitoring intervals, units, calls and alerts in `history` and `export`.
 * WHICH is an event's number, or for the others a serial. */
#include "src/cli/stored.h"

#include <math.h>
#include <stdarg.h>

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/cli/show_event.h"
#include "src/export/blast/listing.h"
#include "src/export/blast/pdf.h"
#include "src/settings/blast.h"
#include "src/store/event_load.h"
#include "src/store/event_recheck.h"

/* Working out this many again takes about a second. */
enum {
    MANY_OUTDATED = 1000
};

static const char *const mark_names[] = {"real", "false-trigger", NULL};

static const struct setting_group filter_settings = {
    .title = "Seismograph events",
    .settings =
        (const struct setting[]){
            {.name = "serial", .value_name = "SERIAL", .help = "only this unit's"},
            {.name = "since", .value_name = "DATE", .help = "from this day, month or year on"},
            {.name = "until", .value_name = "DATE", .help = "up to the end of this one"},
            {.name = "above",
             .value_name = "VELOCITY",
             .help = "this large or more, such as 5mm/s; over range always counts"},
            {.name = "triggers",
             .type = SETTING_CHOICE,
             .help = "by the false-trigger flag",
             .fallback = "all",
             .choices = flag_filter_names},
            {.name = "matching", .value_name = "WORDS", .help = "in the serial, kind or project"},
            {.name = "mark",
             .type = SETTING_CHOICE,
             .help = "set the flag of the one event named",
             .choices = mark_names},
            {.name = "site", .value_name = "NAME", .help = "only those of this site"},
            {.name = "distance",
             .value_name = "LENGTH",
             .help = "from the blast, such as 250m or 800ft"},
            {.name = "charge", .value_name = "MASS", .help = "per delay, such as 40kg or 90lb"},
            {0},
        },
};

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &filter_settings);
    blast_settings_add(settings);
}

static void print_event(const struct stored_event *event, const struct blast_choices *choices)
{
    const double level_db = blast_decibels(blast_digest_air_pa(&event->digest));
    char time[BLAST_TEXT_SIZE], ppv[BLAST_TEXT_SIZE], air[BLAST_TEXT_SIZE] = "";
    char remark[EVENT_REMARK_SIZE];
    if (!isnan(level_db))
        text_format(air, sizeof air, "%.1f dB(L)", level_db);
    printf("events  %5lld  %-19s  %-8s %-9s %12s  %11s  %-10s  %s%s%s\n", (long long)event->id,
           blast_time_text(time, event->time_s), event->serial, blast_kind_name(event->kind),
           blast_value_text(ppv, blast_digest_ppv(&event->digest),
                            blast_unit(BLAST_TRAN, choices->units)),
           air, stored_event_remark(remark, event, blast_judge(&event->digest, &choices->limits)),
           choices->limits.site, *choices->limits.site && *event->project ? ": " : "",
           event->project);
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
    print_clean("units  %-8s %s  %s  %s%s%s", unit->serial,
                format_date(time, DATE_FOR_PEOPLE, unit->contact_us), state, unit->place,
                *unit->findings ? "  " : "", unit->findings);
}

static void print_alert(const struct alert *alert)
{
    char time[TIME_TEXT_SIZE];
    print_clean("alerts  %s  %-9s  %s", format_date(time, DATE_FOR_PEOPLE, alert->raised_us),
                alert->is_pending     ? "PENDING"
                : alert->delivered_us ? "delivered"
                                      : "logged",
                alert->sentence);
}

static void print_call(const struct stored_call *call)
{
    char time[TIME_TEXT_SIZE], summary[ERROR_SIZE];
    print_clean("calls  %s  %-8s %-21s  %s", format_date(time, DATE_FOR_PEOPLE, call->started_us),
                call->serial, call->peer, stored_call_summary(summary, call));
}

static const struct listing_printer printer = {print_event, print_interval, print_unit, print_call,
                                               print_alert};

bool event_listing_prepare(struct listing *listing, const struct app *app, const char *serial)
{
    const struct settings *settings = app->settings;
    const struct filter_text text = {.serial = serial ? serial : settings_text(settings, "serial"),
                                     .since = settings_text(settings, "since"),
                                     .until = settings_text(settings, "until"),
                                     .above = settings_text(settings, "above"),
                                     .words = settings_text(settings, "matching"),
                                     .site = settings_text(settings, "site"),
                                     .flags = settings_choice(settings, "triggers")};
    struct error error;
    listing->store = app->store;
    if (blast_choices_read(&listing->choices, settings, &error) &&
        event_filter_parse(&listing->filter, &text, listing->choices.units, &error))
        return true;
    command_fail(STATUS_USAGE, "%s", error.text);
    return false;
}

static enum exit_status run_listing(const struct app *app, enum listing_kind kind,
                                    const char *serial, struct listing *listing)
{
    static const char *const amendments[] = {"mark", "distance", "charge"};
    struct error error;
    for (size_t i = 0; i < COUNT_OF(amendments); i++)
        if (settings_text(app->settings, amendments[i]))
            return command_fail(STATUS_USAGE, "--%s needs one event: pitwall history events ID",
                                amendments[i]);
    if (!event_listing_prepare(listing, app, serial))
        return STATUS_USAGE;
    const int64_t outdated = kind == LISTING_EVENTS ? recheck_outdated_count(app->store) : 0;
    if (outdated >= MANY_OUTDATED)
        fprintf(stderr, "pitwall: judging %lld stored events again, by this version's rules\n",
                (long long)outdated);
    listing->printer = listing->list || listing->writer.out ? NULL : &printer;
    return listing_run(listing, kind, &error) ? STATUS_OK
                                              : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status write_listing(const struct app *app, enum listing_kind kind,
                                      const char *serial, enum export_format format,
                                      struct buffer *out)
{
    return run_listing(app, kind, serial,
                       &(struct listing){.writer = {.out = out, .as_csv = format == EXPORT_CSV}});
}

static enum exit_status list_events(const struct app *app, json_t *list)
{
    return run_listing(app, LISTING_EVENTS, NULL, &(struct listing){.list = list});
}

/* What --mark, --distance and --charge ask for. */
static bool amend(const struct app *app, struct stored_event *event, struct error *error)
{
    const char *distance = settings_text(app->settings, "distance"),
               *charge = settings_text(app->settings, "charge");
    if ((distance && !firing_set_distance(&event->firing, distance, error)) ||
        (charge && !firing_set_charge(&event->firing, charge, error)) ||
        ((distance || charge) && !events_set_firing(app->store, event->id, event->firing, error)))
        return false;
    if (!settings_text(app->settings, "mark"))
        return true;
    event->false_trigger = settings_choice(app->settings, "mark");
    return events_flag(app->store, event->id, event->false_trigger, error);
}

static enum exit_status load(const struct app *app, const char *which, struct stored_event *event,
                             struct blast_study *study)
{
    struct error error;
    int64_t id = 0;
    if (!text_to_integer(which, &id))
        return command_fail(STATUS_USAGE,
                            "\"%s\" is not an event's number; see pitwall history events", which);
    bool ok = events_get(app->store, id, event, &error) &&
              (event->id != 0 ||
               fail_with(&error, "there is no event %s; see pitwall history events", which)) &&
              amend(app, event, &error);
    if (ok) {
        struct copy copy = events_copy(app->store, event);
        ok = event_load_copy(study, &copy, &error);
        free(copy.path);
    }
    return ok ? STATUS_OK : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status show_event(const struct app *app, const char *which)
{
    struct stored_event event = {0};
    struct blast_study study;
    const enum exit_status status = load(app, which, &event, &study);
    const struct event_marks marks = events_marks(&event);
    return status == STATUS_OK ? event_print(app, &study, &marks, false) : status;
}

static enum exit_status write_batch(const struct app *app, struct buffer *out)
{
    struct listing listing = {0};
    struct error error;
    if (!event_listing_prepare(&listing, app, NULL))
        return STATUS_USAGE;
    return events_write_pdf(out, &listing, &error) ? STATUS_OK
                                                   : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status write_events(const struct app *app, const char *which,
                                     enum export_format format, struct buffer *out)
{
    if (!which && format == EXPORT_PDF)
        return write_batch(app, out);
    if (!which && format != EXPORT_CSV && format != EXPORT_JSON)
        return command_fail(STATUS_USAGE, "that format holds one event; name it by its number in "
                                          "pitwall history events");
    if (!which)
        return write_listing(app, LISTING_EVENTS, NULL, format, out);
    struct stored_event event = {0};
    struct blast_study study;
    const enum exit_status status = load(app, which, &event, &study);
    const struct event_marks marks = events_marks(&event);
    return status == STATUS_OK ? event_export(app, &study, &marks, format, out) : status;
}

const struct stored_kind stored_events = {
    .name = "events",
    .which = "[NUMBER]",
    .summary = "seismograph events",
    .options = EVENT_FILTER_OPTIONS " mark distance charge " EVENT_OPTIONS,
    .add_settings = add_settings,
    .list = list_events,
    .show = show_event,
    .formats = EVENT_FORMATS,
    .write = write_events,
};

/* The other four differ only in their rows. */
#define DEFINE_KIND(kind, rows, text, flags)                                                   \
    static enum exit_status list_##kind(const struct app *app, json_t *list)                   \
    {                                                                                          \
        return run_listing(app, rows, NULL, &(struct listing){.list = list});                  \
    }                                                                                          \
    static enum exit_status show_##kind(const struct app *app, const char *serial)             \
    {                                                                                          \
        return run_listing(app, rows, serial, &(struct listing){0});                           \
    }                                                                                          \
    static enum exit_status write_##kind(const struct app *app, const char *serial,            \
                                         enum export_format format, struct buffer *out)        \
    {                                                                                          \
        return write_listing(app, rows, serial, format, out);                                  \
    }                                                                                          \
    const struct stored_kind stored_##kind = {.name = #kind,                                   \
                                              .which = "[SERIAL]",                             \
                                              .summary = (text),                               \
                                              .is_summary = (rows) == LISTING_ALERTS,          \
                                              .options = (flags),                              \
                                              .list = list_##kind,                             \
                                              .show = show_##kind,                             \
                                              .formats = 1U << EXPORT_CSV | 1U << EXPORT_JSON, \
                                              .write = write_##kind}

DEFINE_KIND(intervals, LISTING_INTERVALS, "the times when a seismograph was monitoring",
            "serial since until matching blast-units");
DEFINE_KIND(units, LISTING_UNITS, "seismographs, as at their last contact", "serial");
DEFINE_KIND(alerts, LISTING_ALERTS, "the alerts on seismographs and their events",
            "serial since until");
DEFINE_KIND(calls, LISTING_CALLS, "calls from seismographs", "serial since until");

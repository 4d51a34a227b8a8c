#include "src/export/blast/site_summary.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"
#include "src/store/sites.h"

static bool take_event(void *context, const struct stored_event *stored,
                       const struct blast_choices *choices, struct error *error)
{
    (void)error;
    struct site_summary *summary = context;
    struct site_event event = {.id = stored->id,
                               .time_s = stored->time_s,
                               .ppv_mm_s = blast_digest_ppv(&stored->digest),
                               .air_db = blast_decibels(blast_digest_air_pa(&stored->digest)),
                               .verdict = blast_judge(&stored->digest, &choices->limits),
                               .deciding = blast_deciding_peak(&stored->digest, &choices->limits),
                               .false_trigger = stored->false_trigger};
    text_copy(event.serial, sizeof event.serial, stored->serial);
    summary->events = xgrow(summary->events, &summary->capacity, summary->count + 1, sizeof event);
    summary->events[summary->count++] = event;
    summary->false_triggers += event.false_trigger;
    summary->outcomes[event.verdict.overall] += !event.false_trigger;
    summary->warnings += !event.false_trigger && event.verdict.is_warning;
    return true;
}

static void add_stretch(struct site_summary *summary, const char *serial, struct period period,
                        bool was_monitoring)
{
    struct site_stretch stretch = {.period = period, .was_monitoring = was_monitoring};
    if (period.before_s <= period.from_s)
        return;
    text_copy(stretch.serial, sizeof stretch.serial, serial);
    summary->stretches = xgrow(summary->stretches, &summary->stretch_capacity,
                               summary->stretch_count + 1, sizeof stretch);
    summary->stretches[summary->stretch_count++] = stretch;
}

static int64_t within(int64_t time_s, int64_t least_s, int64_t most_s)
{
    return time_s < least_s ? least_s : time_s > most_s ? most_s : time_s;
}

static bool take_stay(struct site_summary *summary, struct store *store,
                      const struct deployment *deployment, struct error *error)
{
    const struct period all = summary->period, stay = deployment->period;
    struct event_filter filter = {
        .from_s = within(stay.from_s, all.from_s, all.before_s),
        .before_s = within(stay.before_s ? stay.before_s : INT64_MAX, all.from_s, all.before_s)};
    struct id_list ids = {0};
    int64_t at_s = filter.from_s;
    if (filter.from_s == filter.before_s)
        return true;
    text_copy(filter.serial, sizeof filter.serial, deployment->serial);
    bool ok = intervals_select(store, &filter, &ids, error);
    for (size_t i = ids.count; ok && i > 0; i--) {
        struct stored_interval interval;
        ok = intervals_get(store, ids.ids[i - 1], &interval, error);
        if (!blast_time_is_known(interval.start_s) || interval.stop_s <= interval.start_s)
            continue;
        const int64_t start_s = within(interval.start_s, at_s, filter.before_s),
                      stop_s = within(interval.stop_s, at_s, filter.before_s);
        add_stretch(summary, filter.serial, (struct period){at_s, start_s}, false);
        add_stretch(summary, filter.serial, (struct period){start_s, stop_s}, true);
        at_s = stop_s;
    }
    add_stretch(summary, filter.serial, (struct period){at_s, filter.before_s}, false);
    /* Those that a lost clock has put before any deployment. */
    filter.from_s = 0;
    filter.before_s = minimate_time_seconds(
        (struct minimate_time){.year = MINIMATE_RESET_YEAR + 1, .month = 1, .day = 1});
    ok = ok && events_select(store, &filter, EVENTS_OLDEST_FIRST, &ids, error);
    bool is_counted = false;
    for (size_t i = 0;
         i < summary->stretch_count && summary->stretches[i].period.before_s <= stay.from_s; i++)
        is_counted |= strcasecmp(summary->stretches[i].serial, filter.serial) == 0;
    summary->undated += is_counted ? 0 : ids.count;
    free(ids.ids);
    return ok;
}

static int by_start(const void *left, const void *right)
{
    const struct site_stretch *a = left, *b = right;
    return (a->period.from_s > b->period.from_s) - (a->period.from_s < b->period.from_s);
}

static int64_t monitored_s(const struct site_summary *summary)
{
    int64_t sum_s = 0, at_s = 0;
    if (summary->stretch_count == 0)
        return 0;
    struct site_stretch *sorted =
        xduplicate(summary->stretches, summary->stretch_count, sizeof *sorted);
    qsort(sorted, summary->stretch_count, sizeof *sorted, by_start);
    for (size_t i = 0; i < summary->stretch_count; i++) {
        const struct period period = sorted[i].period;
        if (sorted[i].was_monitoring && period.before_s > at_s) {
            sum_s += period.before_s - within(period.from_s, at_s, INT64_MAX);
            at_s = period.before_s;
        }
    }
    free(sorted);
    return sum_s;
}

static void judge(struct site_summary *summary)
{
    static const char *const headlines[] = {[OUTCOME_NOT_JUDGED] = "NOTHING WAS MEASURED",
                                            [OUTCOME_WITHIN] = "WITHIN LIMITS",
                                            [OUTCOME_UNDECIDED] = "UNDECIDED",
                                            [OUTCOME_OVER_RANGE] = "OVER RANGE, NO PASS",
                                            [OUTCOME_EXCEEDED] = "LIMIT EXCEEDED"};
    const int64_t length_s = summary->period.before_s - summary->period.from_s;
    const size_t real = summary->count - summary->false_triggers;
    char counts[REPORT_LINE_SIZE] = "";
    summary->outcome = summary->undated > 0       ? OUTCOME_UNDECIDED
                       : summary->monitored_s > 0 ? OUTCOME_WITHIN
                                                  : OUTCOME_NOT_JUDGED;
    for (enum blast_outcome outcome = OUTCOME_EXCEEDED; outcome >= OUTCOME_WITHIN; outcome--) {
        if (summary->outcomes[outcome] == 0)
            continue;
        text_append(counts, sizeof counts, "%s %zu %s", *counts ? "," : ":",
                    summary->outcomes[outcome], blast_outcome_name(outcome));
        summary->outcome = outcome > summary->outcome ? outcome : summary->outcome;
    }
    text_format(
        summary->headline, sizeof summary->headline, "%s%s: %s", headlines[summary->outcome],
        summary->outcome == OUTCOME_WITHIN && summary->monitored_s < length_s ? " WHILE MONITORING"
                                                                              : "",
        summary->choices.limits.name);
    report_say(summary->reasons, "%zu event%s%s.", real, plural(real), counts);
    if (summary->warnings > 0)
        report_say(summary->reasons, "%zu reached the warning level.", summary->warnings);
    if (summary->false_triggers > 0)
        report_say(summary->reasons, "Left out as false triggers: %zu.", summary->false_triggers);
    if (summary->undated > 0)
        report_say(summary->reasons,
                   "Events of these units with no usable time, which may be from here: %zu.",
                   summary->undated);
    report_say(summary->reasons, "The monitor logs cover %.1f%% of the period.",
               floor(1000.0 * (double)summary->monitored_s / (double)length_s) / 10);
}

/* An open period runs from the first deployment, and none runs past now. */
static bool close_period(struct site_summary *summary, const struct sites *sites,
                         const struct site *site, struct error *error)
{
    struct period *period = &summary->period;
    int64_t now_s = civil_seconds(wall_clock_us());
    if (summary->count > 0 && summary->events[summary->count - 1].time_s >= now_s)
        now_s = summary->events[summary->count - 1].time_s + 1;
    for (size_t i = 0; period->from_s == 0 && i < sites->deployment_count; i++)
        if (&sites->items[sites->deployments[i].site] == site)
            period->from_s = sites->deployments[i].period.from_s;
    period->before_s = period->before_s ? within(period->before_s, 0, now_s) : now_s;
    if (period->from_s == 0)
        return fail_with(error, "no unit was ever deployed at %s", site->name);
    return period->from_s < period->before_s || fail_with(error, "that period has not begun");
}

bool site_summary_make(struct site_summary *summary, const struct listing *listing,
                       struct error *error)
{
    struct sites sites = {0};
    struct listing all = {
        .store = listing->store,
        .choices = listing->choices,
        .filter = {.from_s = listing->filter.from_s, .before_s = listing->filter.before_s}};
    text_copy(all.filter.site, sizeof all.filter.site, listing->filter.site);
    *summary = (struct site_summary){.choices = listing->choices,
                                     .period = {all.filter.from_s, all.filter.before_s}};
    bool ok = listing_visit_events(&all, take_event, summary, error) &&
              sites_load(all.store, &all.choices, &sites, error);
    const struct site *site = sites_named(&sites, all.filter.site);
    ok =
        ok && (site ? close_period(summary, &sites, site, error) : fail_with(error, "name a site"));
    for (size_t i = 0; ok && i < sites.deployment_count; i++)
        if (&sites.items[sites.deployments[i].site] == site)
            ok = take_stay(summary, all.store, &sites.deployments[i], error);
    if (ok && site) {
        summary->choices.limits = site->limits;
        summary->monitored_s = monitored_s(summary);
        judge(summary);
    }
    sites_free(&sites);
    return ok;
}

void site_summary_free(struct site_summary *summary)
{
    free(summary->events);
    free(summary->stretches);
}

static bool is_notable(const struct site_event *event)
{
    return event->verdict.overall != OUTCOME_WITHIN || event->verdict.is_warning;
}

struct text_table site_summary_events(const struct site_summary *summary)
{
    struct text_table table = text_table_titled((const char *const[]){
        "Event", "Time", "Unit", "PPV", "Of limit", "dB(L)", "Verdict", NULL});
    for (const struct site_event *event = summary->events;
         event && event < summary->events + summary->count; event++) {
        const char *at_least = event->verdict.ground == OUTCOME_OVER_RANGE ? ">" : "";
        char text[BLAST_TEXT_SIZE];
        if (!is_notable(event))
            continue;
        text_table_put(&table, "%lld", (long long)event->id);
        text_table_put(&table, "%s", blast_time_text(text, event->time_s));
        text_table_put(&table, "%s", event->serial);
        text_table_put(&table, "%s%s", at_least,
                       blast_value_text(text, event->ppv_mm_s,
                                        blast_unit(BLAST_TRAN, summary->choices.units)));
        text_format(text, sizeof text, "%s%.0f%%", at_least, 100 * event->verdict.share);
        text_table_put(&table, "%s", isfinite(event->verdict.share) ? text : "");
        text_format(text, sizeof text, "%.1f", event->air_db);
        text_table_put(&table, "%s", isnan(event->air_db) ? "" : text);
        text_table_put(&table, "%s%s",
                       event->verdict.is_warning ? "warning level"
                                                 : blast_outcome_name(event->verdict.overall),
                       event->false_trigger ? ", but a false trigger" : "");
    }
    return table;
}

struct text_table site_summary_stretches(const struct site_summary *summary)
{
    struct text_table table =
        text_table_titled((const char *const[]){"Unit", "From", "To", "Length", "State", NULL});
    for (size_t i = 0; i < summary->stretch_count; i++) {
        const struct site_stretch *stretch = &summary->stretches[i];
        char text[BLAST_TEXT_SIZE];
        text_table_put(&table, "%s", stretch->serial);
        text_table_put(&table, "%s", blast_time_text(text, stretch->period.from_s));
        text_table_put(&table, "%s", blast_time_text(text, stretch->period.before_s));
        text_table_put(
            &table, "%s",
            stored_interval_length(text, stretch->period.from_s, stretch->period.before_s));
        text_table_put(&table,
                       stretch->was_monitoring ? "monitoring" : "not monitoring, or not logged");
    }
    return table;
}

json_t *site_summary_json(const struct site_summary *summary)
{
    json_t *object = allocated(json_object()), *notable = allocated(json_array()),
           *stretches = allocated(json_array());
    for (size_t i = 0; i < summary->count; i++)
        if (is_notable(&summary->events[i]))
            json_push(notable, json_integer(summary->events[i].id));
    for (size_t i = 0; i < summary->stretch_count; i++) {
        const struct site_stretch *stretch = &summary->stretches[i];
        json_push(stretches, json_pack("{sosososb}", "serial", json_text(stretch->serial), "from",
                                       json_unit_time(stretch->period.from_s), "to",
                                       json_unit_time(stretch->period.before_s), "monitoring",
                                       stretch->was_monitoring));
    }
    json_put(object, "site", json_text(summary->choices.limits.site));
    json_put(object, "from", json_unit_time(summary->period.from_s));
    json_put(object, "to", json_unit_time(summary->period.before_s));
    json_put(object, "limits", json_text(summary->choices.limits.name));
    json_put(object, "verdict", json_text(blast_outcome_name(summary->outcome)));
    json_put(object, "reasons", json_text(summary->reasons));
    json_put(object, "events",
             json_integer((json_int_t)(summary->count - summary->false_triggers)));
    json_put(object, "exceedances", json_integer((json_int_t)summary->outcomes[OUTCOME_EXCEEDED]));
    json_put(object, "notable_events", notable);
    json_put(object, "monitored_s", json_integer(summary->monitored_s));
    json_put(object, "stretches", stretches);
    return object;
}

#include "src/live/blast/alerts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/base/alloc.h"
#include "src/base/clock.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/export/blast/rows.h"
#include "src/link/alarm.h"
#include "src/link/child.h"
#include "src/live/blast/courier.h"
#include "src/live/saver.h"
#include "src/settings/blast.h"
#include "src/store/sites.h"

#define LONGEST_LOOK_US (60 * US_PER_S)

struct alerts {
    struct app *app;
    struct courier *courier;
    struct alarm next_look;
    int64_t watched_since_us;
};

const struct setting_group alert_settings = {
    .title = "Seismograph alerts",
    .section = "blast",
    .other_section = "call-home",
    .settings =
        (const struct setting[]){
            {.name = "alert",
             .value_name = "COMMAND",
             .help = "run this for each event that does not pass, and each unit in trouble",
             .check = child_check},
            {.name = "alert-battery",
             .type = SETTING_NUMBER,
             .value_name = "VOLTS",
             .max = 20,
             .fallback = "6",
             .help = "a battery is low below this"},
            {.name = "alert-memory",
             .type = SETTING_NUMBER,
             .value_name = "PERCENT",
             .max = 100,
             .fallback = "10",
             .help = "memory is low with less than this free"},
            {.name = "alert-silence",
             .needs = "call-home",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "TIME",
             .min = 0.1,
             .max = 1e8,
             .fallback = "26h",
             .help = "a unit is silent after this long without contact"},
            {0},
        },
};

static bool load_sites(const struct app *app, struct blast_choices *choices, struct sites *sites,
                       struct error *error)
{
    blast_choices_read(choices, app->settings, NULL);
    return sites_load(app->store, choices, sites, error);
}

/* Begins the sentence. */
static struct alert new_alert(const struct alerts *alerts, enum alert_kind kind, const char *serial,
                              const char *site)
{
    struct alert alert = {
        .kind = kind, .raised_us = wall_clock_us(), .is_pending = alerts->courier != NULL};
    text_clean(alert.serial, sizeof alert.serial, serial, strlen(serial));
    text_format(alert.sentence, sizeof alert.sentence, "%s%s%s: ", alert.serial,
                *site ? " at " : "", site);
    return alert;
}

/* Releases the details. */
static void set_details(struct alert *alert, json_t *details)
{
    struct buffer text = {0};
    json_append_line(&text, details);
    text_copy(alert->details, sizeof alert->details, buffer_text(&text));
    buffer_free(&text);
}

static void describe_event(struct alert *alert, const struct stored_event *event,
                           struct blast_verdict verdict, enum blast_units units)
{
    static const char *const words[] = {[ALERT_EXCEEDED] = "LIMIT EXCEEDED",
                                        [ALERT_OVER_RANGE] = "OVER RANGE",
                                        [ALERT_UNDECIDED] = "UNDECIDED",
                                        [ALERT_WARNING] = "warning level"};
    char figure[BLAST_TEXT_SIZE];
    if (verdict.air > verdict.ground && !isnan(blast_decibels(blast_digest_air_pa(&event->digest))))
        text_format(figure, sizeof figure, "%.1f dB in the air",
                    blast_decibels(blast_digest_air_pa(&event->digest)));
    else
        blast_value_text(figure, blast_digest_ppv(&event->digest), blast_unit(BLAST_TRAN, units));
    text_format(alert->brief, sizeof alert->brief, "%s (%s)", words[alert->kind], figure);
}

bool alerts_judge_event(struct alerts *alerts, const struct stored_event *event, int64_t call_id,
                        struct error *error)
{
    static const enum alert_kind kinds[] = {[OUTCOME_NOT_JUDGED] = ALERT_UNDECIDED,
                                            [OUTCOME_WITHIN] = ALERT_WARNING,
                                            [OUTCOME_UNDECIDED] = ALERT_UNDECIDED,
                                            [OUTCOME_OVER_RANGE] = ALERT_OVER_RANGE,
                                            [OUTCOME_EXCEEDED] = ALERT_EXCEEDED};
    struct app *app = alerts->app;
    struct blast_choices choices;
    struct sites sites = {0};
    char time[BLAST_TEXT_SIZE];
    if (!load_sites(app, &choices, &sites, error))
        return false;
    const struct blast_limits limits = sites_limits(&sites, &choices, event->serial, event->time_s);
    const struct blast_verdict verdict = blast_judge(&event->digest, &limits);
    sites_free(&sites);
    if (verdict.overall == OUTCOME_WITHIN && !verdict.is_warning)
        return true;
    struct alert alert = new_alert(alerts, kinds[verdict.overall], event->serial, limits.site);
    alert.event_id = event->id;
    alert.call_id = call_id;
    describe_event(&alert, event, verdict, choices.units);
    text_append(alert.sentence, sizeof alert.sentence, "%s in event %lld of %s, by %s.",
                alert.brief, (long long)event->id, blast_time_text(time, event->time_s),
                limits.name);
    set_details(&alert, stored_event_json(app->store, event, &limits));
    if (!alerts_add(app->store, &alert, error))
        return false;
    if (alert.id != 0 && call_id == 0)
        app_notice(app, NOTICE_WARNING, "%s", alert.sentence);
    courier_wake(alerts->courier);
    return true;
}

struct state_change {
    struct alert alert;
    bool holds;
};

static bool write_state(struct store *store, void *values, struct error *error)
{
    struct state_change *change = values;
    return change->holds ? alerts_add(store, &change->alert, error)
                         : alerts_end_state(store, change->alert.serial, change->alert.kind, error);
}

/* An empty brief says that the state does not hold. Only its beginning raises an alert. */
static void note_state(struct alerts *alerts, const struct sites *sites,
                       const struct unit_state *unit, enum alert_kind kind, const char *brief)
{
    struct app *app = alerts->app;
    const struct deployment *deployment =
        sites_deployment(sites, unit->serial, civil_seconds(wall_clock_us()));
    const char *site = deployment ? sites->items[deployment->site].name : "";
    struct state_change change = {new_alert(alerts, kind, unit->serial, site), *brief != '\0'};
    struct alert *alert = &change.alert;
    if (alerts_state_holds(app->store, alert->serial, kind) == change.holds)
        return;
    json_t *details = allocated(json_pack("{so}", "site", json_text(*site ? site : NULL)));
    if (unit->status) {
        json_put(details, "monitoring", json_boolean(unit->status->is_monitoring));
        json_put(details, "battery_v", json_figure(unit->status->battery_v, 2));
        json_put(details, "memory_free_bytes", json_integer(unit->status->memory_free));
    }
    set_details(alert, details);
    alert->call_id = unit->call_id;
    text_copy(alert->brief, sizeof alert->brief, brief);
    text_append(alert->sentence, sizeof alert->sentence, "%s%s%s.", brief,
                kind == ALERT_UNREAD && unit->unread ? ", as " : "",
                kind == ALERT_UNREAD && unit->unread ? unit->unread : "");
    saver_write_row(app, write_state, &change, sizeof change, "An alert was not stored");
    if (change.holds && (kind == ALERT_SILENT ||
                         (unit->call_id == 0 && (kind == ALERT_BATTERY || kind == ALERT_MEMORY))))
        app_notice(app, NOTICE_WARNING, "%s", alert->sentence);
    app->changed |= TOPIC_BLAST;
    courier_wake(alerts->courier);
}

void alerts_judge_unit(struct alerts *alerts, const struct unit_state *state)
{
    const struct settings *settings = alerts->app->settings;
    const struct minimate_status *status = state->status;
    struct blast_choices choices;
    struct sites sites = {0};
    char battery[ALERT_BRIEF_SIZE] = "", memory[ALERT_BRIEF_SIZE] = "", size[BLAST_TEXT_SIZE];
    load_sites(alerts->app, &choices, &sites, NULL);
    if (status->battery_v < settings_number(settings, "alert-battery"))
        text_format(battery, sizeof battery, "battery low (%.2f V)", status->battery_v);
    if (100.0 * status->memory_free <
        settings_number(settings, "alert-memory") * status->memory_total)
        text_format(memory, sizeof memory, "memory low (%s free)",
                    format_size(size, sizeof size, status->memory_free));
    note_state(alerts, &sites, state, ALERT_SILENT, "");
    note_state(alerts, &sites, state, ALERT_NOT_MONITORING,
               status->is_monitoring ? "" : "not monitoring");
    note_state(alerts, &sites, state, ALERT_BATTERY, battery);
    note_state(alerts, &sites, state, ALERT_MEMORY, memory);
    if (state->was_read)
        note_state(alerts, &sites, state, ALERT_UNREAD,
                   state->unread ? "a record cannot be read" : "");
    sites_free(&sites);
}

/* A unit that was never heard from has 0 for its contact. */
static void judge_silence(struct alerts *alerts, const struct sites *sites, const char *serial,
                          int64_t contact_us)
{
    char time[TIME_TEXT_SIZE], brief[ALERT_BRIEF_SIZE] = "";
    const int64_t since_us = contact_us ? contact_us : alerts->watched_since_us;
    if (wall_clock_us() - since_us >
        seconds_to_us(settings_number(alerts->app->settings, "alert-silence")))
        text_format(brief, sizeof brief, "silent since %s",
                    format_date(time, DATE_FOR_PEOPLE, since_us));
    if (*brief || contact_us)
        note_state(alerts, sites, &(struct unit_state){.serial = serial}, ALERT_SILENT, brief);
}

/* Units are expected to call while they are deployed; one that never was, if it has called before.
 */
static void look_for_silence(void *context)
{
    struct alerts *alerts = context;
    struct store *store = alerts->app->store;
    const int64_t look_us =
                      seconds_to_us(settings_number(alerts->app->settings, "alert-silence")) / 4,
                  now_s = civil_seconds(wall_clock_us());
    struct blast_choices choices;
    struct sites sites = {0};
    struct unit_list units = {0};
    struct call_list calls = {0};
    const bool is_read =
        load_sites(alerts->app, &choices, &sites, NULL) && units_load(store, &units, NULL);
    for (size_t i = 0; is_read && i < units.count; i++) {
        const char *serial = units.units[i].serial;
        if (sites_deployment(&sites, serial, now_s) ||
            (!sites_have_unit(&sites, serial) && calls_load(store, serial, 1, &calls, NULL) &&
             calls.count > 0))
            judge_silence(alerts, &sites, serial, units.units[i].contact_us);
    }
    for (size_t i = 0; is_read && i < sites.deployment_count; i++) {
        const struct deployment *deployment = &sites.deployments[i];
        size_t unit = 0;
        while (unit < units.count && strcasecmp(units.units[unit].serial, deployment->serial) != 0)
            unit++;
        if (unit == units.count && period_has(&deployment->period, now_s))
            judge_silence(alerts, &sites, deployment->serial, 0);
    }
    free(calls.calls);
    free(units.units);
    sites_free(&sites);
    alarm_set(&alerts->next_look, look_us < LONGEST_LOOK_US ? look_us : LONGEST_LOOK_US);
}

void alerts_watch_for_silence(struct alerts *alerts)
{
    alerts->watched_since_us = wall_clock_us();
    alarm_set(&alerts->next_look, 0);
}

struct alerts *alerts_open(struct app *app)
{
    struct alerts *alerts = xcalloc(1, sizeof *alerts);
    settings_add_group(app->settings, &alert_settings);
    blast_settings_add(app->settings);
    alerts->app = app;
    alerts->courier = courier_open(app);
    alarm_init(&alerts->next_look, app->loop, look_for_silence, alerts);
    return alerts;
}

bool alerts_finish(struct alerts *alerts, struct error *error)
{
    alarm_cancel(&alerts->next_look);
    const bool is_done = courier_finish(alerts->courier, error);
    courier_close(alerts->courier);
    alerts->courier = NULL;
    return is_done;
}

void alerts_close(struct alerts *alerts)
{
    alarm_cancel(&alerts->next_look);
    courier_close(alerts->courier);
    free(alerts);
}

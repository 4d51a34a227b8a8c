#include "src/export/blast/rows.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"

#include <math.h>

static json_t *json_key(uint32_t key)
{
    char text[BLAST_TEXT_SIZE];
    return json_text(text_format(text, sizeof text, "%08x", (unsigned)key));
}

static json_t *json_wall_time(int64_t wall_us)
{
    char text[TIME_TEXT_SIZE];
    return json_text(wall_us ? format_date(text, DATE_FOR_JSON, wall_us) : NULL);
}

static json_t *new_row(const char *kind, const char *serial)
{
    return allocated(json_pack("{ssso}", "kind", kind, "serial", json_text(serial)));
}

json_t *stored_event_json(const struct store *store, const struct stored_event *event,
                          const struct blast_limits *limits)
{
    const struct blast_digest *digest = &event->digest;
    const struct blast_verdict verdict = blast_judge(digest, limits);
    struct copy copy = events_copy(store, event);
    json_t *row = new_row("events", event->serial);
    json_put(row, "id", json_integer(event->id));
    json_put(row, "key", json_key(event->key));
    json_put(row, "time", json_unit_time(event->time_s));
    json_put(row, "type", json_text(blast_kind_name(event->kind)));
    json_put(row, "project", json_text(event->project));
    json_put(row, "ppv_mm_s", json_figure(blast_digest_ppv(digest), 4));
    json_put(row, "tran_mm_s", json_figure(digest->peak[BLAST_TRAN], 4));
    json_put(row, "vert_mm_s", json_figure(digest->peak[BLAST_VERT], 4));
    json_put(row, "long_mm_s", json_figure(digest->peak[BLAST_LONG], 4));
    json_put(row, "pvs_mm_s", json_figure(digest->pvs_mm_s, 4));
    json_put(row, "air_db", json_figure(blast_decibels(blast_digest_air_pa(digest)), 2));
    json_put(row, "over_range", json_boolean(digest->over_range));
    json_put(row, "waveform_verified", json_boolean(digest->check == BLAST_VERIFIED));
    json_put(row, "false_trigger", json_boolean(event->false_trigger));
    json_put(row, "limits", json_text(limits->name));
    json_put(row, "verdict", json_text(blast_outcome_name(verdict.overall)));
    json_put(row, "ground_percent", json_figure(100 * verdict.share, 1));
    json_put(row, "file", json_text(copy.path));
    json_put(row, "sha256", json_text(copy.sha256));
    json_put_marks(row, events_marks(event));
    json_put(row, "outdated", json_boolean(digest->flaws & FLAW_OUTDATED));
    json_put_site(row, limits, verdict, event->firing);
    json_put(row, "imported", json_boolean(event->is_imported));
    free(copy.path);
    return row;
}

static double length_s(int64_t start_s, int64_t stop_s)
{
    return start_s != BLAST_NO_TIME && stop_s >= start_s ? (double)(stop_s - start_s) : NAN;
}

json_t *stored_interval_json(const struct stored_interval *interval)
{
    json_t *row = new_row("intervals", interval->serial);
    json_put(row, "key", json_key(interval->key));
    json_put(row, "start", json_unit_time(interval->start_s));
    json_put(row, "stop", json_unit_time(interval->stop_s));
    json_put(row, "duration_s", json_figure(length_s(interval->start_s, interval->stop_s), 0));
    json_put(row, "trigger_mm_s", json_figure(interval->trigger_mm_s, 4));
    return row;
}

json_t *stored_unit_json(const struct stored_unit *unit)
{
    const struct minimate_status *status = &unit->status;
    const double known = unit->has_status ? 1 : NAN;
    const int year = unit->identity.calibration_year;
    json_t *row = new_row("units", unit->serial);
    json_put(row, "last_contact", json_wall_time(unit->contact_us));
    json_put(row, "place", json_text(unit->place));
    json_put(row, "monitoring",
             unit->has_status ? json_boolean(status->is_monitoring) : json_null());
    json_put(row, "battery_v", json_figure(known * status->battery_v, 2));
    json_put(row, "memory_free_bytes", json_figure(known * status->memory_free, 0));
    json_put(row, "memory_total_bytes", json_figure(known * status->memory_total, 0));
    json_put(row, "drift_s", json_figure(status->clock.year ? (double)unit->drift_s : NAN, 0));
    json_put(row, "firmware", json_text(*unit->identity.firmware ? unit->identity.firmware : NULL));
    json_put(row, "calibration_year", year ? json_integer(year) : json_null());
    json_put(row, "alerts", json_text(*unit->findings ? unit->findings : NULL));
    return row;
}

json_t *stored_call_json(const struct stored_call *call)
{
    json_t *row = new_row("calls", call->serial);
    json_put(row, "peer", json_text(call->peer));
    json_put(row, "started", json_wall_time(call->started_us));
    json_put(row, "ended", json_wall_time(call->ended_us));
    json_put(row, "events", json_integer(call->events));
    json_put(row, "intervals", json_integer(call->intervals));
    json_put(row, "bytes", json_integer((json_int_t)call->bytes));
    json_put(row, "erased", json_boolean(call->erased));
    json_put(row, "restarted", json_boolean(call->restarted));
    json_put(row, "succeeded", json_boolean(call->succeeded));
    json_put(row, "outcome", json_text(*call->outcome ? call->outcome : NULL));
    json_put(row, "time", json_wall_time(call->started_us));
    json_put(row, "alerts", json_text(*call->findings ? call->findings : NULL));
    return row;
}

json_t *stored_alert_json(const struct alert *alert)
{
    json_t *row = new_row("alerts", alert->serial);
    json_put(row, "id", json_integer(alert->id));
    json_put(row, "alert", json_text(alert_kind_name(alert->kind)));
    json_put(row, "raised", json_wall_time(alert->raised_us));
    json_put(row, "text", json_text(alert->sentence));
    json_put(row, "event_id", alert->event_id ? json_integer(alert->event_id) : json_null());
    json_put(row, "pending", json_boolean(alert->is_pending));
    json_put(row, "delivered", json_wall_time(alert->delivered_us));
    return row;
}

static void put_csv_value(struct csv_writer *csv, const json_t *value)
{
    char text[BLAST_TEXT_SIZE] = "";
    if (json_is_number(value))
        text_format(text, sizeof text, "%.15g", json_number_value(value));
    else if (json_is_boolean(value))
        text_copy(text, sizeof text, json_is_true(value) ? "yes" : "no");
    csv_cell(csv, json_is_string(value) ? json_string_value(value) : text);
}

static void put_csv_row(struct buffer *out, json_t *row, bool as_heading)
{
    struct csv_writer csv = {.out = out};
    for (void *item = json_object_iter(row); item; item = json_object_iter_next(row, item)) {
        if (as_heading)
            csv_cell(&csv, json_object_iter_key(item));
        else
            put_csv_value(&csv, json_object_iter_value(item));
    }
    csv_end_row(&csv);
}

void list_writer_put(struct list_writer *writer, json_t *row)
{
    if (writer->as_csv) {
        json_object_del(row, "kind");
        if (writer->count == 0)
            put_csv_row(writer->out, row, true);
        put_csv_row(writer->out, row, false);
        json_decref(row);
    } else {
        buffer_printf(writer->out, writer->count == 0 ? "[" : ",");
        json_append_line(writer->out, row);
    }
    writer->count++;
}

void list_writer_finish(struct list_writer *writer)
{
    if (!writer->as_csv)
        buffer_printf(writer->out, writer->count == 0 ? "[]\n" : "]\n");
}

char *stored_event_remark(char out[static EVENT_REMARK_SIZE], const struct stored_event *event,
                          struct blast_verdict verdict)
{
    static const char *const words[] = {[OUTCOME_NOT_JUDGED] = "",
                                        [OUTCOME_WITHIN] = "within",
                                        [OUTCOME_UNDECIDED] = "UNDECIDED",
                                        [OUTCOME_OVER_RANGE] = "OVER RANGE",
                                        [OUTCOME_EXCEEDED] = "EXCEEDED"};
    const unsigned flaws = event->digest.flaws;
    text_copy(out, EVENT_REMARK_SIZE, flaws & FLAW_OUTDATED ? "OUTDATED" : words[verdict.overall]);
    if (verdict.is_warning)
        text_append(out, EVENT_REMARK_SIZE, ", WARNING");
    if (flaws & FLAW_CONTRADICTED)
        text_append(out, EVENT_REMARK_SIZE, ", contradicted");
    if (event->twin_of)
        text_append(out, EVENT_REMARK_SIZE, ", twin of %lld", (long long)event->twin_of);
    if (event->digest.check != BLAST_VERIFIED && !(flaws & FLAW_OUTDATED))
        text_append(out, EVENT_REMARK_SIZE, ", unverified");
    return event->false_trigger ? text_append(out, EVENT_REMARK_SIZE, ", false trigger") : out;
}

char *stored_interval_length(char out[static BLAST_TEXT_SIZE], int64_t start_s, int64_t stop_s)
{
    if (isnan(length_s(start_s, stop_s)))
        return text_copy(out, BLAST_TEXT_SIZE, "unknown");
    const long long seconds = stop_s - start_s;
    return text_format(out, BLAST_TEXT_SIZE, "%lld:%02lld:%02lld", seconds / 3600,
                       seconds / 60 % 60, seconds % 60);
}

char *stored_call_remark(char *out, size_t size, const struct stored_call *call)
{
    char outcome[CALL_OUTCOME_SIZE];
    text_clean(outcome, sizeof outcome, call->outcome, sizeof call->outcome);
    return text_format(out, size, "%s%s%s%s%s%s%s", call->findings,
                       *call->findings ? "; call " : "",
                       call->ended_us == 0 ? "not finished"
                       : call->succeeded   ? "ok"
                                           : "FAILED",
                       call->erased ? ", erased" : "", call->restarted ? ", restarted" : "",
                       *outcome ? ": " : "", outcome);
}

char *stored_call_summary(char out[static ERROR_SIZE], const struct stored_call *call)
{
    char remark[ERROR_SIZE];
    return text_format(out, ERROR_SIZE, "%d event%s, %d log entr%s; %s", call->events,
                       plural((size_t)call->events), call->intervals,
                       call->intervals == 1 ? "y" : "ies",
                       stored_call_remark(remark, sizeof remark, call));
}

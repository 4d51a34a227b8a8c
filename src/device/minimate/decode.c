#include "src/device/minimate/decode.h"

#include "proto/blast/event.h"
#include "proto/minimate/frame.h"
#include "src/base/alloc.h"
#include "src/base/text.h"

#include <inttypes.h>

json_t *minimate_key_json(uint32_t key)
{
    char text[16];
    return json_text(text_format(text, sizeof text, "%08" PRIx32, key));
}

json_t *minimate_time_json(struct minimate_time time)
{
    char text[MINIMATE_TIME_TEXT_SIZE];
    return json_text(time.year ? minimate_time_format(text, time, 'T') : NULL);
}

static json_t *velocity_json(float in_s)
{
    return json_figure(in_s * MM_PER_INCH, 3);
}

static json_t *count_json(int count, bool is_known)
{
    return is_known ? json_integer(count) : json_null();
}

void minimate_put_status(json_t *object, const struct minimate_status *status)
{
    json_put(object, "monitoring", json_boolean(status->is_monitoring));
    json_put(object, "clock", minimate_time_json(status->clock));
    json_put(object, "battery_v", json_figure(status->battery_v, 2));
    json_put(object, "memory_total_bytes", json_integer(status->memory_total));
    json_put(object, "memory_free_bytes", json_integer(status->memory_free));
}

void minimate_put_identity(json_t *object, const struct minimate_identity *identity)
{
    json_put(object, "firmware", json_text(*identity->firmware ? identity->firmware : NULL));
    json_put(object, "calibration_year",
             count_json(identity->calibration_year, identity->calibration_year > 0));
}

void minimate_put_summary(json_t *object, const struct minimate_summary *summary)
{
    static const char *const keys[] = {"tran_mm_s", "vert_mm_s", "long_mm_s"};
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++)
        json_put(object, keys[i], velocity_json(summary->peak_in_s[i]));
    json_put(object, "pvs_mm_s", velocity_json(summary->vector_sum_in_s));
    json_put(object, "mic_pa", json_figure(summary->microphone_psi * PA_PER_PSI, 2));
    json_put(object, "project", json_text(summary->project));
}

static json_t *setup_json(const struct minimate_setup *setup)
{
    json_t *object = json_object();
    json_t *geophones = json_array();
    json_put(object, "mode", json_text(setup->mode ? minimate_mode_name(setup->mode) : NULL));
    json_put(object, "sample_rate_hz", count_json(setup->sample_rate_hz, setup->sample_rate_hz));
    json_put(object, "record_time_s", json_figure(setup->record_time_s, 2));
    json_put(object, "pretrigger_s", json_figure(setup->pretrigger_s, 2));
    json_put(object, "histogram_interval_s",
             count_json(setup->histogram_interval_s, setup->histogram_interval_s));
    for (size_t i = 0; i < MINIMATE_NOTES; i++)
        json_put(object, minimate_field_names[i], json_text(setup->notes[i]));
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        json_t *geophone = json_object();
        json_put(geophone, "name", json_text(minimate_channel_names[i]));
        json_put(geophone, "trigger_mm_s", velocity_json(setup->geophones[i].trigger_in_s));
        json_put(geophone, "alarm_mm_s", velocity_json(setup->geophones[i].alarm_in_s));
        json_put(geophone, "range_mm_s", velocity_json(setup->geophones[i].range_in_s));
        json_push(geophones, geophone);
    }
    json_put(object, "geophones", geophones);
    return object;
}

static json_t *dialling_json(const struct minimate_dialling *dialling)
{
    json_t *object = json_object();
    json_t *times = json_array();
    char time[16];
    for (size_t i = 0; i < COUNT_OF(dialling->times); i++)
        if (dialling->at_times && dialling->times[i].is_enabled)
            json_push(times,
                      json_text(text_format(time, sizeof time, "%02d:%02d", dialling->times[i].hour,
                                            dialling->times[i].minute)));
    json_put(object, "enabled", json_boolean(dialling->is_enabled));
    json_put(object, "dial", json_text(dialling->dial));
    json_put(object, "after_event", json_boolean(dialling->after_event));
    json_put(object, "times", times);
    json_put(object, "retries", json_integer(dialling->retries));
    json_put(object, "retry_gap_s", json_integer(dialling->retry_gap_s));
    json_put(object, "connection_wait_s", json_integer(dialling->connection_wait_s));
    json_put(object, "warm_up_s", json_integer(dialling->warm_up_s));
    return object;
}

void minimate_put_info(json_t *object, const struct minimate_unit *unit)
{
    const struct minimate_preferences *preferences = &unit->preferences;
    bool is_known = preferences->backlight_s >= 0;
    json_t *settings = json_object();
    json_put(settings, "backlight_s", count_json(preferences->backlight_s, is_known));
    json_put(settings, "power_saving_min", count_json(preferences->power_saving_min, is_known));
    json_put(settings, "lcd_cycle", count_json(preferences->lcd_cycle, is_known));
    json_put(object, "setup", setup_json(&unit->setup));
    json_put(object, "settings", settings);
    json_put(object, "call_home",
             unit->has_dialling ? dialling_json(&unit->dialling) : json_null());
}

static void put_meaning(json_t *object, const struct minimate_frame *reply)
{
    struct wire_reader body = wire_reader(reply->body, reply->size);
    struct minimate_status status;
    char serial[MINIMATE_SERIAL_SIZE];
    uint8_t command = reply->command;
    if (command == MINIMATE_READ_STATUS && minimate_status_read(&status, body.next, body.left)) {
        minimate_put_status(object, &status);
    } else if (command == MINIMATE_READ_SERIAL &&
               minimate_serial_read(serial, body.next, body.left)) {
        json_put(object, "serial", json_text(serial));
    } else if (command == MINIMATE_READ_IDENTITY) {
        struct minimate_identity identity = minimate_identity_read(body.next, body.left);
        minimate_put_identity(object, &identity);
    } else if (command == MINIMATE_READ_SUMMARY) {
        struct minimate_summary summary = minimate_summary_read(body.next, body.left);
        json_put(object, "time", minimate_time_json(summary.time));
        minimate_put_summary(object, &summary);
    } else if ((command == MINIMATE_FIRST_RECORD || command == MINIMATE_NEXT_RECORD) &&
               body.left >= 8) {
        json_put(object, "key", minimate_key_json(wire_u32be(&body)));
        json_put(object, "size", json_integer(wire_u32be(&body)));
    }
}

static json_t *frame_json(const struct minimate_frame *frame, bool is_sound)
{
    json_t *object = json_object();
    json_put(object, "type",
             json_text(!is_sound         ? "damaged"
                       : frame->is_reply ? "reply"
                                         : "request"));
    json_put(object, "command", json_hex(&frame->command, 1));
    json_put(object, "name", json_text(minimate_command_name(frame->command)));
    json_put(object, "length", json_integer(frame->length));
    json_put(object, "address", minimate_key_json(frame->address));
    json_put(object, "selector", minimate_key_json(frame->selector));
    if (is_sound && frame->is_reply && frame->size > 0)
        put_meaning(object, frame);
    json_put(object, "body", json_hex(frame->body, frame->size));
    return object;
}

size_t minimate_decode(void *state, const uint8_t *bytes, size_t size, FILE *out)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct minimate_frame frame;
    enum minimate_split found;
    size_t count = 0;
    while ((found = minimate_split(state, &input, &frame)) != MINIMATE_SPLIT_EMPTY) {
        json_write_line(out, found == MINIMATE_SPLIT_WAKE
                                 ? json_pack("{ss}", "type", "wake")
                                 : frame_json(&frame, found == MINIMATE_SPLIT_FRAME));
        count += found == MINIMATE_SPLIT_FRAME;
    }
    return count;
}

const char *minimate_record_kind(const struct minimate_record *record)
{
    return record->kind == MINIMATE_EVENT ? "unknown" : minimate_kind_name(record->kind);
}

json_t *minimate_record_json(const struct minimate_record *record)
{
    json_t *object = json_object();
    json_put(object, "key", minimate_key_json(record->key));
    json_put(object, "kind", json_text(minimate_record_kind(record)));
    json_put(object, "time", minimate_time_json(record->time));
    json_put(object, "size", record->size ? json_integer(record->size) : json_null());
    if (record->kind == MINIMATE_LOG)
        json_put(object, "until", minimate_time_json(record->entry.stop));
    else
        minimate_put_summary(object, &record->summary);
    return object;
}

json_t *minimate_records_json(const struct minimate_unit *unit)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < unit->record_count; i++) {
        json_t *object = minimate_record_json(&unit->records[i]);
        json_put(object, "downloaded", json_boolean(unit->records[i].stored_id));
        json_push(list, object);
    }
    return list;
}

json_t *minimate_unit_json(const struct minimate_unit *unit, bool with_info)
{
    json_t *object = allocated(json_object());
    json_put(object, "serial", json_text(unit->serial));
    minimate_put_status(object, &unit->status);
    json_put(object, "clock_drift_s",
             unit->status.clock.year ? json_integer(unit->drift_s) : json_null());
    if (with_info) {
        minimate_put_identity(object, &unit->identity);
        minimate_put_info(object, unit);
    }
    return object;
}

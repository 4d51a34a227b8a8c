#include "src/export/kart/rows.h"

#include "src/export/kart/json.h"

static json_t *json_known(int64_t value, int64_t unknown)
{
    return value == unknown ? json_null() : json_integer(value);
}

json_t *recording_facts_json(const struct recording *recording)
{
    json_t *object = allocated(json_object());
    json_put(object, "name", json_text(recording->name));
    json_put(object, "size", json_integer(recording->size));
    json_put(object, "time", json_text(*recording->start ? recording->start : NULL));
    json_put(object, "driver", json_text(recording_driver(recording)));
    json_put(object, "kart", json_text(recording_kart(recording)));
    json_put(object, "track", json_text(recording->track));
    json_put(object, "vehicle", json_text(recording->vehicle));
    json_put(object, "laps", json_known(recording->laps, -1));
    json_put(object, "best_ms", json_known(recording_best_ms(recording), 0));
    json_put(object, "duration_ms", json_known(recording->duration_ms, 0));
    json_put(object, "top_speed_kmh", json_figure(recording_top_speed_kmh(recording), 1));
    json_put(object, "logger", json_text(recording->logger));
    return object;
}

json_t *recording_json(const struct recording *recording)
{
    json_t *object = recording_facts_json(recording);
    json_put(object, "clock_unset", json_boolean(recording_clock_was_unset(recording)));
    json_put_notes(object, &recording->notes);
    json_put(object, "serial", json_known(recording->serial, 0));
    json_put(object, "downloaded", json_boolean(recording_is_verified(recording)));
    json_put(object, "cut_short", json_boolean(recording->state == RECORDING_CUT_SHORT));
    json_put(object, "status", json_text(recording_status(recording)));
    json_put(object, "file", json_text(recording->copy.path));
    json_put(object, "file_size",
             recording->copy.path ? json_integer((json_int_t)recording->copy.size) : json_null());
    return object;
}

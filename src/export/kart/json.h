/* A kart's run as JSON: its particulars, laps, corners and the range of each channel. */
#ifndef EXPORT_KART_JSON_H
#define EXPORT_KART_JSON_H

#include "src/base/json.h"
#include "src/kart/run.h"

json_t *kart_run_json(const struct kart_run *run);
/* Adds sprockets, pressures and note. */
void json_put_notes(json_t *object, const struct run_notes *notes);

#endif

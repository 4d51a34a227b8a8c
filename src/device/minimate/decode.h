/* A MiniMate's frames and values as JSON. */
#ifndef DEVICE_MINIMATE_DECODE_H
#define DEVICE_MINIMATE_DECODE_H

#include "src/base/json.h"
#include "src/device/minimate/unit.h"

/* For `pitwall decode`; the state is a minimate_splitter. */
size_t minimate_decode(void *state, const uint8_t *bytes, size_t size, FILE *out);

json_t *minimate_key_json(uint32_t key);
json_t *minimate_time_json(struct minimate_time time);

/* These add their keys to an object. */
void minimate_put_status(json_t *object, const struct minimate_status *status);
void minimate_put_identity(json_t *object, const struct minimate_identity *identity);
void minimate_put_summary(json_t *object, const struct minimate_summary *summary);

/* The setup, the settings and the call-home settings. */
void minimate_put_info(json_t *object, const struct minimate_unit *unit);

/* What `status`, `info` and `list` print. */
json_t *minimate_unit_json(const struct minimate_unit *unit, bool with_info);
json_t *minimate_records_json(const struct minimate_unit *unit);
json_t *minimate_record_json(const struct minimate_record *record);
const char *minimate_record_kind(const struct minimate_record *record);

#endif

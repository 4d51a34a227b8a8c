/* A stored or listed recording as a row of a list in JSON. */
#ifndef EXPORT_KART_ROWS_H
#define EXPORT_KART_ROWS_H

#include "src/base/json.h"
#include "src/store/recordings.h"

/* What a logger lists of it; the second adds what has become of it here. */
json_t *recording_facts_json(const struct recording *recording);
json_t *recording_json(const struct recording *recording);

#endif

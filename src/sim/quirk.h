/* Rival readings of what is only inferred of a device. A simulator names them in a table that
 * starts with "none" and ends with NULL, and can have any set of them at once. */
#ifndef SIM_QUIRK_H
#define SIM_QUIRK_H

#include "src/base/error.h"

#include <stdint.h>

#define QUIRK(index) (UINT32_C(1) << (index))

/* Reads names with commas between into a set. `names` is NULL for a simulator that has none. */
bool quirks_parse(uint32_t *quirks, const char *text, const char *const *names,
                  struct error *error);

#endif

/* One lap's corners as a table, set against another lap's. */
#ifndef EXPORT_KART_CORNERS_H
#define EXPORT_KART_CORNERS_H

#include "src/export/text_table.h"
#include "src/kart/run.h"
#include "src/kart/units.h"

/* `reference` may be NULL. */
struct text_table corners_table(const struct kart_run *run, const struct corner_figures *corners,
                                const struct corner_figures *reference, enum kart_units units);
/* "Turn 4: 0.21 s, 6 km/h slower at the apex". Returns `out`. */
char *corner_verdict(char *out, size_t size, const struct kart_track *track, size_t corner,
                     const struct corner_figures *corners, const struct corner_figures *reference,
                     enum kart_units units);

#endif

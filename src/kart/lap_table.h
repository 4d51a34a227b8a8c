/* The table of laps as text, for the console and for `pitwall show` alike. */
#ifndef KART_LAP_TABLE_H
#define KART_LAP_TABLE_H

#include "src/kart/laps.h"
#include "src/kart/units.h"

enum {
    KART_TITLE_SIZE = XRK_NAME_SIZE + 16,
    KART_COLUMN_LIMIT = 8 + KART_SECTOR_LIMIT + KART_TEMPERATURE_LIMIT
};

enum kart_figure {
    KART_NUMBER,
    KART_TIME,
    KART_GAP,
    KART_SECTOR,
    KART_TOP_SPEED,
    KART_LOW_SPEED,
    KART_RPM,
    KART_CORNER_RPM,
    KART_TEMPERATURE,
    KART_DISTANCE
};

struct kart_column {
    enum kart_figure figure;
    size_t which; /* sector or temperature */
    char title[KART_TITLE_SIZE];
    int width;
};

struct kart_lap_table {
    const struct kart_laps *laps;
    enum kart_units units;
    struct kart_column columns[KART_COLUMN_LIMIT];
    size_t column_count;
};

/* Has columns only for what the recording measured. */
void kart_lap_table_init(struct kart_lap_table *table, const struct kart_laps *laps,
                         enum kart_units units);

/* Returns whether the figure is the best of the recording; the text then ends in a star. */
bool kart_lap_table_cell(char *out, size_t size, const struct kart_lap_table *table, size_t row,
                         size_t column);

#endif

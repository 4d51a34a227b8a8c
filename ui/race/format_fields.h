/* The fields of a class's format, as text. The Format and Scoring dialogs each have some of them.
 */
#ifndef UI_RACE_FORMAT_FIELDS_H
#define UI_RACE_FORMAT_FIELDS_H

#include "src/race/format.h"
#include "ui/widgets/dialog.h"

enum format_part {
    PART_SEATS,
    PART_ROUNDS,
    PART_LENGTH,
    PART_POINTS,
    PART_DROPPED,
    PART_MOVE_UPS,
    PART_SCORING,
    PART_START,
    PART_COUNTED
};

struct format_field {
    const char *label;
    enum format_part part;
    enum stage stage;
    const char *hint;
};

/* Each ends with an empty row. */
extern const struct format_field format_fields[], scoring_fields[];

void format_fields_add(struct dialog *dialog, const struct format_field *fields);
void format_fields_show(struct dialog *dialog, const struct format_field *fields,
                        const struct class_format *format, enum counter counter);

/* Changes in `format` only what the dialog no longer has as it was in `shown`. So one dialog can
 * cut a round from classes that differ in everything else. */
bool format_fields_read(const struct dialog *dialog, const struct format_field *fields,
                        const struct class_format *shown, enum counter counter,
                        struct class_format *format, struct error *error);

#endif

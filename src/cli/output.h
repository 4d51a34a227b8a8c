/* --format and --output, for the commands that export. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "src/base/buffer.h"
#include "src/cli/command.h"
#include "src/export/race/results.h"

enum export_format {
    EXPORT_CSV,
    EXPORT_JSON,
    EXPORT_HTML,
    EXPORT_LAPS, /* CSV with a row for each lap */
    EXPORT_XRK,
    EXPORT_GPX,
    EXPORT_ASCII, /* as Blastware writes it */
    EXPORT_PDF,
    EXPORT_CSV_METRIC,
    EXPORT_AIM_CSV,
};

/* Says why it fails. */
typedef enum exit_status export_fn(const struct app *app, const char *which,
                                   enum export_format format, struct buffer *out);

extern const struct setting_group output_settings;

/* Whether the user gave either flag. */
bool output_is_asked_for(const struct app *app);

/* The one that the flags ask for, where --output names a folder. Says why it fails. */
enum exit_status output_format(const struct invocation *invocation, unsigned formats,
                               enum export_format *format);
/* Exports in the format asked for, which must have its bit in `formats`. */
enum exit_status output_write(const struct invocation *invocation, unsigned formats,
                              export_fn *write, const char *which);

/* Lines the columns up on standard output, and frees the table. */
void text_table_print(struct text_table table);

/* A race's result, and who of each team drove how much. */
void race_print(const struct race *race);

/* From the column that the cursor is in; later lines begin there too. */
void print_wrapped(int indent, const char *text);

#endif

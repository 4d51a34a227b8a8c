#include "src/cli/output.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/export/file.h"
#include "src/race/stints.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static const char *const format_names[] = {"csv",   "json", "html",       "laps",    "xrk", "gpx",
                                           "ascii", "pdf",  "csv-metric", "aim-csv", NULL};

static const char *const extensions[] = {
    [EXPORT_CSV] = "csv",    [EXPORT_JSON] = "json", [EXPORT_HTML] = "html htm",
    [EXPORT_LAPS] = "laps",  [EXPORT_XRK] = "xrk",   [EXPORT_GPX] = "gpx",
    [EXPORT_ASCII] = "txt",  [EXPORT_PDF] = "pdf",   [EXPORT_CSV_METRIC] = "csv",
    [EXPORT_AIM_CSV] = "csv"};

/* Endings that other programs would take at their word. */
#define STRICT_EXTENSIONS                                                                        \
    "xlsx xlsm xlsb xls ods numbers docx doc odt rtf pptx pdf html htm xml kml gpx xrk xrz png " \
    "jpg jpeg svg zip gz"

const struct setting_group output_settings = {
    .title = "Export",
    .settings =
        (const struct setting[]){
            {.name = "format",
             .type = SETTING_CHOICE,
             .help = "csv, unless --json or the file's name says otherwise",
             .choices = format_names},
            {.name = "output",
             .type = SETTING_PATH,
             .value_name = "FILE",
             .help = "write a new file, not standard output"},
            {0},
        },
};

bool output_is_asked_for(const struct app *app)
{
    return settings_text(app->settings, "format") || settings_text(app->settings, "output");
}

static const char *extension_of(const char *path)
{
    return path && strrchr(path, '.') ? strrchr(path, '.') + 1 : "";
}

static bool promises_another_format(const char *path, unsigned formats)
{
    for (int format = 0; format_names[format]; format++)
        if (formats & 1U << format && text_lists(extensions[format], extension_of(path)))
            return false;
    return text_lists(STRICT_EXTENSIONS, extension_of(path));
}

static enum export_format chosen_format(const struct invocation *invocation, unsigned formats,
                                        const char *output)
{
    if (settings_text(invocation->app->settings, "format"))
        return settings_choice(invocation->app->settings, "format");
    if (invocation->json)
        return EXPORT_JSON;
    const char *extension = extension_of(output);
    for (int format = 0; format_names[format]; format++)
        if (formats & 1U << format && text_lists(extensions[format], extension))
            return format;
    return EXPORT_CSV;
}

static enum exit_status deliver(const struct buffer *contents, const char *output)
{
    if (!output) {
        /* The cause stays in the stream, and is reported when the command ends. */
        return fwrite(buffer_text(contents), 1, contents->size, stdout) == contents->size
                   ? STATUS_OK
                   : STATUS_FAILED;
    }
    struct error error;
    return export_file_create(output, contents, &error)
               ? STATUS_OK
               : command_fail(STATUS_FAILED, "%s", error.text);
}

static char *list_formats(char out[static ERROR_SIZE], unsigned formats)
{
    out[0] = '\0';
    for (int format = 0; format_names[format]; format++)
        if (formats & 1U << format)
            text_append(out, ERROR_SIZE, " %s", format_names[format]);
    return out;
}

enum exit_status output_format(const struct invocation *invocation, unsigned formats,
                               enum export_format *format)
{
    char names[ERROR_SIZE];
    *format = chosen_format(invocation, formats, NULL);
    return formats & 1U << *format ? STATUS_OK
                                   : command_unknown("format for this", format_names[*format],
                                                     list_formats(names, formats));
}

enum exit_status output_write(const struct invocation *invocation, unsigned formats,
                              export_fn *write, const char *which)
{
    const char *output = settings_text(invocation->app->settings, "output");
    if (output && strcmp(output, "-") == 0)
        output = NULL;
    const enum export_format format = chosen_format(invocation, formats, output);
    char names[ERROR_SIZE];
    list_formats(names, formats);
    if (!(formats & 1U << format))
        return command_unknown("format for this", format_names[format], names);
    if (!settings_text(invocation->app->settings, "format") &&
        promises_another_format(output, formats))
        return command_fail(
            STATUS_USAGE,
            "%s: this cannot be written as .%s; use another ending, or choose --format from:%s",
            output, extension_of(output), names);
    if (!output && (format == EXPORT_XRK || format == EXPORT_PDF) && isatty(STDOUT_FILENO))
        return command_fail(STATUS_USAGE, "%s is not text; give --output FILE",
                            format_names[format]);
    struct buffer contents = {0};
    enum exit_status status = write(invocation->app, which, format, &contents);
    if (status == STATUS_OK)
        status = deliver(&contents, output);
    buffer_free(&contents);
    return status;
}

void text_table_print(struct text_table table)
{
    /* Below 0, a column is that wide and lines up on the left. */
    int *widths = xcalloc(table.columns, sizeof *widths);
    for (size_t i = 0; i < table.count; i++)
        if (text_width(table.cells[i]) > widths[i % table.columns])
            widths[i % table.columns] = text_width(table.cells[i]);
    for (size_t column = 0; column < table.columns; column++)
        widths[column] *= text_table_has_figures(&table, column) ? 1 : -1;
    int owed = 0;
    for (size_t i = 0; i < table.count; i++) {
        const int width = widths[i % table.columns];
        const int spare = abs(width) - text_width(table.cells[i]);
        owed += width > 0 ? spare : 0;
        if (*table.cells[i]) {
            printf("%*s%s", owed, "", table.cells[i]);
            owed = 0;
        }
        owed += 2 + (width > 0 ? 0 : spare);
        if ((i + 1) % table.columns == 0) {
            putchar('\n');
            owed = 0;
        }
    }
    free(widths);
    text_table_free(&table);
}

void race_print(const struct race *race)
{
    text_table_print(results_table(race, FOR_PEOPLE));
    if (!race_has_teams(race))
        return;
    putchar('\n');
    text_table_print(crews_table(race));
}

void print_wrapped(int indent, const char *text)
{
    enum {
        LINE_COLUMNS = 79
    };
    int column = indent;
    for (int length; *(text += strspn(text, " ")); text += length) {
        length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_COLUMNS)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
    }
    putchar('\n');
}

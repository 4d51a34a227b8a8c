#include "src/cli/output.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/export/file.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static const char *const format_names[] = {"csv", "json",  "html", "laps", "xrk",
                                           "gpx", "ascii", "pdf",  NULL};

const struct setting_group output_settings = {
    .title = "Export",
    .settings =
        (const struct setting[]){
            {.name = "format",
             .type = SETTING_CHOICE,
             .help = "csv, unless --json or the file's name says otherwise",
             .choices = format_names},
            {.name = "output",
             .value_name = "FILE",
             .help = "write a new file, not standard output"},
            {0},
        },
};

bool output_is_asked_for(const struct hub *hub)
{
    return settings_text(hub->settings, "format") || settings_text(hub->settings, "output");
}

static enum export_format chosen_format(const struct invocation *invocation, unsigned formats,
                                        const char *output)
{
    if (settings_text(invocation->hub->settings, "format"))
        return settings_choice(invocation->hub->settings, "format");
    if (invocation->json)
        return EXPORT_JSON;
    const char *extension = output ? strrchr(output, '.') : NULL;
    for (int format = 0; extension && format_names[format]; format++)
        if (formats & 1U << format &&
            strcasecmp(extension + 1, format == EXPORT_ASCII ? "txt" : format_names[format]) == 0)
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
    char *path = path_expand(output);
    bool ok = export_file_create(path, contents, &error);
    free(path);
    return ok ? STATUS_OK : command_fail(STATUS_FAILED, "%s", error.text);
}

enum exit_status output_write(const struct invocation *invocation, unsigned formats,
                              export_fn *write, const char *which)
{
    const char *output = settings_text(invocation->hub->settings, "output");
    if (output && strcmp(output, "-") == 0)
        output = NULL;
    const enum export_format format = chosen_format(invocation, formats, output);
    if (!(formats & 1U << format)) {
        char names[ERROR_SIZE] = "";
        for (int other = 0; format_names[other]; other++)
            if (formats & 1U << other)
                text_append(names, sizeof names, " %s", format_names[other]);
        return command_unknown("format for this", format_names[format], names);
    }
    if (!output && (format == EXPORT_XRK || format == EXPORT_PDF) && isatty(STDOUT_FILENO))
        return command_fail(STATUS_USAGE, "%s is not text; give --output FILE",
                            format_names[format]);
    struct buffer contents = {0};
    enum exit_status status = write(invocation->hub, which, format, &contents);
    if (status == STATUS_OK)
        status = deliver(&contents, output);
    buffer_free(&contents);
    return status;
}

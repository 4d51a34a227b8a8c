#include "src/cli/show.h"

#include "src/base/files.h"
#include "src/cli/commands.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static const struct shown_kind *const kinds[] = {&shown_recording, &shown_event, NULL};

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &output_settings);
    for (size_t i = 0; kinds[i]; i++)
        if (kinds[i]->add_settings)
            kinds[i]->add_settings(settings);
}

static const struct shown_kind *kind_of(const char *path, struct error *error)
{
    uint8_t head[SHOW_HEAD_BYTES];
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    ssize_t size = fd < 0 ? -1 : pread(fd, head, sizeof head, 0);
    close_quietly(&fd);
    if (size < 0) {
        error_from_errno(error, path, errno);
        return NULL;
    }
    for (size_t i = 0; size > 0 && kinds[i]; i++)
        if (kinds[i]->recognises(head, (size_t)size))
            return kinds[i];
    error_set(error, "%s: %s", path,
              size == 0
                  ? "the file is empty"
                  : "not an AiM recording, a stored MiniMate event or a Blastware ASCII export");
    return NULL;
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *path = invocation->operands[0];
    struct error error;
    const struct shown_kind *kind = kind_of(path, &error);
    if (!kind)
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (kind == &shown_event)
        command_ignore(invocation->app, RECORDING_OPTIONS, "on an event");
    else
        command_ignore(invocation->app, EVENT_OPTIONS, "on a recording");
    return output_is_asked_for(invocation->app)
               ? output_write(invocation, kind->formats, kind->write, path)
               : kind->show(invocation, path);
}

const struct command show_command = {
    .name = "show",
    .usage = "FILE [--format FORMAT] [--output FILE]",
    .summary = "Read or convert a kart recording or a seismograph event",
    .remarks = "FILE is an AiM .xrk, .xrz or .hrz, Race Studio's CSV, a Blastware binary event or "
               "ASCII export, or an event file of pitwall's. A recording converts to csv, aim-csv, "
               "json, laps, xrk or gpx, and an event to csv, json, ascii or pdf.",
    .examples =
        "show a_0079.xrz --output track.gpx\nshow blast.TXT --standard din --output report.pdf",
    .store = OPENS_STORE_ITSELF,
    .add_settings = add_settings,
    .options = "format output " RECORDING_OPTIONS " " EVENT_OPTIONS,
    .verbs =
        (const struct verb[]){{.name = "", .usage = "FILE", .fewest = 1, .most = 1, .run = run},
                              {0}},
};

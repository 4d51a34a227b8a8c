#include "src/cli/show_event.h"

#include <stdlib.h>

#include "src/cli/show.h"
#include "src/export/blast/event.h"
#include "src/export/blast/event_format.h"
#include "src/settings/blast.h"
#include "src/store/event_load.h"
#include "src/store/sites.h"

/* A file is judged by its site too, if there is a store. */
static struct blast_limits limits_of(const struct app *app, const struct blast_choices *choices,
                                     const struct blast_event *event)
{
    struct sites sites = {0};
    struct error error = {""};
    char *folder = command_data_folder(app);
    struct store *own =
        !app->store && store_exists(folder) ? store_open_for(folder, STORE_TO_READ, &error) : NULL;
    if (own || app->store)
        sites_load(own ? own : app->store, choices, &sites, &error);
    if (*error.text)
        fprintf(stderr,
                "pitwall: the sites could not be read, so the general limits are used: %s\n",
                error.text);
    const struct blast_limits limits = sites_limits(&sites, choices, event->serial, event->time_s);
    sites_free(&sites);
    store_close(own);
    free(folder);
    return limits;
}

static enum exit_status make_report(struct blast_report *report, const struct app *app,
                                    const struct blast_study *study,
                                    const struct event_marks *marks)
{
    struct blast_choices choices;
    struct error error;
    const bool ok = blast_choices_read(&choices, app->settings, &error);
    choices.limits = limits_of(app, &choices, &study->event);
    blast_report_make(report, study, &choices, marks);
    return ok ? STATUS_OK : command_fail(STATUS_USAGE, "%s", error.text);
}

enum exit_status event_print(const struct app *app, struct blast_study *study,
                             const struct event_marks *marks, bool as_json)
{
    struct blast_report report;
    struct buffer text = {0};
    const enum exit_status status = make_report(&report, app, study, marks);
    if (status == STATUS_OK && as_json)
        json_append_line(&text, event_json(&report, false));
    else if (status == STATUS_OK)
        event_write_text(&text, &report);
    fputs(buffer_text(&text), stdout);
    if (status == STATUS_OK && as_json && study->event.check == BLAST_MISMATCH)
        fprintf(stderr, "pitwall: %s\n", report.cautions);
    buffer_free(&text);
    blast_study_free(study);
    return status;
}

enum exit_status event_export(const struct app *app, struct blast_study *study,
                              const struct event_marks *marks, enum export_format format,
                              struct buffer *out)
{
    static const enum event_format formats[] = {[EXPORT_CSV] = EVENT_CSV,
                                                [EXPORT_JSON] = EVENT_JSON,
                                                [EXPORT_ASCII] = EVENT_ASCII,
                                                [EXPORT_PDF] = EVENT_PDF};
    struct blast_report report;
    struct error error;
    enum exit_status status = make_report(&report, app, study, marks);
    if (status == STATUS_OK && !event_write(out, &report, formats[format], &error))
        status = command_fail(STATUS_FAILED, "%s", error.text);
    /* A CSV has no place for it. */
    if (status == STATUS_OK && *report.cautions &&
        (format == EXPORT_CSV || study->event.check != BLAST_VERIFIED))
        fprintf(stderr, "pitwall: %s\n", report.cautions);
    blast_study_free(study);
    return status;
}

static enum exit_status show(const struct invocation *invocation, const char *path)
{
    struct blast_study study;
    struct error error;
    return event_load(&study, path, &error)
               ? event_print(invocation->app, &study, NULL, invocation->json)
               : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status write_file(const struct app *app, const char *path,
                                   enum export_format format, struct buffer *out)
{
    struct blast_study study;
    struct error error;
    return event_load(&study, path, &error) ? event_export(app, &study, NULL, format, out)
                                            : command_fail(STATUS_FAILED, "%s", error.text);
}

const struct shown_kind shown_event = {
    .add_settings = blast_settings_add,
    .recognises = blast_study_recognises,
    .show = show,
    .formats = EVENT_FORMATS,
    .write = write_file,
};

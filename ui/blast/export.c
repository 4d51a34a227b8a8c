/* Exporting the selected event or the list on view, in the background. */
#include "ui/blast/view.h"

#include "src/export/blast/event.h"
#include "src/export/file.h"
#include "ui/export_job.h"

/* Those of an event come first, in the order of enum event_format. */
static const char *const formats[] = {
    "PDF report",      "CSV of the samples", "JSON with the samples",
    "Blastware ASCII", "CSV of the list",    "JSON of the list"};
static const char *const extensions[COUNT_OF(formats)] = {"pdf", "csv", "json",
                                                          "txt", "csv", "json"};

enum {
    LIST_AS_CSV = EVENT_ASCII + 1
};

struct blast_export {
    struct blast_view *view;
    struct event_source source;
    struct listing listing;
    enum listing_kind kind;
    size_t format;
};

static void free_export(void *context)
{
    struct blast_export *export = context;
    free(export->source.copy.path);
    store_close(export->listing.store);
    free(export);
}

static bool make_event(struct blast_export *export, struct buffer *out,
                       char stem[static EVENT_FILE_SIZE], struct error *error)
{
    struct blast_study study;
    struct blast_report report;
    if (!event_source_load(&export->source, &study, error))
        return false;
    blast_report_make(&report, &study, &export->listing.choices, &export->source.marks);
    events_stem(stem, study.event.serial, study.event.time_s);
    /* A CSV has no other place to say so. */
    if (report.marks.is_contradicted)
        text_append(stem, EVENT_FILE_SIZE, "-contradicted");
    else if (study.event.check != BLAST_VERIFIED)
        text_append(stem, EVENT_FILE_SIZE, "-unverified");
    const bool ok = event_write(out, &report, export->format, error);
    blast_study_free(&study);
    return ok;
}

static bool make_list(struct blast_export *export, struct buffer *out,
                      char stem[static EVENT_FILE_SIZE], struct error *error)
{
    struct listing *listing = &export->listing;
    text_copy(stem, EVENT_FILE_SIZE, listing_names[export->kind]);
    listing->writer = (struct list_writer){.out = out, .as_csv = export->format == LIST_AS_CSV};
    return listing_run(listing, export->kind, error);
}

static char *write_export(void *context, const char *folder, struct error *error)
{
    struct blast_export *export = context;
    struct buffer contents = {0};
    char stem[EVENT_FILE_SIZE];
    char *path =
        (export->format < LIST_AS_CSV ? make_event : make_list)(export, &contents, stem, error)
            ? export_file_add(folder, stem, extensions[export->format], &contents, error)
            : NULL;
    buffer_free(&contents);
    return path;
}

static bool accept_export(void *context, const struct dialog *dialog, struct error *error)
{
    const struct blast_export *asked = context;
    struct blast_view *view = asked->view;
    char *folder = export_read_fields(dialog, formats, &view->export_choice, error);
    const bool is_list = view->export_choice.format >= LIST_AS_CSV;
    struct store *store = folder && is_list ? store_open_beside(view->app->store, error) : NULL;
    if (!folder || (is_list && !store)) {
        free(folder);
        return false;
    }
    struct blast_export *export = xcalloc(1, sizeof *export);
    *export = *asked;
    export->source = event_source_copy(&asked->source);
    export->listing.store = store;
    export->format = view->export_choice.format;
    export_job_start(view->app, folder,
                     (struct export_job){write_export, free_export, export, NULL});
    return true;
}

void blast_ask_export(struct blast_view *view)
{
    static const enum listing_kind kinds[BLAST_PAGES] = {[BLAST_PAGE_INTERVALS] = LISTING_INTERVALS,
                                                         [BLAST_PAGE_UNITS] = LISTING_UNITS,
                                                         [BLAST_PAGE_CALLS] = LISTING_CALLS};
    if (!view->is_open)
        event_view_show_stored(&view->event_view,
                               blast_event_at(view, view->tables[view->page].cursor));
    const bool has_list = !view->is_open && view->page != BLAST_PAGE_UNIT &&
                          view->page != BLAST_PAGE_SETUP && blast_row_count(view) > 0;
    const size_t first = view->event_view.source.copy.path ? 0 : LIST_AS_CSV;
    const size_t end = has_list ? COUNT_OF(formats) : LIST_AS_CSV;
    if (first == end) {
        app_notice(view->app, NOTICE_INFO, "Select a stored event or a list to export.");
        return;
    }
    /* It is settled now, as a new event may take the selection while the dialog is open. */
    struct blast_export *export = xcalloc(1, sizeof *export);
    *export = (struct blast_export){.view = view,
                                    .source = event_source_copy(&view->event_view.source),
                                    .listing = {.filter = view->filter, .choices = view->choices},
                                    .kind = kinds[view->page]};
    struct dialog *dialog =
        dialog_new(first == 0 ? "Export the event" : "Export the list", "", accept_export, export);
    dialog->release = free_export;
    export_add_fields(
        dialog,
        &(struct export_offer){formats, first, end,
                               has_list ? "A list has the rows that pass the filter." : NULL},
        &view->export_choice);
    shell_open_dialog(view->shell, dialog);
}

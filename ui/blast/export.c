/* Exporting the selected event or the list on view, in the background. */
#include "ui/blast/view.h"

#include "src/export/blast/event.h"
#include "src/export/blast/event_format.h"
#include "src/export/blast/pdf.h"
#include "src/store/sites.h"

/* Those of an event come first, in the order of enum event_format. */
static const struct export_form forms[] = {{"PDF report", "pdf"},
                                           {"CSV of the samples", "csv"},
                                           {"JSON with the samples", "json"},
                                           {"Blastware ASCII", "txt"},
                                           {"CSV of the list", "csv"},
                                           {"JSON of the list", "json"},
                                           {"PDF reports of the list", "pdf"}};

enum {
    LIST_AS_CSV = EVENT_ASCII + 1,
    LIST_AS_JSON,
    LIST_AS_PDF
};

struct blast_order {
    struct event_source source;
    struct listing listing;
    enum listing_kind kind;
    bool has_sites;
};

static bool prepare(void *order, struct export *export, const struct dialog *dialog,
                    struct error *error)
{
    (void)dialog, (void)error;
    export->reads_store =
        export->format >= LIST_AS_CSV || ((const struct blast_order *)order)->has_sites;
    return true;
}

static bool write_event(const struct blast_order *order, struct export *export, struct error *error)
{
    struct blast_study study;
    struct blast_report report;
    struct sites sites = {0};
    struct blast_choices choices = order->listing.choices;
    if ((order->has_sites && !sites_load(export->store, &choices, &sites, error)) ||
        !event_source_load(&order->source, &study, error)) {
        sites_free(&sites);
        return false;
    }
    choices.limits = sites_limits(&sites, &choices, study.event.serial, study.event.time_s);
    sites_free(&sites);
    blast_report_make(&report, &study, &choices, &order->source.marks);
    events_stem(export->stem, study.event.serial, study.event.time_s);
    /* A CSV has no other place to say so. */
    if (report.marks.is_contradicted)
        text_append(export->stem, sizeof export->stem, "-contradicted");
    else if (study.event.check != BLAST_VERIFIED)
        text_append(export->stem, sizeof export->stem, "-unverified");
    const bool ok = event_write(&export->contents, &report, export->format, error);
    blast_study_free(&study);
    return ok;
}

static bool write_event_or_list(void *context, struct export *export, struct error *error)
{
    struct blast_order *order = context;
    if (export->format < LIST_AS_CSV)
        return write_event(order, export, error);
    text_copy(export->stem, sizeof export->stem, listing_names[order->kind]);
    order->listing.store = export->store;
    if (export->format == LIST_AS_PDF)
        return events_write_pdf(&export->contents, &order->listing, error);
    order->listing.writer =
        (struct list_writer){.out = &export->contents, .as_csv = export->format == LIST_AS_CSV};
    return listing_run(&order->listing, order->kind, error);
}

static void free_order(void *context)
{
    struct blast_order *order = context;
    free(order->source.copy.path);
    free(order);
}

void blast_ask_export(void *state)
{
    struct blast_view *view = state;
    static const enum listing_kind kinds[BLAST_PAGES] = {[BLAST_PAGE_INTERVALS] = LISTING_INTERVALS,
                                                         [BLAST_PAGE_UNITS] = LISTING_UNITS,
                                                         [BLAST_PAGE_CALLS] = LISTING_CALLS};
    if (!view->is_open)
        event_view_show_stored(&view->event_view,
                               blast_event_at(view, view->tables[view->page].cursor));
    const bool has_list = !view->is_open && view->page != BLAST_PAGE_UNIT &&
                          view->page != BLAST_PAGE_SETUP && blast_row_count(view) > 0;
    const size_t first = view->event_view.source.copy.path ? 0 : LIST_AS_CSV;
    const size_t end = !has_list ? LIST_AS_CSV : LIST_AS_PDF + (view->page == BLAST_PAGE_EVENTS);
    if (first == end) {
        app_notice(view->app, NOTICE_INFO, "Select a stored event or a list to export.");
        return;
    }
    /* It is settled now, as a new event may take the selection while the dialog is open. */
    struct blast_order *order = xcalloc(1, sizeof *order);
    *order = (struct blast_order){.source = event_source_copy(&view->event_view.source),
                                  .listing = {.filter = view->filter, .choices = view->choices},
                                  .kind = kinds[view->page],
                                  .has_sites = view->sites.count > 0};
    static const struct exporter exporter = {forms, prepare, write_event_or_list, free_order};
    const struct export_offer offer = {
        .title = first == 0 ? "Export the event" : "Export the list",
        .hint = has_list ? "A list has the rows that pass the filter." : NULL,
        .first = first,
        .end = end,
        .last = &view->export_choice};
    shell_open_dialog(view->shell, export_dialog(view->app, &exporter, &offer, order));
}

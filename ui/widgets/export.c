#include "ui/widgets/export.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/files.h"
#include "src/export/file.h"

#define HOME_FOLDER "~/"

enum {
    FORMAT_FIELD,
    FOLDER_FIELD
};

struct export_run {
    struct app *app;
    const struct exporter *exporter;
    struct export_offer offer;
    void *order;
    struct export export;
    bool has_begun;      /* so the job, and not the dialog, frees it */
    char *folder, *path; /* of the last file */
    size_t written;
    struct error problem;
};

static void free_run(struct export_run *run)
{
    if (run->order)
        run->exporter->release(run->order);
    store_close(run->export.store);
    free(run->folder);
    free(run->path);
    free(run);
}

static void write_file(void *context)
{
    struct export_run *run = context;
    struct export *export = &run->export;
    for (; export->index <= export->more; export->index++) {
        char *path = NULL;
        if (run->exporter->write(run->order, export, &run->problem))
            path = export_file_add(run->folder, export->stem,
                                   run->exporter->forms[export->format].extension,
                                   &export->contents, &run->problem);
        buffer_free(&export->contents);
        run->written += path != NULL;
        free(run->path);
        run->path = path;
    }
    /* Freeing much, and closing a store, take time too. */
    run->exporter->release(run->order);
    store_close(export->store);
    run->order = export->store = NULL;
}

static void on_written(void *context)
{
    struct export_run *run = context;
    const char *summary = run->export.summary;
    const size_t wanted = run->export.more + 1;
    if (run->written > 0 && run->written < wanted)
        app_notice(run->app, NOTICE_WARNING, "Wrote only %zu of %zu files to %s: %s", run->written,
                   wanted, run->folder, run->problem.text);
    else if (run->written > 1)
        app_notice(run->app, NOTICE_INFO, "Wrote %zu files to %s", run->written, run->folder);
    else if (run->path)
        app_notice(run->app, NOTICE_INFO, "Wrote %s%s%s", summary, *summary ? " to " : "",
                   run->path);
    else
        app_notice(run->app, NOTICE_WARNING, "Nothing was exported: %s", run->problem.text);
    free_run(run);
}

static bool read_folder(struct export_run *run, const struct field *field, struct error *error)
{
    char typed[FIELD_SIZE];
    const char *folder = *field_text(typed, field) ? field_text(typed, field) : ".";
    free(run->folder);
    run->folder = path_from_dialog(folder, PATH_FOLDER | PATH_NEW, error);
    if (!run->folder)
        return false;
    for (size_t length = strlen(run->folder); length > 1 && run->folder[length - 1] == '/';
         length--)
        run->folder[length - 1] = '\0';
    text_copy(run->offer.last->folder, sizeof run->offer.last->folder, folder);
    return true;
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct export_run *run = context;
    struct export *export = &run->export;
    export->format = run->offer.first + field_choice(&dialog->fields[FORMAT_FIELD]);
    if (!read_folder(run, &dialog->fields[FOLDER_FIELD], error) ||
        !run->exporter->prepare(run->order, export, dialog, error))
        return false;
    if (export->reads_store)
        export->store = store_open_beside(run->app->store, &run->problem);
    run->offer.last->format = export->format;
    run->has_begun = !export->reads_store || export->store;
    if (!run->has_begun) {
        app_notice(run->app, NOTICE_WARNING, "Nothing was exported: %s", run->problem.text);
        return true;
    }
    app_notice(run->app, NOTICE_INFO, "Exporting to %s", run->folder);
    app_run_job(run->app, write_file, on_written, run);
    return true;
}

static void release(void *context)
{
    struct export_run *run = context;
    if (!run->has_begun)
        free_run(run);
}

struct dialog *export_dialog(struct app *app, const struct exporter *exporter,
                             const struct export_offer *offer, void *order)
{
    const struct export_choice *last = offer->last;
    struct export_run *run = xcalloc(1, sizeof *run);
    *run = (struct export_run){.app = app, .exporter = exporter, .offer = *offer, .order = order};
    struct dialog *dialog = dialog_new(offer->title, "", accept, run);
    dialog->release = release;

    const bool is_offered = last->format >= offer->first && last->format < offer->end;
    struct field *field =
        dialog_add_choice(dialog, "Format", (const char *const[]){NULL},
                          exporter->forms[is_offered ? last->format : offer->first].title);
    field->hint = offer->hint;
    for (size_t i = offer->first; i < offer->end; i++)
        field_add_choice(field, exporter->forms[i].title);
    dialog_add_path(dialog, "Folder", *last->folder ? last->folder : HOME_FOLDER)->hint =
        "It is made if need be, and no file in it is replaced.";
    return dialog;
}

/* Opening a Blastware file, or importing a folder of them. */
#include "ui/blast/view.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "src/base/files.h"

static void on_remark(void *context, const char *text)
{
    struct blast_view *view = context;
    device_log(view->device, "%s", text);
    view->import_remarks++;
}

static void on_finished(void *context, const struct event_import_counts *counts,
                        const char *problem)
{
    struct blast_view *view = context;
    char summary[ERROR_SIZE];
    view->import = NULL;
    view->is_stale = true;
    app_notice(view->app, problem || view->import_remarks > 0 ? NOTICE_WARNING : NOTICE_INFO,
               "%s%s%s%s", event_import_summary(summary, counts),
               problem ? "; it ended early: " : "", problem ? problem : "",
               view->import_remarks > 0 ? "; see the MiniMate's log in Devices" : "");
}

static bool accept_path(void *context, const struct dialog *dialog, struct error *error)
{
    struct blast_view *view = context;
    struct stat status;
    char *path = path_from_dialog(dialog->fields[0].value, PATH_FILE | PATH_FOLDER, error);
    if (!path)
        return false;
    const bool imports = field_choice(&dialog->fields[1]) == 1 ||
                         (stat(path, &status) == 0 && S_ISDIR(status.st_mode));
    const bool ok = !imports || !view->import || fail_with(error, "An import is under way.");
    if (ok && imports) {
        view->import_remarks = 0;
        view->import =
            event_import_start(view->app, (const char *const[]){path}, 1,
                               &(struct event_import_listener){on_remark, on_finished, view});
        view->page = BLAST_PAGE_EVENTS;
    } else if (ok) {
        event_view_show_file(&view->event_view, path);
        view->event_view.page = EVENT_PAGE_SUMMARY;
    }
    view->is_open = !imports;
    free(path);
    return ok;
}

void blast_ask_file(void *state)
{
    struct blast_view *view = state;
    struct dialog *dialog = dialog_new("Open a file, or import a folder", "", accept_path, view);
    dialog_add_path(dialog, "Path", "")->hint =
        "A Blastware ASCII export or binary event, or a folder of them.";
    dialog_add_choice(dialog, "Store a file", (const char *const[]){"no", "yes", NULL}, "no")
        ->hint = "A folder is always stored.";
    shell_open_dialog(view->shell, dialog);
}

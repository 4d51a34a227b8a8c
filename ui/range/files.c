/* The Range pane's exports, and its import from FS Golf. */
#include "ui/range/view.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/export/golf/history.h"
#include "src/export/golf/shots.h"
#include "src/golf/filter.h"
#include "src/live/golf/import.h"
#include "src/store/shots.h"

enum {
    AS_CSV,
    AS_METRIC_CSV,
    AS_JSON,
    AS_CARD,
    AS_GAPPING,
    AS_DRILLS,
    FORM_COUNT
};

static const struct export_form forms[FORM_COUNT] = {
    [AS_CSV] = {"CSV of the shots", "csv"},
    [AS_METRIC_CSV] = {"CSV of the shots, in metres", "csv"},
    [AS_JSON] = {"JSON of the shots", "json"},
    [AS_CARD] = {"Yardage card to print", "html"},
    [AS_GAPPING] = {"CSV of the gapping", "csv"},
    [AS_DRILLS] = {"CSV of the scores", "csv"},
};

/* The job reads the shots from the store, unless that lacks some of the day's. */
struct order {
    const struct range_view *view; /* only until it is prepared */
    struct range_choices choices;
    struct period period;
    char day[TIME_TEXT_SIZE];
    char filter[FIELD_SIZE];
    struct golf_shots shots;
};

static bool prepare(void *context, struct export *export, const struct dialog *dialog,
                    struct error *error)
{
    (void)dialog;
    struct order *order = context;
    const struct range_day *day = range_day(order->view->range);
    if (export->format < AS_CARD && day->shots.count == 0)
        return fail_with(error, "This day has no shots to export.");
    order->choices = *range_choices(order->view->range);
    order->period = order->view->period;
    text_copy(order->day, sizeof order->day, day->date);
    export->reads_store = export->format >= AS_CARD || day->unsaved_count == 0;
    for (size_t i = 0; !export->reads_store && i < day->shots.count; i++)
        golf_shots_add(&order->shots, &day->shots.items[i]);
    return true;
}

static bool write_shots(struct order *order, struct export *export, struct error *error)
{
    struct shot_filter filter = {.words = order->filter};
    struct golf_shots on_view = {0};
    if (export->store &&
        !shots_load(export->store, order->day, order->choices.conditions, &order->shots, error))
        return false;
    for (size_t i = 0; *order->filter && i < order->shots.count; i++)
        if (shot_filter_passes(&filter, &order->shots.items[i]))
            golf_shots_add(&on_view, &order->shots.items[i]);
    const struct golf_shots *shots = *order->filter ? &on_view : &order->shots;
    const size_t count =
        export->format == AS_JSON
            ? shots_write_json(&export->contents, shots)
            : shots_write_csv(&export->contents, shots,
                              export->format == AS_CSV ? GOLF_IMPERIAL : GOLF_METRIC);
    golf_shots_free(&on_view);
    text_format(export->stem, sizeof export->stem, "shots-%s", order->day);
    text_format(export->summary, sizeof export->summary, "%zu shot%s", count, plural(count));
    return count > 0 || fail_with(error, "no shot on view can be exported");
}

static bool write_history(const struct order *order, struct export *export, struct error *error)
{
    const struct range_choices *choices = &order->choices;
    const struct shot_query query = {order->period, choices->player, choices->conditions};
    struct golf_histories histories = {0};
    if (!shots_load_histories(export->store, &query, &histories, error))
        return false;
    const size_t count = histories.count;
    if (export->format == AS_CARD)
        yardage_card_write(&export->contents, &histories, &order->period, choices->units);
    else
        text_table_write_csv(&export->contents,
                             (export->format == AS_DRILLS ? drills_table : gapping_table)(
                                 histories.players, count, choices->units, FOR_SPREADSHEETS));
    golf_histories_free(&histories);
    text_format(export->stem, sizeof export->stem, "%s-%s",
                export->format == AS_DRILLS ? "scores" : "yardages", choices->player);
    return count > 0 || fail_with(error, "%s has no shots in this period", choices->player);
}

static bool write_order(void *order, struct export *export, struct error *error)
{
    return export->format < AS_CARD ? write_shots(order, export, error)
                                    : write_history(order, export, error);
}

static void free_order(void *context)
{
    struct order *order = context;
    golf_shots_free(&order->shots);
    free(order);
}

void range_ask_export(void *state)
{
    static const struct exporter exporter = {forms, prepare, write_order, free_order};
    struct range_view *view = state;
    struct export_offer offer = {
        .title = *view->filter ? "Export the filtered shots" : "Export the day",
        .hint = "The CSV has FS Golf's columns, and only the shots that count.",
        .end = AS_CARD,
        .last = &view->export};
    if (view->page == PAGE_TARGET)
        offer =
            (struct export_offer){"Export the scores", NULL, AS_DRILLS, FORM_COUNT, &view->export};
    else if (view->page > PAGE_TARGET)
        offer =
            (struct export_offer){"Export the yardages", NULL, AS_CARD, AS_DRILLS, &view->export};
    struct order *order = xcalloc(1, sizeof *order);
    order->view = view;
    text_copy(order->filter, sizeof order->filter, view->filter);
    shell_open_dialog(view->shell, export_dialog(view->app, &exporter, &offer, order));
}

struct import_job {
    struct app *app;
    struct range *range;
    struct store *store;
    char *path;
    struct golf_import import;
    size_t files;
    struct error told; /* the first failure, or else how the last file went */
};

static void note_file(void *context, const char *path, bool ok, size_t added, const char *text)
{
    (void)path;
    (void)added;
    struct import_job *job = context;
    job->files++;
    if (job->import.failures == (ok ? 0U : 1U))
        error_set(&job->told, "%s", text);
}

static void import_files(void *context)
{
    struct import_job *job = context;
    golf_import_path(&job->import, job->store, job->path);
    store_close(job->store);
}

static void on_imported(void *context)
{
    struct import_job *job = context;
    const struct golf_import *import = &job->import;
    const size_t length = strlen(job->path);
    const char *told = job->told.text;
    if (job->files == 1 && strncmp(told, job->path, length) == 0 && told[length] == ':')
        told += length + strlen(": ");
    if (job->files == 1)
        app_notice(job->app, import->failures > 0 ? NOTICE_WARNING : NOTICE_INFO, "Import: %s",
                   told);
    else if (import->failures > 0)
        app_notice(job->app, NOTICE_WARNING, "%zu shot%s added, but %zu of %zu files failed. %s",
                   import->added, plural(import->added), import->failures, job->files, told);
    else
        app_notice(job->app, NOTICE_INFO, "%zu shot%s added from %zu files; %zu already there",
                   import->added, plural(import->added), job->files, import->known);
    range_day_reload(range_day(job->range));
    free(job->path);
    free(job);
}

static bool accept_import(void *context, const struct dialog *dialog, struct error *error)
{
    const struct range_view *view = context;
    char player_text[FIELD_SIZE], date_text[FIELD_SIZE];
    const char *player = field_text(player_text, &dialog->fields[1]),
               *date = field_text(date_text, &dialog->fields[2]);
    struct import_job job = {.app = view->app,
                             .range = view->range,
                             .import = {.insists_on_player = *player != '\0',
                                        .hand = range_choices(view->range)->hand,
                                        .report = note_file}};
    text_copy(job.import.player, sizeof job.import.player,
              *player ? player : range_choices(view->range)->player);
    if ((*player && !settings_check(view->app->settings, "player", player, error)) ||
        (*date && !golf_import_date(date, &job.import.undated_us, error)))
        return false;
    job.path = path_from_dialog(dialog->fields[0].value, PATH_FILE | PATH_FOLDER, error);
    job.store = job.path ? store_open_beside(view->app->store, error) : NULL;
    if (!job.store) {
        free(job.path);
        return false;
    }
    struct import_job *kept = xduplicate(&job, 1, sizeof job);
    kept->import.context = kept;
    app_notice(view->app, NOTICE_INFO, "Importing %s", job.path);
    app_run_job(view->app, import_files, on_imported, kept);
    return true;
}

void range_ask_import(void *state)
{
    struct range_view *view = state;
    struct dialog *dialog = dialog_new("Import from FS Golf", "", accept_import, view);
    dialog_add_path(dialog, "File or folder", "")->hint =
        "CSV from FS Golf for the PC, or from myflightscope.com.";
    range_add_player_field(dialog, view->range, range_choices(view->range)->player)->hint =
        "Leave it empty to keep the name in the file.";
    dialog_add_text(dialog, "Date", "")->hint =
        "For a file without dates. If empty, the day that it was saved.";
    shell_open_dialog(view->shell, dialog);
}

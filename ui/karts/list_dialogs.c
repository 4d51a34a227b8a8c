/* The Karts list's dialogs: sorting, searching for loggers, importing, and the logger's extras. */
#include "ui/karts/list.h"

#include "src/base/files.h"
#include "src/device/mychron/erase.h"
#include "src/live/remember.h"
#include "ui/erase.h"

static bool accept_order(void *context, const struct dialog *dialog, struct error *error)
{
    (void)error;
    struct kart_list *list = context;
    const enum kart_order order = field_choice(&dialog->fields[0]) % KART_ORDER_COUNT;
    list->is_reversed = order == list->order && !list->is_reversed;
    list->order = order;
    list->is_stale = true;
    return true;
}

void kart_list_ask_order(void *state)
{
    struct kart_list *list = state;
    struct dialog *dialog = dialog_menu("Sort by", kart_order_names, accept_order, list);
    dialog->fields[0].hint = "The same choice again reverses the order.";
    shell_open_dialog(list->shell, dialog);
}

static bool connect_to(const struct kart_list *list, size_t index, struct error *error)
{
    const char *link = list->finder.found[index].link;
    if (list->task->kind == MYCHRON_DOWNLOADING || list->task->kind == MYCHRON_ERASING)
        return fail_with(error, "Found %s, but still %s; wait for that, or cancel it", link,
                         list->task->doing);
    return device_connect(list->logger, link, error) &&
           app_remember(list->app, mychron_driver.name, link, error);
}

static bool accept_logger(void *context, const struct dialog *dialog, struct error *error)
{
    const struct kart_list *list = context;
    return connect_to(list, field_choice(&dialog->fields[0]) % list->finder.count, error);
}

static void on_search_finished(void *context)
{
    struct kart_list *list = context;
    const struct mychron_finder *finder = &list->finder;
    struct error error;
    list->app->changed |= TOPIC_KARTS;
    if (finder->count == 0) {
        app_notice(list->app, NOTICE_WARNING,
                   "No MyChron answered; switch it on, join its Wi-Fi, and search again");
    } else if (finder->count == 1) {
        if (!connect_to(list, 0, &error))
            app_notice(list->app, NOTICE_WARNING, "%s", error.text);
    } else {
        char lines[MYCHRON_FOUND_LIMIT][FIELD_SIZE];
        const char *choices[MYCHRON_FOUND_LIMIT + 1] = {0};
        for (size_t i = 0; i < finder->count; i++) {
            const struct mychron_found *found = &finder->found[i];
            char title[MYCHRON_TITLE_SIZE];
            choices[i] = text_format(lines[i], sizeof lines[i], "%-15s  %s%s", found->link,
                                     mychron_title(title, &found->answer),
                                     found->answer.has_client ? " (in use?)" : "");
        }
        shell_open_dialog(list->shell, dialog_menu("Connect to", choices, accept_logger, list));
    }
}

static bool accept_search(void *context, const struct dialog *dialog, struct error *error)
{
    struct kart_list *list = context;
    char typed[FIELD_SIZE];
    const char *where = field_text(typed, &dialog->fields[0]);
    list->finder.finished = on_search_finished;
    list->finder.context = list;
    return mychron_finder_start(&list->finder, list->app, *where ? where : NULL, error);
}

void kart_list_ask_search(void *state)
{
    struct kart_list *list = state;
    struct dialog *dialog = dialog_new("Search for loggers", "", accept_search, list);
    dialog_add_text(dialog, "Address", "")->hint = "Leave it empty to ask every local network.";
    shell_open_dialog(list->shell, dialog);
}

static void count_imported(void *context, const struct kart_import_result *result)
{
    struct kart_list *list = context;
    if (!result->recording && list->import_failures++ == 0)
        error_set(&list->import_problem, "%s", result->problem);
    list->imported += result->recording && !result->was_there;
    list->import_twins += result->recording && result->was_there;
    list->app->changed |= TOPIC_KARTS;
}

static void on_import_finished(void *context)
{
    struct kart_list *list = context;
    char text[ERROR_SIZE];
    list->import = NULL;
    kart_catalog_reload(list->catalog);
    text_format(text, sizeof text, "Imported %zu recording%s", list->imported,
                plural(list->imported));
    if (list->import_twins > 0)
        text_append(text, sizeof text, "; the library had %zu already", list->import_twins);
    if (list->import_failures > 0)
        text_append(text, sizeof text, "; %zu failed: %s", list->import_failures,
                    list->import_problem.text);
    app_notice(list->app, list->import_failures > 0 ? NOTICE_WARNING : NOTICE_INFO, "%s", text);
}

static bool accept_import(void *context, const struct dialog *dialog, struct error *error)
{
    struct kart_list *list = context;
    const struct kart_import_listener listener = {count_imported, on_import_finished, list};
    if (list->import)
        return fail_with(error, "An import is still under way.");
    char *path = path_from_dialog(dialog->fields[0].value, PATH_FILE | PATH_FOLDER, error);
    if (!path)
        return false;
    list->imported = list->import_twins = list->import_failures = 0;
    list->import = kart_import_start(list->app, (const char *[]){path}, 1, &listener, error);
    free(path);
    return list->import != NULL;
}

void kart_list_ask_import(void *state)
{
    struct kart_list *list = state;
    struct dialog *dialog = dialog_new("Import", "", accept_import, list);
    dialog_add_path(dialog, "File or folder", "")->hint =
        "Recordings and Race Studio's CSV files, also in the folders below.";
    shell_open_dialog(list->shell, dialog);
}

void kart_list_clear_marks(struct kart_list *list)
{
    for (size_t i = 0; i < list->catalog->entries.count; i++)
        list->catalog->entries.items[i].is_marked = false;
    list->marked_count = 0;
}

static bool on_erase_confirmed(void *context, struct erase_plan *plan, struct error *error)
{
    struct kart_list *list = context;
    if (!mychron_erase(list->logger, plan, error))
        return false;
    kart_list_clear_marks(list);
    return true;
}

void kart_list_ask_erase(struct kart_list *list, const char *const *names, size_t count)
{
    struct erase_plan plan = {0};
    struct error why;
    if (mychron_plan_erase(list->logger, names, count, &plan, &why))
        erase_open_dialog(list->shell, &plan, on_erase_confirmed, list);
    else
        app_notice(list->app, NOTICE_WARNING, "Cannot erase: %s", why.text);
    erase_plan_free(&plan);
}

static bool erase_downloaded(struct kart_list *list, struct error *error)
{
    size_t count;
    char **names = kart_catalog_downloaded(list->catalog, false, &count);
    if (count > 0)
        kart_list_ask_erase(list, (const char *const *)names, count);
    free(names);
    return count > 0 || fail_with(error, "Nothing on the logger has a verified copy.");
}

enum extra {
    EXTRA_LIVE,
    EXTRA_INFO,
    EXTRA_CLOCK,
    EXTRA_ERASE,
    EXTRA_AUTO,
    EXTRA_COUNT
};

static bool toggle_auto_download(struct kart_list *list, struct error *error)
{
    const bool is_on = !settings_on(list->app->settings, "auto-download");
    if (!app_remember(list->app, "auto-download", is_on ? "yes" : "no", error))
        return false;
    if (is_on)
        mychron_refresh(list->logger, NULL);
    return true;
}

static bool accept_extra(void *context, const struct dialog *dialog, struct error *error)
{
    struct kart_list *list = context;
    switch (field_choice(&dialog->fields[0])) {
    case EXTRA_LIVE:
        return mychron_watch(list->logger, error);
    case EXTRA_INFO:
        list->shows_details = mychron_ask_info(list->logger, error);
        return list->shows_details;
    case EXTRA_ERASE:
        return erase_downloaded(list, error);
    case EXTRA_CLOCK:
        return mychron_set_clock(list->logger, error);
    default:
        return toggle_auto_download(list, error);
    }
}

void kart_list_ask_more(void *state)
{
    struct kart_list *list = state;
    char clock[FIELD_SIZE];
    char now[TIME_TEXT_SIZE];
    const char *const choices[EXTRA_COUNT + 1] = {
        [EXTRA_LIVE] = "Show live values",
        [EXTRA_INFO] = "Show its details (this also sets its clock)",
        [EXTRA_CLOCK] = text_format(clock, sizeof clock, "Set its clock to %s",
                                    format_date(now, DATE_FOR_PEOPLE, wall_clock_us())),
        [EXTRA_AUTO] = settings_on(list->app->settings, "auto-download")
                           ? "Stop downloading by itself"
                           : "Download by itself when a known logger appears",
        [EXTRA_ERASE] = "Erase from it all that has been downloaded",
    };
    shell_open_dialog(list->shell, dialog_menu("More", choices, accept_extra, list));
}

/* The Karts pane: what the keys do in the list, and when a recording takes the screen. */
#include "ui/karts/list.h"

#include "ui/connect.h"
#include "ui/widgets/filter.h"

static void complain(const struct kart_list *list, const char *what, const struct error *why)
{
    app_notice(list->app, NOTICE_WARNING, "Cannot %s: %s", what, why->text);
}

static void open_copy(struct kart_list *list, const struct recording *recording)
{
    char stem[RECORDING_STEM_SIZE];
    recording_viewer_open(list->viewer, recording->copy.path, recording_stem(stem, recording));
}

/* Does what was waiting for the logger. */
static void follow_up(struct kart_list *list)
{
    const struct kart_entry *entry = kart_catalog_named(list->catalog, list->opens_next);
    const bool has_come = entry && entry->recording.copy.path;
    const bool is_idle = list->task->kind == MYCHRON_IDLE;
    if (has_come && !recording_viewer_is_open(list->viewer))
        open_copy(list, &entry->recording);
    if (has_come || is_idle)
        list->opens_next[0] = '\0';
    if (is_idle && !list->results->has_info)
        list->shows_details = false;
}

static bool shows_live_values(const struct kart_list *list)
{
    return list->task->kind == MYCHRON_WATCHING;
}

static void open_selected(void *state)
{
    struct kart_list *list = state;
    const struct kart_entry *entry = kart_list_selected(list);
    struct error error;
    if (!entry)
        return;
    const char *name = entry->recording.name;
    if (entry->recording.copy.path)
        open_copy(list, &entry->recording);
    else if (list->task->kind == MYCHRON_DOWNLOADING ||
             mychron_download(list->logger, &name, 1, &error))
        text_copy(list->opens_next, sizeof list->opens_next, name);
    else
        complain(list, "download", &error);
}

/* Says so if it has none. */
static bool has_copy(const struct kart_list *list, const struct recording *recording)
{
    if (!recording->copy.path)
        app_notice(list->app, NOTICE_INFO, "Download %s first, with Enter or D.", recording->name);
    return recording->copy.path != NULL;
}

static void export_chosen(void *state)
{
    struct kart_list *list = state;
    struct named_file *files = xcalloc(list->marked_count + 1, sizeof *files);
    char(*stems)[RECORDING_STEM_SIZE] = xcalloc(list->marked_count + 1, sizeof *stems);
    size_t count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < list->row_count; i++) {
        const struct recording *recording = &list->rows[i]->recording;
        if (list->marked_count > 0 ? !list->rows[i]->is_marked : i != list->table.cursor)
            continue;
        ok = has_copy(list, recording);
        files[count] =
            (struct named_file){recording->copy.path, recording_stem(stems[count], recording)};
        count++;
    }
    if (ok && count > 0)
        recording_viewer_ask_export(list->viewer, files, count);
    free(stems);
    free(files);
}

static void ask_notes(void *state)
{
    struct kart_list *list = state;
    const struct kart_entry *entry = kart_list_selected(list);
    char title[FIELD_SIZE];
    if (!entry || !has_copy(list, &entry->recording))
        return;
    text_format(title, sizeof title, "%s %s", recording_kart(&entry->recording),
                entry->recording.name);
    recording_viewer_ask_notes(list->viewer, text_trim(title), entry->recording.copy.sha256,
                               &entry->recording.notes);
}

static void toggle_team(void *state)
{
    struct kart_list *list = state;
    list->shows_team = !list->shows_team;
}

static void set_mark(struct kart_list *list, struct kart_entry *entry, bool is_marked)
{
    list->marked_count = list->marked_count - entry->is_marked + is_marked;
    entry->is_marked = is_marked;
}

static void mark_selected(void *state)
{
    struct kart_list *list = state;
    struct kart_entry *entry = kart_list_selected(list);
    if (entry)
        set_mark(list, entry, !entry->is_marked);
    table_move(&list->table, ACTION_DOWN, list->row_count);
}

static void mark_all(void *state)
{
    struct kart_list *list = state;
    const bool had_marks = list->marked_count > 0;
    kart_list_clear_marks(list);
    for (size_t i = 0; i < list->row_count && !had_marks; i++)
        set_mark(list, list->rows[i], list->rows[i]->is_on_logger || !list->logger->link);
}

/* The names of the marked rows that are on the logger, for free(). A mark that the filter hides
 * does not count: nothing unseen is erased. */
static const char **marked_names(const struct kart_list *list, size_t *count)
{
    const char **names = xcalloc(list->marked_count + 1, sizeof *names);
    *count = 0;
    for (size_t i = 0; i < list->row_count; i++)
        if (list->rows[i]->is_marked && list->rows[i]->is_on_logger)
            names[(*count)++] = list->rows[i]->recording.name;
    return names;
}

static void download(void *state)
{
    struct kart_list *list = state;
    size_t count;
    const char **names = marked_names(list, &count);
    struct error error = {"none of the marked recordings is on the logger"};
    if ((count > 0 || list->marked_count == 0) &&
        mychron_download(list->logger, names, count, &error))
        kart_list_clear_marks(list);
    else
        complain(list, "download", &error);
    free(names);
}

static void erase(void *state)
{
    struct kart_list *list = state;
    const struct kart_entry *entry = kart_list_selected(list);
    size_t count;
    const char **names = marked_names(list, &count);
    if (list->marked_count == 0 && entry && entry->is_on_logger)
        names[count++] = entry->recording.name;
    if (count > 0)
        kart_list_ask_erase(list, names, count);
    else
        complain(list, "erase",
                 &(struct error){
                     "only what is on the logger can be erased; the library keeps its files"});
    free(names);
}

static void refresh(void *state)
{
    struct kart_list *list = state;
    struct error error;
    if (!list->logger->link)
        kart_catalog_reload(list->catalog);
    else if (!mychron_refresh(list->logger, &error))
        complain(list, "read the list", &error);
}

static void cancel(void *state)
{
    struct kart_list *list = state;
    list->opens_next[0] = '\0';
    task_cancel(list->task);
    if (list->import)
        kart_import_cancel(list->import);
}

static void ask_link(void *state)
{
    struct kart_list *list = state;
    connect_open_dialog(list->shell, list->logger);
}

static void ask_disconnect(void *state)
{
    struct kart_list *list = state;
    disconnect_open_dialog(list->shell, list->logger);
}

static void ask_filter(void *state)
{
    struct kart_list *list = state;
    shell_open_dialog(
        list->shell,
        filter_dialog(list->filter, "A kart, driver, track, date, name, note or status."));
}

static void clear_choices(void *state)
{
    struct kart_list *list = state;
    list->filter[0] = '\0';
    kart_list_clear_marks(list);
}

static void leave_page(void *state)
{
    struct kart_list *list = state;
    if (shows_live_values(list) || list->task->kind == MYCHRON_ASKING_INFO)
        task_cancel(list->task);
    list->shows_details = false;
}

static const struct key_use connect_keys[] = {CONNECT_KEYS(ask_link, ask_disconnect), {0}};

static const struct key_use busy_keys[] = {
    {ACTION_ABORT, "cancel", "cancel what is under way", cancel}, {0}};

static const struct key_use offline_keys[] = {
    {ACTION_SEARCH, "search", "search the local networks for loggers", kart_list_ask_search},
    {ACTION_IMPORT, "import", "copy files from disk into the library", kart_list_ask_import},
    {0},
};

static const struct key_use logger_keys[] = {
    {ACTION_DOWNLOAD, "download", "download the marked recordings, or else all that are new",
     download},
    {ACTION_OPEN, "open", "open the recording, downloading it if need be", open_selected},
    {ACTION_MARK, "mark", "mark the recording, or unmark it", mark_selected},
    {ACTION_MARK_ALL, NULL, "mark all that are on the logger, or with none all; or unmark all",
     mark_all},
    {ACTION_ERASE, "erase", "erase the marked recordings, or this one, from the logger", erase},
    {ACTION_MORE, "more", "live values, details, the clock, and automatic downloads",
     kart_list_ask_more},
    {ACTION_REFRESH, NULL, "read the list again", refresh},
    {0},
};

static const struct key_use library_keys[] = {
    {ACTION_OPEN, "open", "open the recording", open_selected},
    {ACTION_FILTER, "filter", "show only some driver, track, date or status", ask_filter},
    {ACTION_EXPORT, "export", "write the marked recordings, or this one, as .xrk, CSV or GPX",
     export_chosen},
    {ACTION_EDIT, "notes", "note the driver, kart, sprockets and pressures", ask_notes},
    {ACTION_NEXT_VIEW, "karts", "which karts have been fetched since the last heat", toggle_team},
    {ACTION_SORT, "sort", "choose the order", kart_list_ask_order},
    {ACTION_BACK, NULL, NULL, clear_choices},
    {0},
};

static void add_list_keys(void *state, struct key_list *keys)
{
    const struct kart_list *list = state;
    const bool is_busy = list->task->kind != MYCHRON_IDLE || list->import;
    const struct key_use *first = list->logger->link ? logger_keys : connect_keys;
    key_list_add(keys, is_busy ? busy_keys : first);
    key_list_add(keys, first);
    if (!list->logger->link)
        key_list_add(keys, offline_keys);
    (list->row_count > 0 ? key_list_add : key_list_add_without_hints)(keys, library_keys);
    key_list_add_without_hints(keys, logger_keys);
    key_list_add_without_hints(keys, offline_keys);
    key_list_add_without_hints(keys, connect_keys);
}

static bool move_in_list(void *state, enum action action)
{
    struct kart_list *list = state;
    return table_move(&list->table, action, list->row_count);
}

static void add_leaving_keys(void *state, struct key_list *keys)
{
    (void)state;
    static const struct key_use uses[] = {{ACTION_BACK, "back", "back to the list", leave_page},
                                          {ACTION_ABORT, NULL, NULL, leave_page},
                                          {0}};
    key_list_add(keys, uses);
}

static bool move_in_values(void *state, enum action action)
{
    struct kart_list *list = state;
    return table_move(&list->live_table, action, list->results->live.count);
}

static void download_new(void *state)
{
    kart_list_clear_marks(state);
    download(state);
}

static void add_team_keys(void *state, struct key_list *keys)
{
    (void)state;
    static const struct key_use uses[] = {
        {ACTION_NEXT_VIEW, "recordings", "back to the recordings", toggle_team},
        {ACTION_BACK, NULL, NULL, toggle_team},
        {ACTION_DOWNLOAD, "download", "download all that are new on the logger", download_new},
        {ACTION_REFRESH, NULL, "read the list again", refresh},
        {0},
    };
    key_list_add(keys, uses);
    key_list_add_without_hints(keys, connect_keys);
}

static bool move_in_team(void *state, enum action action)
{
    struct kart_list *list = state;
    return table_move(&list->team_table, action, list->team.count);
}

/* The page in view, and the state that it takes. */
static const struct page *page_of(struct kart_list *list, void **state)
{
    static const struct page recordings = {"Recordings", kart_list_draw, add_list_keys,
                                           move_in_list};
    static const struct page live = {"Live values", kart_list_draw_live, add_leaving_keys,
                                     move_in_values};
    static const struct page details = {"Details", kart_list_draw_details, add_leaving_keys, NULL};
    static const struct page team = {"Karts", kart_list_draw_team, add_team_keys, move_in_team};
    const bool is_open = recording_viewer_is_open(list->viewer);
    *state = is_open ? (void *)list->viewer : list;
    if (is_open)
        return &recording_viewer_page;
    if (shows_live_values(list))
        return &live;
    if (list->shows_details)
        return &details;
    return list->shows_team ? &team : &recordings;
}

static void draw(void *state, struct area area)
{
    follow_up(state);
    const struct page *page = page_of(state, &state);
    page->draw(state, area);
}

static void add_keys(void *state, struct key_list *keys)
{
    const struct page *page = page_of(state, &keys->state);
    page_add_keys(page, keys->state, keys);
    keys->state = state;
    key_list_add_without_hints(keys, busy_keys);
}

static bool step(void *state, enum action action)
{
    const struct page *page = page_of(state, &state);
    return page_step(page, state, action);
}

static void before_key(void *state)
{
    kart_list_arrange(state);
}

static void after_key(void *state)
{
    kart_list_arrange(state);
    kart_list_remember_cursor(state);
}

static void badge(struct hub *hub, char *out, size_t size)
{
    const struct kart_catalog *catalog = mychron_catalog(hub_device(hub, &mychron_driver));
    if (catalog->entries.new_count > 0)
        text_format(out, size, "%zu new", catalog->entries.new_count);
}

static void on_viewer_stored(void *context)
{
    struct kart_list *list = context;
    list->previewed[0] = '\0';
    kart_catalog_reload(list->catalog);
}

static void start(void *state, struct shell *shell)
{
    struct kart_list *list = state;
    list->shell = shell;
    list->app = shell_app(shell);
    list->logger = shell_device(list->shell, &mychron_driver);
    list->catalog = mychron_catalog(list->logger);
    list->task = list->logger->task;
    list->results = mychron_results(list->logger);
    list->viewer = recording_viewer_new(shell, on_viewer_stored, list);
    list->preview = recording_viewer_new(shell, NULL, NULL);
    kart_catalog_reload(list->catalog);
}

static void stop(void *state)
{
    struct kart_list *list = state;
    kart_import_join(list->import);
    mychron_finder_stop(&list->finder);
    recording_viewer_free(list->viewer);
    recording_viewer_free(list->preview);
    free(list->team.karts);
    free(list->rows);
}

const struct pane karts_pane = {
    .key = '3',
    .title = "Karts",
    .topics = TOPIC_KARTS,
    .drivers = (const char *const[]){"mychron", NULL},
    .state_size = sizeof(struct kart_list),
    .start = start,
    .stop = stop,
    .draw = draw,
    .add_keys = add_keys,
    .step = step,
    .before_key = before_key,
    .after_key = after_key,
    .badge = badge,
};

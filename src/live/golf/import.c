#include "src/live/golf/import.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "src/base/alloc.h"
#include "src/base/files.h"
#include "src/base/period.h"
#include "src/base/text.h"
#include "src/golf/fs_golf.h"
#include "src/golf/fs_golf_cell.h"
#include "src/store/shot_import.h"

enum {
    FILE_LIMIT_BYTES = 64 << 20
};

bool golf_import_date(const char *text, int64_t *wall_us, struct error *error)
{
    int64_t civil_s;
    if (!fs_read_time(text, &civil_s))
        return fail_with(error, "\"%s\" is not a day, such as 2026-06-21", text);
    *wall_us = civil_to_wall_us(civil_s);
    return true;
}

static bool has_one_player(const struct golf_shots *shots)
{
    for (size_t i = 1; i < shots->count; i++)
        if (strcmp(shots->items[i].player, shots->items[0].player) != 0)
            return false;
    return true;
}

static int64_t saved_us(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 ? file.st_mtime * US_PER_S : wall_clock_us();
}

static void describe(struct error *out, const struct fs_golf_file *file,
                     const struct import_defaults *defaults, size_t added)
{
    const struct golf_shot *first = &file->shots.items[0];
    const size_t known = file->shots.count - added;
    size_t undated = 0, unnamed = 0;
    char day[TIME_TEXT_SIZE];
    for (size_t i = 0; i < file->shots.count; i++) {
        undated += file->shots.items[i].wall_us == 0;
        unnamed += file->shots.items[i].club.kind == CLUB_OTHER;
    }
    error_set(out, "%zu shot%s added", added, plural(added));
    if (added > 0 && has_one_player(&file->shots))
        text_append(out->text, sizeof out->text, " for %s",
                    *first->player && !defaults->overrides_player ? first->player
                                                                  : defaults->player);
    else if (added > 0)
        text_append(out->text, sizeof out->text, " for the players that the file names");
    if (added > 0 && undated > 0)
        text_append(out->text, sizeof out->text, "; %zu without a date put on %s", undated,
                    format_date(day, "%Y-%m-%d", defaults->wall_us));
    if (added > 0 && unnamed > 0)
        text_append(out->text, sizeof out->text, "; %zu with an unknown club filed as Other",
                    unnamed);
    if (known > 0)
        text_append(out->text, sizeof out->text, "; %zu already there", known);
    if (file->summary_rows > 0)
        text_append(out->text, sizeof out->text, "; %zu summary row%s skipped", file->summary_rows,
                    plural(file->summary_rows));
    if (file->empty_rows > 0)
        text_append(out->text, sizeof out->text, "; %zu row%s without figures skipped",
                    file->empty_rows, plural(file->empty_rows));
}

static void tell(struct golf_import *import, const char *path, bool ok, size_t added,
                 const char *text)
{
    import->failures += !ok;
    import->added += added;
    if (import->report)
        import->report(import->context, path, ok, added, text);
}

static void import_file(struct golf_import *import, struct store *store, const char *path)
{
    struct buffer text = {0};
    struct fs_golf_file file = {0};
    struct error outcome;
    size_t added = 0;
    bool ok = file_read_text(path, FILE_LIMIT_BYTES, &text, &outcome);
    if (ok) {
        ok = fs_golf_read(&file, buffer_text(&text), &outcome);
        const struct import_defaults defaults = {
            .player = import->player,
            .overrides_player = import->insists_on_player && has_one_player(&file.shots),
            .hand = import->hand,
            .wall_us = import->undated_us != 0 ? import->undated_us : saved_us(path)};
        ok = ok && shots_import(store, &file.shots, &defaults, &added, &outcome);
        if (ok)
            describe(&outcome, &file, &defaults, added);
        error_set(&outcome, "%s: %s", path, outcome.text);
    }
    import->known += ok ? file.shots.count - added : 0;
    tell(import, path, ok, added, outcome.text);
    golf_shots_free(&file.shots);
    buffer_free(&text);
}

static int is_csv(const struct dirent *entry)
{
    const char *ending = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && ending && strcasecmp(ending, ".csv") == 0;
}

void golf_import_path(struct golf_import *import, struct store *store, const char *path)
{
    struct dirent **entries = NULL;
    struct error why;
    const int count = scandir(path, &entries, is_csv, alphasort);
    if (count < 0) {
        import_file(import, store, path);
    } else if (count == 0) {
        error_set(&why, "%s: this folder has no .csv file", path);
        tell(import, path, false, 0, why.text);
    }
    for (int i = 0; i < count; i++) {
        char *file = xasprintf("%s/%s", path, entries[i]->d_name);
        struct stat kind;
        /* A pipe might never end. */
        if (stat(file, &kind) != 0 || S_ISREG(kind.st_mode))
            import_file(import, store, file);
        free(file);
        free(entries[i]);
    }
    free(entries);
}

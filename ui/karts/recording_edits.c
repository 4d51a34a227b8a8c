/* What the user changes about a run or its track. Each change is stored, and the run is read again.
 */
#include "ui/karts/recording_view.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/live/saver.h"
#include "src/store/tracks.h"
#include "ui/karts/recording.h"

static bool write_reference(struct store *store, void *reference, struct error *error)
{
    return reference_lap_save(store, reference, error);
}

void recording_view_toggle_reference(void *state)
{
    struct recording_viewer *viewer = state;
    const struct kart_lap *figures = recording_view_figures(viewer);
    if (!figures)
        return;
    const struct xrk_lap *lap = figures->lap;
    /* By number and file, as the recording may have been closed and opened again. */
    const bool is_kept = viewer->kept.lap && viewer->kept.lap->number == lap->number &&
                         strcmp(viewer->kept.opened->path, viewer->shown->path) == 0;
    if (!is_kept && figures->standing >= LAP_IS_CUT) {
        app_notice(viewer->app, NOTICE_INFO, "Lap %d cannot be the reference: it %s.", lap->number,
                   figures->standing == LAP_IS_CUT ? "did not go round" : "is left out");
        return;
    }
    const struct chosen_lap selected = {viewer->shown, lap}, none = {0};
    struct reference_lap stored = {.time_ms = lap->start_ms + lap->duration_ms / 2};
    text_copy(stored.path, sizeof stored.path, is_kept ? "" : viewer->shown->path);
    text_copy(stored.name, sizeof stored.name, viewer->shown->name);
    saver_write_row(viewer->app, write_reference, &stored, sizeof stored,
                    "The reference will not outlast this run of pitwall");
    recording_view_keep(viewer, is_kept ? none : selected);
    recording_view_select(viewer);
    if (is_kept)
        app_notice(viewer->app, NOTICE_INFO, "Laps are compared with the best again.");
    else
        app_notice(viewer->app, NOTICE_INFO,
                   "Lap %d is now the reference, for other recordings too.", lap->number);
}

struct noted_run {
    struct recording_viewer *viewer;
    char sha256[SHA256_TEXT_SIZE];
    struct run_notes notes;
};

/* The user is there to try again, so a failure is told and nothing waits. */
static bool save_notes(const struct noted_run *noted, struct error *error)
{
    struct recording_viewer *viewer = noted->viewer;
    if (!run_save_notes(viewer->app->store, noted->sha256, &noted->notes, error))
        return false;
    if (viewer->shown && strcmp(viewer->shown->sha256, noted->sha256) == 0) {
        viewer->shown->run.notes = noted->notes;
        recording_view_reload(viewer);
    } else {
        viewer->has_read_reference &= !viewer->kept.lap;
    }
    viewer->stored(viewer->context);
    return true;
}

void recording_view_toggle_left_out(void *state)
{
    struct recording_viewer *viewer = state;
    struct noted_run noted = {.viewer = viewer, .notes = viewer->shown->run.notes};
    struct error why = {"too many laps of this run are left out already"};
    const struct xrk_lap *lap = recording_view_lap(viewer);
    text_copy(noted.sha256, sizeof noted.sha256, viewer->shown->sha256);
    if (lap && !(left_out_toggle(&noted.notes.left_out, lap) && save_notes(&noted, &why)))
        app_notice(viewer->app, NOTICE_WARNING, "Lap %d stays as it was: %s", lap->number,
                   why.text);
}

static bool accept_notes(void *context, const struct dialog *dialog, struct error *error)
{
    struct noted_run *noted = context;
    for (enum note_field field = 0; field < NOTE_FIELD_COUNT; field++)
        if (!notes_set(&noted->notes, field, dialog->fields[field].value, error))
            return false;
    return save_notes(noted, error);
}

void recording_viewer_ask_notes(struct recording_viewer *viewer, const char *title,
                                const char *sha256, const struct run_notes *notes)
{
    static const char *const labels[NOTE_FIELD_COUNT][2] = {
        [NOTE_DRIVER] = {"Driver", "Leave it empty for the name in the file."},
        [NOTE_KART] = {"Kart", "Leave it empty for the logger's name."},
        [NOTE_SPROCKETS] = {"Sprockets", "Teeth on the engine and on the axle, such as 11/80."},
        [NOTE_PRESSURES] = {"Pressures", "As you write them, such as 0.65 0.65 0.70 0.70 bar."},
        [NOTE_REMARK] = {"Note", "The filter finds its words."},
    };
    struct noted_run *noted = xcalloc(1, sizeof *noted);
    *noted = (struct noted_run){.viewer = viewer, .notes = *notes};
    text_copy(noted->sha256, sizeof noted->sha256, sha256);
    struct dialog *dialog = dialog_new(
        title, "These are kept beside the file, which stays as it is.", accept_notes, noted);
    dialog->release = free;
    for (size_t i = 0; i < NOTE_FIELD_COUNT; i++)
        dialog_add_text(dialog, labels[i][0], notes->fields[i])->hint = labels[i][1];
    shell_open_dialog(viewer->shell, dialog);
}

void recording_view_ask_notes(void *state)
{
    struct recording_viewer *viewer = state;
    const struct opened_recording *shown = viewer->shown;
    char title[FIELD_SIZE];
    text_format(title, sizeof title, "%s %s", kart_run_kart(&shown->run), shown->name);
    recording_viewer_ask_notes(viewer, text_trim(title), shown->sha256, &shown->run.notes);
}

enum corner_edit {
    EDIT_NAME,
    EDIT_MERGE,
    EDIT_SPLIT,
    EDIT_LINE,
    EDIT_FORGET,
    EDIT_COUNT
};

/* A copy, as the run may be read again while a dialog is open. */
struct edited_track {
    struct recording_viewer *viewer;
    struct kart_track track;
    size_t corner;
    double cursor_m;
};

static bool save_track(const struct edited_track *edited, const struct kart_track *track,
                       struct error *error)
{
    struct store *store = edited->viewer->app->store;
    if (track ? !track_update(store, track, error) : !track_forget(store, edited->track.id, error))
        return false;
    recording_view_reload(edited->viewer);
    return true;
}

static bool accept_name(void *context, const struct dialog *dialog, struct error *error)
{
    struct edited_track *edited = context;
    char typed[FIELD_SIZE];
    const char *name = field_text(typed, &dialog->fields[0]);
    if (strlen(name) >= CORNER_NAME_SIZE)
        return fail_with(error, "A name has at most %d bytes.", CORNER_NAME_SIZE - 1);
    text_copy(edited->track.corners[edited->corner].name, CORNER_NAME_SIZE, name);
    return save_track(edited, &edited->track, error);
}

static void ask_name(const struct edited_track *edited)
{
    char title[CORNER_TITLE_SIZE];
    struct dialog *dialog = dialog_new(track_corner_title(title, &edited->track, edited->corner),
                                       "", accept_name, xduplicate(edited, 1, sizeof *edited));
    dialog->release = free;
    dialog_add_text(dialog, "Name", edited->track.corners[edited->corner].name);
    shell_open_dialog(edited->viewer->shell, dialog);
}

static bool accept_edit(void *context, const struct dialog *dialog, struct error *error)
{
    const struct edited_track *edited = context;
    struct kart_track track = edited->track;
    switch (field_choice(&dialog->fields[0])) {
    case EDIT_NAME:
        ask_name(edited);
        return true;
    case EDIT_MERGE:
        return track_merge(&track, edited->corner) ? save_track(edited, &track, error)
                                                   : fail_with(error, "This is the last corner.");
    case EDIT_SPLIT:
        return track_split(&track, edited->cursor_m)
                   ? save_track(edited, &track, error)
                   : fail_with(error,
                               "Each part needs 10 m, and a track has at most %d corners. Move the "
                               "cursor with Left and Right.",
                               TRACK_CORNER_LIMIT);
    case EDIT_LINE:
        track_move_line(&track, edited->cursor_m);
        return save_track(edited, &track, error);
    default:
        return save_track(edited, NULL, error);
    }
}

void recording_view_ask_corner_edit(void *state)
{
    static const char *const choices[EDIT_COUNT + 1] = {
        [EDIT_NAME] = "Name this corner",
        [EDIT_MERGE] = "Merge it with the next",
        [EDIT_SPLIT] = "Split it at the cursor",
        [EDIT_LINE] = "Move the start line to the cursor, and time the laps there",
        [EDIT_FORGET] = "Forget all edits of this track, and find its corners again",
    };
    struct recording_viewer *viewer = state;
    const struct kart_run *run = &viewer->shown->run;
    char title[CORNER_TITLE_SIZE];
    struct edited_track *edited = xcalloc(1, sizeof *edited);
    edited->viewer = viewer;
    edited->track = *run->track;
    edited->corner =
        viewer->corner_table.cursor < run->track->corner_count ? viewer->corner_table.cursor : 0;
    edited->cursor_m = track_distance_m(
        run->track, kart_position_at(&run->laps.signals,
                                     recording_view_time_ms(viewer, viewer->by_time_s.cursor)));
    struct dialog *dialog = dialog_menu(track_corner_title(title, run->track, edited->corner),
                                        choices, accept_edit, edited);
    dialog->release = free;
    dialog->fields[0].hint = "This changes every run on this track.";
    shell_open_dialog(viewer->shell, dialog);
}

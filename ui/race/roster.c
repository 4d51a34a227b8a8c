/* The Roster page: adding, importing and editing drivers, and who is here tonight. */
#include "ui/race/view.h"

#include <string.h>

#include "src/base/files.h"
#include "src/race/teams.h"

enum {
    NAME,
    NUMBER,
    CLASS,
    TRANSPONDERS,
    SCX_CAR,
    TEAM,
    STATE
};

struct member_rows {
    const struct race_control *control;
    const struct member *members[ROSTER_LIMIT];
    size_t count;
};

static char *member_text(char out[static FIELD_SIZE], const struct member *member, size_t column)
{
    const struct entrant *driver = &member->entrant;
    if (column == TRANSPONDERS)
        return member_transponders(out, member);
    if (column == SCX_CAR)
        return text_format(out, FIELD_SIZE, "%.0d", member->scx_car);
    if (column == CLASS)
        return member_classes(out, member);
    if (column == TEAM)
        return text_copy(out, FIELD_SIZE, member->team);
    return text_copy(out, FIELD_SIZE, column == NAME ? driver->name : driver->number);
}

static void gather(const struct race_view *view, struct member_rows *rows)
{
    const struct roster *roster = &view->control->roster;
    rows->control = view->control;
    rows->count = 0;
    for (size_t i = 0; i < roster->count; i++) {
        char words[STATE * FIELD_SIZE] = "", text[FIELD_SIZE];
        for (size_t column = 0; *view->filter && column < STATE; column++)
            text_append(words, sizeof words, " %s", member_text(text, &roster->members[i], column));
        if (text_matches(words, view->filter))
            rows->members[rows->count++] = &roster->members[i];
    }
}

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct member_rows *rows = context;
    const struct member *member = rows->members[row];
    cell->style = member->is_away ? STYLE_FAINT : STYLE_PLAIN;
    if (column != STATE)
        member_text(cell->text, member, column);
    else if (rows->control->awaited_driver == member->entrant.id)
        cell_format(cell, "drive over");
    else if (member->is_away)
        cell_format(cell, "away");
}

static void draw_import_notes(const struct race_view *view, struct area *area)
{
    if (view->import_notes.size == 0)
        return;
    const char *notes = buffer_text(&view->import_notes);
    const int needed =
        1 + draw_wrapped(area_centred(*area, 0, area->width - 2), STYLE_PLAIN, notes);
    const int most = 2 * area->height / 3;
    struct area panel = area_take_bottom(area, needed < most ? needed : most);
    draw_rule(area_take_top(&panel, 1), needed <= most
                                            ? "The import; Esc hides this"
                                            : "The import; enlarge the window to see it all");
    draw_wrapped(area_inset(panel, 0, 1), STYLE_PLAIN, notes);
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    const struct roster *roster = &view->control->roster;
    const struct column columns[] = {
        [NAME] = {"Driver", 16, 32, false, 0},
        [NUMBER] = {"No.", 5, 0, true, 0},
        [CLASS] = {"Class", 8, 20, false, 1},
        [TRANSPONDERS] = {"Transponders", 17, 40, false, 2},
        [SCX_CAR] = {"SCX car", 7, 0, true, 3},
        [TEAM] = {"Team", roster_has_teams(roster) ? 10 : 0, 24, false, 1},
        [STATE] = {"", 10, 0, false, 0}};
    if (roster->count == 0) {
        advice_draw(area, "There are no drivers yet.\n\nPress I to add one, or i to import a "
                          "CSV file whose heading has Name, and any of Number, Class and "
                          "Transponder.");
        return;
    }
    size_t here = 0;
    for (size_t i = 0; i < roster->count; i++)
        here += !roster->members[i].is_away;
    const struct member *awaited = roster_with_id(roster, view->control->awaited_driver);
    struct area line = area_take_top(&area, 1);
    int column = draw_format(line, 0, 1, STYLE_STRONG, "%zu driver%s, %zu here", roster->count,
                             plural(roster->count), here);
    if (awaited)
        draw_format(line, 0, column + 2, STYLE_BANNER_CAUTION, " %s: drive over the line ",
                    awaited->entrant.name);
    draw_import_notes(view, &area);
    struct member_rows rows;
    gather(view, &rows);
    table_draw(&view->list, area,
               &(struct table_content){columns, COUNT_OF(columns), rows.count, fill, &rows, false});
}

static bool accept_sharing(void *context, const struct dialog *dialog, struct error *error)
{
    (void)error;
    struct race_view *view = context;
    if (field_choice(&dialog->fields[0]) == 0)
        control_reserve_transponder(view->control, view->asked_id, view->asked.car);
    return true;
}

/* Until the answer comes, a transponder that another has too is shared. */
static void ask_about_shared(struct race_view *view, const struct member *before,
                             const struct member *member)
{
    const struct roster *roster = &view->control->roster;
    for (size_t i = 0; i < member->transponder_count; i++) {
        const char *transponder = member->transponders[i];
        const struct member *other = roster_holder(roster, transponder, NULL);
        if (other && other->entrant.id == member->entrant.id)
            other = roster_holder(roster, transponder, other);
        if (!other || member_has_car(before, COUNTER_TRACKMATE, transponder))
            continue;
        char title[FIELD_SIZE], move[FIELD_SIZE];
        text_format(title, sizeof title, "%s has transponder %s too", other->entrant.name,
                    transponder);
        text_format(move, sizeof move, "Move it to %s", member->entrant.name);
        view->asked_id = member->entrant.id;
        text_copy(view->asked.car, sizeof view->asked.car, transponder);
        shell_open_dialog(
            view->shell,
            dialog_menu(title,
                        (const char *const[]){move, "Share it: they race in different heats", NULL},
                        accept_sharing, view));
        return;
    }
}

static bool accept_member(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    const struct field *fields = dialog->fields;
    const struct member *old = roster_with_id(&view->control->roster, view->asked_id);
    struct member member = {.entrant.id = view->asked_id, .is_away = old && old->is_away};
    const struct member before = old ? *old : (struct member){0};
    if (!entrant_set(&member.entrant, fields[NAME].value, fields[NUMBER].value, "", error) ||
        !member_add_classes(&member, fields[CLASS].value, error) ||
        !member_set_team(&member, fields[TEAM].value, error) ||
        !member_add_transponders(&member, fields[TRANSPONDERS].value, error) ||
        (*fields[SCX_CAR].value &&
         !member_give_car(&member, COUNTER_SCX, fields[SCX_CAR].value, error)) ||
        !control_put_member(view->control, &member, error))
        return false;
    struct member_rows rows;
    gather(view, &rows);
    for (size_t row = 0; row < rows.count; row++)
        if (rows.members[row]->entrant.id == member.entrant.id)
            view->list.cursor = row;
    ask_about_shared(view, &before, &member);
    return true;
}

static void ask_for_member(struct race_view *view, const struct member *member)
{
    static const char *const labels[] = {"Name",         "Number",  "Class",
                                         "Transponders", "SCX car", "Team"};
    struct dialog *dialog =
        dialog_new(member->entrant.id ? "Driver" : "New driver", "", accept_member, view);
    char text[FIELD_SIZE];
    view->asked_id = member->entrant.id;
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        dialog_add_text(dialog, labels[i], member_text(text, member, i));
    dialog->fields[TRANSPONDERS].hint = "Part several with /. Or leave it, press n and drive over.";
    dialog->fields[CLASS].hint = "For several, write GT + Buggy.";
    dialog->fields[TEAM].hint = "Only for endurance races, where a team shares one car.";
    dialog->fields[SCX_CAR].hint = "From 1 to 6, outside an event's heats.";
    shell_open_dialog(view->shell, dialog);
}

static bool accept_import(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    struct import_report report;
    char *path = path_from_dialog(dialog->fields[0].value, PATH_FILE, error);
    const bool ok = path && control_import(view->control, path, &report, error);
    free(path);
    if (!ok)
        return false;
    app_notice(view->app, NOTICE_INFO, "%zu driver%s added, %zu updated", report.added,
               plural(report.added), report.updated);
    buffer_free(&view->import_notes);
    view->import_notes = report.notes;
    return true;
}

static void ask_for_file(void *state)
{
    struct race_view *view = state;
    struct dialog *dialog = dialog_new("Import drivers", "", accept_import, view);
    dialog_add_path(dialog, "CSV file", "")->hint = "Drivers already here are updated by name.";
    shell_open_dialog(view->shell, dialog);
}

static bool accept_removal(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog, (void)error;
    struct race_view *view = context;
    control_remove_member(view->control, view->asked_id);
    return true;
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    struct member_rows rows;
    gather(view, &rows);
    return table_move(&view->list, action, rows.count);
}

/* NULL if there is none; the keys that need one then do not work. */
static const struct member *selected(const struct race_view *view)
{
    struct member_rows rows;
    gather(view, &rows);
    return view->list.cursor < rows.count ? rows.members[view->list.cursor] : NULL;
}

static void add_member(void *state)
{
    ask_for_member(state, &(struct member){0});
}

static void edit_member(void *state)
{
    ask_for_member(state, selected(state));
}

static void await_car(void *state)
{
    const struct race_view *view = state;
    const int64_t id = selected(view)->entrant.id;
    view->control->awaited_driver = view->control->awaited_driver == id ? 0 : id;
}

static void toggle_away(void *state)
{
    const struct race_view *view = state;
    struct member member = *selected(view);
    member.is_away = !member.is_away;
    control_put_member(view->control, &member, NULL);
}

static void ask_to_remove(void *state)
{
    struct race_view *view = state;
    const struct entrant *driver = &selected(view)->entrant;
    char question[FIELD_SIZE];
    view->asked_id = driver->id;
    text_format(question, sizeof question, "Remove %s from the roster? Past results are kept.",
                driver->name);
    shell_open_dialog(view->shell, dialog_new("Remove", question, accept_removal, view));
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use uses[] = {
        {ACTION_INSERT, "add", "add a driver, who joins an event in progress", add_member},
        {ACTION_IMPORT, "import", "import drivers from a CSV file", ask_for_file},
        {0},
    };
    static const struct key_use for_member[] = {
        {ACTION_OPEN, NULL, NULL, edit_member},
        {ACTION_EDIT, "edit", "edit this driver; also Enter", edit_member},
        {ACTION_NAME, "drive over", "give this driver the next unknown car over the line",
         await_car},
        {ACTION_LEAVE_OUT, "away", "away or back: leaves or joins the heats still to come",
         toggle_away},
        {ACTION_ERASE, NULL, "remove this driver", ask_to_remove},
        {0},
    };
    key_list_add(list, uses);
    if (selected(state))
        key_list_add(list, for_member);
}

const struct page race_roster_page = {"Roster", draw, add_keys, step};

/* Marking shots in the list, and correcting one or many. */
#include "ui/range/view.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"

#define AS_THEY_ARE "as they are"

static int by_time(const void *a, const void *b)
{
    const struct shot_mark *first = a, *second = b;
    if (first->wall_us != second->wall_us)
        return first->wall_us < second->wall_us ? -1 : 1;
    return first->id == 0 || second->id == 0 ? 0
                                             : (first->id > second->id) - (first->id < second->id);
}

static struct shot_mark *find_mark(const struct shot_marks *marks, const struct golf_shot *shot)
{
    const struct shot_mark wanted = {shot->id, shot->wall_us};
    return marks->count == 0 ? NULL
                             : bsearch(&wanted, marks->items, marks->count, sizeof wanted, by_time);
}

bool range_is_marked(const struct shot_marks *marks, const struct golf_shot *shot)
{
    return find_mark(marks, shot) != NULL;
}

/* Sort them afterwards. */
static void add_mark(struct shot_marks *marks, const struct golf_shot *shot)
{
    marks->items = xgrow(marks->items, &marks->capacity, marks->count + 1, sizeof *marks->items);
    if (shot->reading != READING_NONE)
        marks->items[marks->count++] = (struct shot_mark){shot->id, shot->wall_us};
}

static void sort_marks(struct shot_marks *marks)
{
    if (marks->count > 0)
        qsort(marks->items, marks->count, sizeof *marks->items, by_time);
}

void range_toggle_mark(void *state)
{
    struct range_view *view = state;
    const struct golf_shot *shot = range_view_selected(view);
    if (!shot)
        return;
    struct shot_mark *mark = find_mark(&view->marks, shot);
    if (mark)
        *mark = view->marks.items[--view->marks.count];
    else
        add_mark(&view->marks, shot);
    sort_marks(&view->marks);
    table_move(&view->list, ACTION_DOWN, view->listed_count);
}

void range_toggle_all_marks(void *state)
{
    struct range_view *view = state;
    const bool had_marks = view->marks.count > 0;
    view->marks.count = 0;
    for (size_t i = 0; !had_marks && i < view->listed_count; i++)
        add_mark(&view->marks, &range_shots(view->range)->items[view->listed[i]]);
    sort_marks(&view->marks);
}

struct correction {
    struct range_view *view;
    struct shot_marks shots;       /* other shots may come in while a dialog is open */
    const struct golf_shot *first; /* of them; only until then */
    bool all_left_out;

    /* NULL or -1 leaves a thing as it is. */
    const struct golf_club *club;
    const char *player;
    int hand, mode, left_out;
};

/* The marked shots that are listed, or without marks the selected one. */
static struct correction choose_shots(struct range_view *view)
{
    struct correction correction = {
        .view = view, .all_left_out = true, .hand = -1, .mode = -1, .left_out = -1};
    const bool by_marks = view->page == PAGE_LIST && view->marks.count > 0;
    for (size_t i = 0; i < view->listed_count; i++) {
        const struct golf_shot *shot = &range_shots(view->range)->items[view->listed[i]];
        if (shot->reading == READING_NONE ||
            (by_marks ? !range_is_marked(&view->marks, shot) : i != view->list.cursor))
            continue;
        add_mark(&correction.shots, shot);
        correction.first = shot;
        correction.all_left_out &= shot->left_out;
    }
    sort_marks(&correction.shots);
    return correction;
}

static bool correct(void *context, struct golf_shot *shot)
{
    const struct correction *correction = context;
    if (!range_is_marked(&correction->shots, shot))
        return false;
    if (correction->club)
        shot->club = *correction->club;
    if (correction->player)
        text_copy(shot->player, sizeof shot->player, correction->player);
    if (correction->hand >= 0)
        shot->hand = (enum golf_hand)correction->hand;
    if (correction->mode >= 0)
        shot->mode = (enum golf_mode)correction->mode;
    if (correction->left_out >= 0)
        shot->left_out = correction->left_out;
    return true;
}

void range_toggle_left_out(void *state)
{
    struct range_view *view = state;
    struct correction correction = choose_shots(view);
    correction.left_out = !correction.all_left_out;
    range_day_correct(range_day(view->range), correct, &correction);
    free(correction.shots.items);
}

enum {
    CLUB_FIELD,
    PLAYER_FIELD,
    HAND_FIELD,
    MODE_FIELD,
    LEFT_OUT_FIELD
};

static int chosen(const struct field *field)
{
    return strcmp(field->value, AS_THEY_ARE) == 0 ? -1 : (int)field_choice(field);
}

static const char *typed(char out[static FIELD_SIZE], const struct field *field)
{
    const char *text = field_text(out, field);
    return *text && strcmp(text, AS_THEY_ARE) != 0 ? text : NULL;
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct correction correction = *(const struct correction *)context;
    struct range_view *view = correction.view;
    char club_text[FIELD_SIZE], player[FIELD_SIZE];
    const char *club_name = typed(club_text, &dialog->fields[CLUB_FIELD]);
    struct golf_club club = {0};
    correction.club = club_name ? &club : NULL;
    correction.player = typed(player, &dialog->fields[PLAYER_FIELD]);
    correction.hand = chosen(&dialog->fields[HAND_FIELD]);
    correction.mode = chosen(&dialog->fields[MODE_FIELD]);
    correction.left_out = chosen(&dialog->fields[LEFT_OUT_FIELD]);
    if ((club_name && !golf_club_parse(&club, club_name, error)) ||
        (correction.player &&
         !settings_check(view->app->settings, "player", correction.player, error)))
        return false;
    const size_t count = range_day_correct(range_day(view->range), correct, &correction);
    if (count > 1)
        app_notice(view->app, NOTICE_INFO, "Corrected %zu shots", count);
    view->marks.count = 0;
    return count > 0 || fail_with(error, "That day is no longer on view.");
}

static void release(void *context)
{
    struct correction *correction = context;
    free(correction->shots.items);
    free(correction);
}

static void add_choice(struct dialog *dialog, const char *label, const char *const *choices,
                       int value, bool is_one)
{
    struct field *field =
        dialog_add_choice(dialog, label, choices, is_one ? choices[value] : AS_THEY_ARE);
    if (!is_one)
        field_add_choice(field, AS_THEY_ARE);
}

void range_ask_correction(void *state)
{
    struct range_view *view = state;
    const struct correction correction = choose_shots(view);
    const struct golf_shot *shot = correction.first;
    const bool is_one = correction.shots.count == 1;
    char title[FIELD_SIZE], club[CLUB_TEXT_SIZE];
    if (!shot)
        return;
    if (is_one)
        text_format(title, sizeof title, "Shot %d", shot->number);
    else
        text_format(title, sizeof title, "%zu shots", correction.shots.count);
    struct dialog *dialog =
        dialog_new(title, "", accept, xduplicate(&correction, 1, sizeof correction));
    dialog->release = release;
    range_add_club_field(dialog, view->range,
                         is_one ? golf_club_name(club, &shot->club) : AS_THEY_ARE);
    range_add_player_field(dialog, view->range, is_one ? shot->player : AS_THEY_ARE);
    add_choice(dialog, "Hand", golf_hand_names, (int)shot->hand, is_one);
    add_choice(dialog, "Mode", golf_mode_names, (int)shot->mode, is_one);
    add_choice(dialog, "Left out", (const char *const[]){"no", "yes", NULL}, shot->left_out,
               is_one);
    shell_open_dialog(view->shell, dialog);
}

/* The one key table. A key stands for an action, which means the same in every pane. */
#ifndef UI_KEYS_H
#define UI_KEYS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum action {
    ACTION_NONE,
    ACTION_UP,
    ACTION_DOWN,
    ACTION_LEFT,
    ACTION_RIGHT,
    ACTION_PAGE_UP,
    ACTION_PAGE_DOWN,
    ACTION_FIRST,
    ACTION_LAST,
    ACTION_OPEN,
    ACTION_BACK,
    ACTION_NEXT_PANE,
    ACTION_PREVIOUS_PANE,
    ACTION_REDRAW,
    ACTION_HELP,
    ACTION_QUIT,
    ACTION_PAGES,
    ACTION_FILTER,
    ACTION_CONNECT,
    ACTION_DISCONNECT,
    ACTION_START_PAUSE,
    ACTION_RULES,
    ACTION_NAME,
    ACTION_FINISH,
    ACTION_ABORT,
    ACTION_NEXT_VIEW,
    ACTION_BIG,
    ACTION_EXPORT,
    ACTION_EDIT,
    ACTION_LEAVE_OUT,
    ACTION_MODE,
    ACTION_DIGITS,
    ACTION_SEARCH,
    ACTION_EARLIER,
    ACTION_LATER,
    ACTION_PREVIOUS_VIEW,
    ACTION_MARK,
    ACTION_MARK_ALL,
    ACTION_DOWNLOAD,
    ACTION_ERASE,
    ACTION_REFRESH,
    ACTION_SORT,
    ACTION_IMPORT,
    ACTION_ZOOM_IN,
    ACTION_ZOOM_OUT,
    ACTION_ZOOM_WHOLE,
    ACTION_COMPARE,
    ACTION_JUMP_LEFT,
    ACTION_JUMP_RIGHT,
    ACTION_MORE,
    ACTION_YELLOW,
    ACTION_LAST_LAP,
    ACTION_NEXT_HEAT,
    ACTION_PENALTY,
    ACTION_UNDO,
    ACTION_STRIKE,
    ACTION_SPLIT,
    ACTION_INSERT,
    ACTION_STINTS,
    ACTION_DOCTOR,
};

struct key {
    uint32_t code;
    bool is_function; /* the code is one of ncurses' KEY_ names, not a character */
};

enum action key_action(struct key key);

/* The action's first key, for hints. */
const char *action_key_name(enum action action);

/* All of its keys, for the help. Returns `out`. */
char *action_key_names(char *out, size_t size, enum action action);

/* The key as a user would call it; empty if it has no name. Returns `out`. */
char *key_label(char *out, size_t size, struct key key);

/* What a pane does for an action. Lists of these end with an empty row. */
struct key_use {
    enum action action;
    const char *hint;         /* a word for the bottom bar, or NULL to leave it out */
    const char *help;         /* NULL for a second key that another row's help names */
    void (*run)(void *state); /* NULL for a step through something, which is left to step() */
};

enum {
    KEY_LIST_LIMIT = 64
};

/* The keys that work just now, put together from lists. An action keeps its first use, so add the
 * most useful first: the hints are shown in that order while there is room. */
struct key_list {
    void *state; /* for the uses that are added from now on; zero the rest */
    struct key_use uses[KEY_LIST_LIMIT + 1];
    void *states[KEY_LIST_LIMIT];
    size_t count;
};

void key_list_add(struct key_list *list, const struct key_use *uses);
void key_list_add_without_hints(struct key_list *list, const struct key_use *uses);

/* False if the list has nothing to run for the action. */
bool key_list_run(const struct key_list *list, enum action action);

#endif

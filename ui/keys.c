#include "ui/keys.h"

#include "src/base/text.h"

#include <curses.h>

static const struct binding {
    const char *name;
    struct key key;
    enum action action;
} bindings[] = {
    {"Up", {KEY_UP, true}, ACTION_UP},
    {"k", {'k', false}, ACTION_UP},
    {"Down", {KEY_DOWN, true}, ACTION_DOWN},
    {"j", {'j', false}, ACTION_DOWN},
    {"Left", {KEY_LEFT, true}, ACTION_LEFT},
    {"h", {'h', false}, ACTION_LEFT},
    {"Right", {KEY_RIGHT, true}, ACTION_RIGHT},
    {"l", {'l', false}, ACTION_RIGHT},
    {"PgUp", {KEY_PPAGE, true}, ACTION_PAGE_UP},
    {"PgDn", {KEY_NPAGE, true}, ACTION_PAGE_DOWN},
    {"Home", {KEY_HOME, true}, ACTION_FIRST},
    {"g", {'g', false}, ACTION_FIRST},
    {"End", {KEY_END, true}, ACTION_LAST},
    {"G", {'G', false}, ACTION_LAST},
    {"Enter", {'\n', false}, ACTION_OPEN},
    {"Esc", {'\033', false}, ACTION_BACK},
    {"Tab", {'\t', false}, ACTION_NEXT_PANE},
    {"Shift-Tab", {KEY_BTAB, true}, ACTION_PREVIOUS_PANE},
    {"Ctrl-L", {'\f', false}, ACTION_REDRAW},
    {"?", {'?', false}, ACTION_HELP},
    {"q", {'q', false}, ACTION_QUIT},
    {"Q", {'Q', false}, ACTION_PAGES},
    {"/", {'/', false}, ACTION_FILTER},
    {"c", {'c', false}, ACTION_CONNECT},
    {"X", {'X', false}, ACTION_DISCONNECT},
    {"Space", {' ', false}, ACTION_START_PAUSE},
    {"r", {'r', false}, ACTION_RULES},
    {"n", {'n', false}, ACTION_NAME},
    {"f", {'f', false}, ACTION_FINISH},
    {"A", {'A', false}, ACTION_ABORT},
    {"v", {'v', false}, ACTION_NEXT_VIEW},
    {"b", {'b', false}, ACTION_BIG},
    {"x", {'x', false}, ACTION_EXPORT},
    {"e", {'e', false}, ACTION_EDIT},
    {"o", {'o', false}, ACTION_LEAVE_OUT},
    {"m", {'m', false}, ACTION_MODE},
    {"d", {'d', false}, ACTION_DIGITS},
    {"s", {'s', false}, ACTION_SEARCH},
    {"[", {'[', false}, ACTION_EARLIER},
    {"]", {']', false}, ACTION_LATER},
    {"V", {'V', false}, ACTION_PREVIOUS_VIEW},
    {"t", {'t', false}, ACTION_MARK},
    {"T", {'T', false}, ACTION_MARK_ALL},
    {"D", {'D', false}, ACTION_DOWNLOAD},
    {"E", {'E', false}, ACTION_ERASE},
    {"R", {'R', false}, ACTION_REFRESH},
    {"S", {'S', false}, ACTION_SORT},
    {"i", {'i', false}, ACTION_IMPORT},
    {"+", {'+', false}, ACTION_ZOOM_IN},
    {"-", {'-', false}, ACTION_ZOOM_OUT},
    {"z", {'z', false}, ACTION_ZOOM_WHOLE},
    {"C", {'C', false}, ACTION_COMPARE},
    {"H", {'H', false}, ACTION_JUMP_LEFT},
    {"L", {'L', false}, ACTION_JUMP_RIGHT},
    {"a", {'a', false}, ACTION_MORE},
    {"y", {'y', false}, ACTION_YELLOW},
    {"W", {'W', false}, ACTION_LAST_LAP},
    {"N", {'N', false}, ACTION_NEXT_HEAT},
    {"p", {'p', false}, ACTION_PENALTY},
    {"u", {'u', false}, ACTION_UNDO},
    {"w", {'w', false}, ACTION_STRIKE},
    {"M", {'M', false}, ACTION_SPLIT},
    {"I", {'I', false}, ACTION_INSERT},
    {"P", {'P', false}, ACTION_STINTS},
    {"F", {'F', false}, ACTION_DOCTOR},
    {"=", {'=', false}, ACTION_ZOOM_IN},
};

static bool is_same_key(struct key one, struct key other)
{
    return one.code == other.code && one.is_function == other.is_function;
}

enum action key_action(struct key key)
{
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        if (is_same_key(bindings[i].key, key))
            return bindings[i].action;
    return ACTION_NONE;
}

const char *action_key_name(enum action action)
{
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        if (bindings[i].action == action)
            return bindings[i].name;
    return "";
}

char *key_label(char *out, size_t size, struct key key)
{
    char character[5] = "";
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        if (is_same_key(bindings[i].key, key))
            return text_copy(out, size, bindings[i].name);
    if (!key.is_function && key.code > ' ')
        text_encode(character, key.code);
    return text_copy(out, size, character);
}

char *action_key_names(char *out, size_t size, enum action action)
{
    out[0] = '\0';
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        if (bindings[i].action == action)
            text_append(out, size, "%s%s", *out ? " " : "", bindings[i].name);
    return out;
}

static void add_uses(struct key_list *list, const struct key_use *uses, bool with_hints)
{
    for (; uses->action != ACTION_NONE && list->count < KEY_LIST_LIMIT; uses++) {
        size_t i = 0;
        while (i < list->count && list->uses[i].action != uses->action)
            i++;
        if (i < list->count)
            continue;
        list->uses[i] = *uses;
        list->uses[i].hint = with_hints ? uses->hint : NULL;
        list->states[list->count++] = list->state;
    }
}

void key_list_add(struct key_list *list, const struct key_use *uses)
{
    add_uses(list, uses, true);
}

void key_list_add_without_hints(struct key_list *list, const struct key_use *uses)
{
    add_uses(list, uses, false);
}

bool key_list_run(const struct key_list *list, enum action action)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->uses[i].action == action && list->uses[i].run) {
            list->uses[i].run(list->states[i]);
            return true;
        }
    return false;
}

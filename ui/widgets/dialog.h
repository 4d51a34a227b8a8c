/* The one dialog: some text, then fields to fill in. Without fields it asks yes or no. */
#ifndef UI_DIALOG_H
#define UI_DIALOG_H

#include "src/base/error.h"
#include "ui/area.h"
#include "ui/keys.h"

enum {
    DIALOG_FIELD_LIMIT = 14,
    FIELD_SIZE = 256
};

struct field {
    const char *label;
    const char *hint; /* shown while the field has the focus */
    char value[FIELD_SIZE];
    char **choices; /* Left and Right step through them */
    size_t choice_count;
    const char *path_prefix; /* if set, Tab completes a path after it, or one that starts with / */
    bool typed;              /* takes text */
    bool listed;             /* shows its choices as a list, for Up and Down */
    bool edited;             /* until then, typing replaces the value */
};

struct dialog {
    char title[80];
    char *text;
    struct field fields[DIALOG_FIELD_LIMIT];
    size_t field_count, focus;
    struct error problem;
    char completions[FIELD_SIZE]; /* what the last Tab left to choose from */
    /* Returning false keeps the dialog open, with the error shown. */
    bool (*accept)(void *context, const struct dialog *dialog, struct error *error);
    void *context;
    void (*chosen)(void *context,
                   struct dialog *dialog); /* optional; the focused field has another choice */
    void (*release)(void *context);        /* optional; however the dialog ends */
};

struct dialog *dialog_new(const char *title, const char *text,
                          bool (*accept)(void *context, const struct dialog *dialog,
                                         struct error *error),
                          void *context);
void dialog_free(struct dialog *dialog);

/* Offers a list to pick from; `choices` ends with NULL, and more can be added to its one field. See
 * field_choice() for the answer. */
struct dialog *dialog_menu(const char *title, const char *const *choices,
                           bool (*accept)(void *context, const struct dialog *dialog,
                                          struct error *error),
                           void *context);

struct field *dialog_add_text(struct dialog *dialog, const char *label, const char *value);

/* The same, and Tab completes it. Read it with path_from_dialog(). */
struct field *dialog_add_path(struct dialog *dialog, const char *label, const char *value);

/* `choices` ends with NULL. */
struct field *dialog_add_choice(struct dialog *dialog, const char *label,
                                const char *const *choices, const char *value);
void field_add_choice(struct field *field, const char *choice);

/* NULL if no field has that label. */
const struct field *dialog_field(const struct dialog *dialog, const char *label);

/* The value without the spaces around it, somewhere in `out`. */
char *field_text(char out[static FIELD_SIZE], const struct field *field);

/* The index of the field's value among its choices, or their count if it is none of them. */
size_t field_choice(const struct field *field);

/* In a window too small for it all, the field with the focus, the problem and the keys stay. */
void dialog_draw(const struct dialog *dialog, struct area screen);

/* False once the dialog has been accepted or cancelled. */
bool dialog_press(struct dialog *dialog, struct key key);

#endif

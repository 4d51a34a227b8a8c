/* The two fields that every export dialog starts with: the format and the folder. */
#ifndef UI_WIDGETS_EXPORT_H
#define UI_WIDGETS_EXPORT_H

#include "ui/widgets/dialog.h"

enum {
    EXPORT_FIELD_COUNT = 2
};

/* The answers of the last export, which the next one offers again. Zeroed, there was none. */
struct export_choice {
    size_t format;
    char folder[FIELD_SIZE]; /* as typed */
};

/* Offers formats[first] up to, but without, formats[end]. */
struct export_offer {
    const char *const *formats;
    size_t first, end;
    const char *hint;
};

void export_add_fields(struct dialog *dialog, const struct export_offer *offer,
                       const struct export_choice *last);

/* Reads the answers into `choice`, and returns the folder's path, for free(). NULL if what was
 * typed cannot be a folder. */
char *export_read_fields(const struct dialog *dialog, const char *const *formats,
                         struct export_choice *choice, struct error *error);

#endif

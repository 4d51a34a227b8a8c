/* The one way to export from the console: the dialog, the job that writes the file, and the notice
 * of how it went. A pane supplies formats and a writer. */
#ifndef UI_WIDGETS_EXPORT_H
#define UI_WIDGETS_EXPORT_H

#include "src/base/buffer.h"
#include "src/live/app.h"
#include "ui/widgets/dialog.h"

enum {
    EXPORT_FIELD_COUNT = 2 /* the format and the folder; a pane may add more */
};

struct export_form {
    const char *title, *extension;
};

/* The answers of a pane's last export, which the next one offers again. Zeroed, there was none. */
struct export_choice {
    size_t format;
    char folder[FIELD_SIZE]; /* as typed */
};

/* One export, once the user has accepted the dialog. */
struct export
{
    size_t format;
    size_t more;         /* files after the first, set by prepare(); */
    size_t index;        /* which the writer is to write */
    bool reads_store;    /* set by prepare(), */
    struct store *store; /* which then gets the writer a connection of its own */

    /* The writer fills these in. */
    struct buffer contents;
    char stem[FIELD_SIZE]; /* of the file's name */
    char summary[32];      /* such as "12 shots"; optional */
};

/* Each function is given the pane's order: its note of what to export. */
struct exporter {
    const struct export_form *forms;
    /* On the loop. After it, the order must share nothing with the pane. */
    bool (*prepare)(void *order, struct export *export, const struct dialog *dialog,
                    struct error *error);
    bool (*write)(void *order, struct export *export, struct error *error); /* in the job */
    void (*release)(void *order);
};

struct export_offer {
    const char *title;
    const char *hint;  /* optional */
    size_t first, end; /* the forms on offer: from the first up to, but without, the end */
    struct export_choice *last;
};

/* Takes over the order. */
struct dialog *export_dialog(struct app *app, const struct exporter *exporter,
                             const struct export_offer *offer, void *order);

#endif

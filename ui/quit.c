#include "ui/quit.h"

#include "src/base/files.h"
#include "src/live/saver.h"

enum {
    FIELD_CHOICE,
    FIELD_FOLDER
};

static const char *const choices[] = {"save it in another folder", "lose it", NULL};

static void quit(struct quitting *quitting)
{
    quitting->is_decided = true;
    ev_break(quitting->hub->app.loop, EVBREAK_ALL);
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct quitting *quitting = context;
    if (field_choice(&dialog->fields[FIELD_CHOICE]) == 0 &&
        saver_would_lose(&quitting->hub->app, NULL)) {
        char *folder =
            path_from_dialog(dialog->fields[FIELD_FOLDER].value, PATH_FOLDER | PATH_NEW, error);
        if (!folder || !hub_save_elsewhere(quitting->hub, folder, error)) {
            free(folder);
            return false;
        }
        quitting->folder = folder;
    }
    saver_give_up(&quitting->hub->app);
    quit(quitting);
    return true;
}

static void release(void *quitting)
{
    ((struct quitting *)quitting)->is_asking = false;
}

struct dialog *quit_request(struct quitting *quitting)
{
    struct error loss;
    char text[2 * ERROR_SIZE];
    if (quitting->is_asking) {
        ev_break(quitting->hub->app.loop, EVBREAK_ALL);
        return NULL;
    }
    if (!saver_would_lose(&quitting->hub->app, &loss)) {
        quit(quitting);
        return NULL;
    }
    text_format(text, sizeof text,
                "So far, %s.\nEsc goes back, and pitwall keeps trying to save it.", loss.text);
    struct dialog *dialog = dialog_new("Quit with unsaved work?", text, accept, quitting);
    dialog->release = release;
    dialog_add_choice(dialog, "Quit and", choices, choices[0]);
    dialog_add_path(dialog, "Folder", "")->hint = "A new one on another disk, such as a USB stick.";
    dialog->focus = FIELD_FOLDER;
    quitting->is_asking = true;
    return dialog;
}

#include "ui/widgets/export.h"

#include "src/base/files.h"

#include <string.h>

#define HOME_FOLDER "~/"

enum {
    FORMAT_FIELD,
    FOLDER_FIELD
};

void export_add_fields(struct dialog *dialog, const struct export_offer *offer,
                       const struct export_choice *last)
{
    const bool is_offered = last->format >= offer->first && last->format < offer->end;
    struct field *field =
        dialog_add_choice(dialog, "Format", (const char *const[]){NULL},
                          offer->formats[is_offered ? last->format : offer->first]);
    field->hint = offer->hint;
    for (size_t i = offer->first; i < offer->end; i++)
        field_add_choice(field, offer->formats[i]);
    dialog_add_text(dialog, "Folder", *last->folder ? last->folder : HOME_FOLDER)->hint =
        "It is made if need be, and no file in it is replaced.";
}

char *export_read_fields(const struct dialog *dialog, const char *const *formats,
                         struct export_choice *choice, struct error *error)
{
    char typed[FIELD_SIZE];
    const char *folder = field_text(typed, &dialog->fields[FOLDER_FIELD]);
    if (!*folder || strcmp(folder, "~") == 0)
        folder = *folder ? HOME_FOLDER : ".";
    char *path = path_from_dialog(folder, PATH_FOLDER | PATH_NEW, error);
    if (!path)
        return NULL;
    text_copy(choice->folder, sizeof choice->folder, folder);
    choice->format = 0;
    while (strcmp(formats[choice->format], dialog->fields[FORMAT_FIELD].value) != 0)
        choice->format++;

    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/'; length--)
        path[length - 1] = '\0';
    return path;
}

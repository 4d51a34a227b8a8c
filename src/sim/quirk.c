#include "src/sim/quirk.h"

#include "src/base/text.h"

#include <string.h>

static bool refuse(const char *name, size_t length, const char *const *names, struct error *error)
{
    char choices[ERROR_SIZE] = "";
    if (!names)
        return fail_with(error, "this simulator has no quirks");
    for (size_t i = 1; names[i]; i++)
        text_append(choices, sizeof choices, " %s", names[i]);
    return fail_with(error, "no quirk \"%.*s\"; choose from:%s", (int)length, name, choices);
}

bool quirks_parse(uint32_t *quirks, const char *text, const char *const *names, struct error *error)
{
    *quirks = 0;
    for (size_t length; *(text += strspn(text, ", ")); text += length) {
        size_t index = 0;
        length = strcspn(text, ", ");
        while (names && names[index] &&
               (strlen(names[index]) != length || strncmp(names[index], text, length) != 0))
            index++;
        if (!names || !names[index])
            return refuse(text, length, names, error);
        *quirks |= QUIRK(index);
    }
    return true;
}

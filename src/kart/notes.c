#include "src/kart/notes.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"

enum {
    FEWEST_TEETH = 7,
    MOST_TEETH = 130
};

const char *const note_field_names[] = {"driver", "kart", "sprockets", "pressures", "note", NULL};

/* The engine's sprocket is the smaller, whichever is written first. */
static struct sprockets read_sprockets(const char *text)
{
    char *rest;
    const long first = strtol(text, &rest, 10);
    const long second = strtol(rest + strspn(rest, " /:-xXtT"), &rest, 10);
    const long front = first < second ? first : second, rear = first < second ? second : first;
    if (rest[strspn(rest, " tT")] || front < FEWEST_TEETH || rear > MOST_TEETH)
        return (struct sprockets){0};
    return (struct sprockets){(int)front, (int)rear};
}

bool notes_set(struct run_notes *notes, enum note_field field, const char *text,
               struct error *error)
{
    char copy[4 * NOTE_SIZE];
    const char *clean = text_trim(text_clean(copy, sizeof copy, text, strlen(text)));
    const struct sprockets sprockets = read_sprockets(clean);
    if (strlen(clean) >= NOTE_SIZE)
        return fail_with(error, "the %s can have at most %d bytes", note_field_names[field],
                         NOTE_SIZE - 1);
    if (field != NOTE_SPROCKETS || !*clean)
        text_copy(notes->fields[field], NOTE_SIZE, clean);
    else if (sprockets.front > 0)
        text_format(notes->fields[field], NOTE_SIZE, "%d/%d", sprockets.front, sprockets.rear);
    else
        return fail_with(error, "\"%s\" is not two numbers of teeth, such as 11/80", clean);
    return true;
}

struct sprockets notes_sprockets(const struct run_notes *notes)
{
    return read_sprockets(notes->fields[NOTE_SPROCKETS]);
}

const char *notes_kart(const struct run_notes *notes, const char *logger, const char *vehicle)
{
    if (*notes->fields[NOTE_KART])
        return notes->fields[NOTE_KART];
    return *logger ? logger : vehicle;
}

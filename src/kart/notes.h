/* What the team notes about a run. It is kept beside the file, which is never changed. */
#ifndef KART_NOTES_H
#define KART_NOTES_H

#include "src/base/error.h"
#include "src/kart/laps.h"

enum {
    NOTE_SIZE = 80
};

enum note_field {
    NOTE_DRIVER,
    NOTE_KART,
    NOTE_SPROCKETS, /* "11/80" */
    NOTE_PRESSURES,
    NOTE_REMARK,
    NOTE_FIELD_COUNT
};

/* Zeroed, there are none. */
struct run_notes {
    char fields[NOTE_FIELD_COUNT][NOTE_SIZE];
    struct left_out_laps left_out;
};

struct sprockets {
    int front, rear; /* teeth; both 0 if unknown */
};

/* "driver", "kart", "sprockets", "pressures" and "note"; ends with NULL. */
extern const char *const note_field_names[];

/* An empty text clears the field. */
bool notes_set(struct run_notes *notes, enum note_field field, const char *text,
               struct error *error);
struct sprockets notes_sprockets(const struct run_notes *notes);
/* The user's name for the kart, or else its logger's, which tells karts of one make apart. */
const char *notes_kart(const struct run_notes *notes, const char *logger, const char *vehicle);

#endif

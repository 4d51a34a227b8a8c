/* Limits as people type them: in flags, in dialogs and for a site. */
#ifndef BLAST_LIMIT_TEXTS_H
#define BLAST_LIMIT_TEXTS_H

#include "src/base/error.h"
#include "src/blast/limits.h"

enum limit_field {
    LIMIT_STANDARD,
    LIMIT_STRUCTURE,
    LIMIT_FLAT,
    LIMIT_CURVE,
    LIMIT_VIBRATION,
    LIMIT_FLOOR,
    LIMIT_DISTANCE, /* up to here they make the limit in the ground */
    LIMIT_AIR,
    LIMIT_WARNING,
    LIMIT_FIELDS
};

enum {
    LIMIT_TEXT_SIZE = 200
};

/* An empty one is not set. */
struct limit_texts {
    char values[LIMIT_FIELDS][LIMIT_TEXT_SIZE];
};

/* The name of each as a setting. */
extern const char *const limit_field_names[LIMIT_FIELDS];

bool limit_text_check(enum limit_field field, const char *text, struct error *error);
/* After a failure the limits can still be used, and let nothing pass. */
bool limit_texts_parse(struct blast_limits *limits, const struct limit_texts *texts,
                       struct error *error);
/* Takes the fields that have a bit in `given`. A standard brings all of its ground limit along. */
void limit_texts_override(struct limit_texts *texts, const struct limit_texts *by, unsigned given);

#endif

/* Finds the word that a mistyped one was meant to be. */
#ifndef BASE_NEAREST_H
#define BASE_NEAREST_H

#include <stddef.h>

/* Set `typed`, and zero the rest. */
struct nearest {
    const char *typed;
    const char *word; /* the best so far; NULL while none is near enough to suggest */
    size_t distance;
};

/* The word must outlive the search. */
void nearest_offer(struct nearest *nearest, const char *word);

#endif

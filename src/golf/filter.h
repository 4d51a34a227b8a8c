/* Picks shots by words: a player, a club, a shape, a mode or "imported". */
#ifndef GOLF_FILTER_H
#define GOLF_FILTER_H

#include "src/golf/shape.h"

/* Set `words` and zero the rest. Matching words is slow, and a player hits one club many times
 * over, so it remembers. The shots must stay where they are while it is in use. */
struct shot_filter {
    const char *words;
    const struct golf_shot *like; /* what the answers are for, but for the shape */
    struct {
        const char *shape;
        bool passes;
    } answers[GOLF_SHAPE_COUNT];
    size_t count;
};

bool shot_filter_passes(struct shot_filter *filter, const struct golf_shot *shot);

#endif

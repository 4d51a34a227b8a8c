/* A player's own clubs and part swings, longest first. */
#ifndef GOLF_BAG_H
#define GOLF_BAG_H

#include "src/golf/club.h"

enum {
    BAG_LIMIT = 40,
    BAG_TEXT_SIZE = 256
};

struct golf_bag {
    struct golf_club clubs[BAG_LIMIT];
    size_t count;
};

/* The fourteen that a player has until they say otherwise. */
struct golf_bag golf_usual_bag(void);
/* Reads "DR, 3W, 5i-9i, 52, 56, 56 3/4, PT". Without labels, spaces can stand for the commas. */
bool golf_bag_parse(struct golf_bag *bag, const char *text, struct error *error);
/* Returns `out`. */
char *golf_bag_text(char out[static BAG_TEXT_SIZE], const struct golf_bag *bag);

/* The next longer (-1) or shorter (1) club, round and round. `club` need not be in the bag. */
struct golf_club golf_bag_step(const struct golf_bag *bag, const struct golf_club *club,
                               int direction);
/* What another program's "SW" means in a bag that has a 54 instead. */
struct golf_club golf_bag_match(const struct golf_bag *bag, const struct golf_club *club);

#endif

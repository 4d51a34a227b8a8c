#include "ui/pane.h"

static void start(void *state, struct shell *shell)
{
    (void)state, (void)shell;
}
static void draw(void *state, struct area area)
{
    (void)state, (void)area;
}
static bool handle(void *state, enum action action)
{
    (void)state, (void)action;
    return false;
}
static const struct key_use *keys(const void *state)
{
    (void)state;
    static const struct key_use none[] = {{0}};
    return none;
}
const struct pane blast_pane = {.key = '4',
                                .title = "Blast",
                                .topics = TOPIC_BLAST,
                                .drivers = (const char *const[]){"minimate", NULL},
                                .state_size = 1,
                                .start = start,
                                .draw = draw,
                                .handle = handle,
                                .keys = keys};

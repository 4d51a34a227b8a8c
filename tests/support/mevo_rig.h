/* A Mevo+ session on a made-up clock, wired to the simulated radar or fed by hand. */
#ifndef TESTS_MEVO_RIG_H
#define TESTS_MEVO_RIG_H

#include "proto/mevo/session.h"
#include "src/sim/mevo_radar.h"
#include "tests/support/support.h"

struct mevo_rig {
    struct mevo_session session;
    struct mevo_radar radar;
    struct random random;
    int64_t now_us;
    struct buffer to_radar, to_session;
    struct buffer sent; /* all that the session has sent */
    size_t shots, damaged;
    struct mevo_shot latest;

    /* These are optional. The first sees each frame of the radar's, and is false to lose it. */
    bool (*passes)(struct mevo_rig *rig, const uint8_t *wire, size_t size);
    void (*on_shot)(struct mevo_rig *rig);
    void *context;
    bool splits; /* deliver in random pieces */
};

int mevo_rig_setup(void **state);
int mevo_rig_teardown(void **state);
#define mevo_rig_test(test) cmocka_unit_test_setup_teardown(test, mevo_rig_setup, mevo_rig_teardown)

void mevo_rig_connect(struct mevo_rig *rig);

/* Delivers what is on its way, or else moves the clock to the next deadline. */
void mevo_rig_step(struct mevo_rig *rig);

#define mevo_rig_until(rig, condition) \
    while (!(condition))               \
    mevo_rig_step(rig)

/* How often the session has sent these bytes. */
size_t mevo_rig_count(const struct mevo_rig *rig, const char *hex);

/* These append a frame to the app. */
void mevo_append(struct buffer *stream, uint8_t source, uint8_t type, const void *payload,
                 size_t size);
void mevo_append_text(struct buffer *stream, uint8_t type, const char *text);

/* Appends the captured results of a named shot: all of them, or with `type` the first such. */
void mevo_append_captured(struct buffer *stream, const char *shot, uint8_t type);

/* Cuts a line at each separator, in place, and returns the number of cells. */
size_t split_cells(char *line, const char *separator, char **cells, size_t limit);

/* A capture as a string; for free(). */
char *capture_text(const char *name);

#endif

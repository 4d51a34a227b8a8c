/* What a client asks of the radar, and what it learns about it. */
#ifndef PROTO_MEVO_STATUS_H
#define PROTO_MEVO_STATUS_H

#include <stdbool.h>
#include <stdint.h>

/* The values are the wire's. */
enum mevo_mode {
    MEVO_MODE_PUTTING = 3,
    MEVO_MODE_CHIPPING = 5,
    MEVO_MODE_OUTDOOR = 8,
    MEVO_MODE_NET = 9, /* a full swing into a net or screen */
};

struct mevo_setup {
    enum mevo_mode mode;
    bool rct_ball;
    uint16_t tee_distance_mm;
    uint16_t tee_height_mm;
    uint8_t surface_height_mm;
};

enum mevo_phase {
    MEVO_OFFLINE,
    MEVO_HANDSHAKE,
    MEVO_CONFIGURING,
    MEVO_ARMING,
    MEVO_READY,    /* the only phase in which a ball is measured */
    MEVO_TRACKING, /* from the trigger until the radar can be armed again */
    MEVO_DISARMING,
    MEVO_PAUSED,
};

enum {
    MEVO_NAME_SIZE = 17
};

/* Parts of the set-up that the radar would not take, one bit each. */
enum mevo_skipped {
    MEVO_SKIPPED_MODE = 1 << 0,
    MEVO_SKIPPED_PLACEMENT = 1 << 1,
    MEVO_SKIPPED_BALL = 1 << 2,
    MEVO_SKIPPED_TEE_HEIGHT = 1 << 3,
    MEVO_SKIPPED_TRACKING = 1 << 4,
    MEVO_SKIPPED_COMMIT = 1 << 5,
};

struct mevo_status {
    enum mevo_phase phase;
    enum mevo_mode mode; /* the one that the radar has, or will get on connecting */
    bool gen2;
    bool external_power;
    double battery_percent, temperature_c, tilt_deg, roll_deg; /* NAN until known */
    unsigned refusals;                                         /* of the arming under way */
    unsigned skipped;                                          /* of enum mevo_skipped */
    char firmware[MEVO_NAME_SIZE];                             /* printable ASCII */
};

/* Whether two set-ups agree in all but the mode. */
bool mevo_same_placement(const struct mevo_setup *a, const struct mevo_setup *b);

/* "putting", "chipping", "outdoor" or "net". */
const char *mevo_mode_name(enum mevo_mode mode);

/* "offline", "arming", "ready" and so on. */
const char *mevo_phase_name(enum mevo_phase phase);

#endif

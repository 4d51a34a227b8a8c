/* The radar's side of the conversation, on a clock that the caller supplies. It is as strict as a
 * real unit is said to be: it refuses to arm without a mode, just after writes and before IDLE, and
 * stops answering if it is not armed again after a shot. */
#ifndef SIM_MEVO_RADAR_H
#define SIM_MEVO_RADAR_H

#include "proto/mevo/collector.h"
#include "src/sim/mevo_swing.h"

struct mevo_radar_options {
    bool gen2;
    int club;             /* an index of mevo_swing_clubs */
    int64_t shot_gap_us;  /* from arming to the next shot */
    int64_t refusal_us;   /* after a parameter write; a quarter of it after a mode */
    double oddity_chance; /* of a no-read, an estimate, no club, late results or no IDLE */
    struct random *random;
    void (*send)(void *context, const uint8_t *bytes, size_t size); /* a frame at a time */
    void *context;
};

enum mevo_radar_state {
    RADAR_IDLE,
    RADAR_ARMED,
    RADAR_TRACKING,
    RADAR_PROCESSED,
    RADAR_SPENT, /* idle after a shot, and waiting to be armed */
    RADAR_SILENT,
};

enum mevo_oddity {
    ODDITY_NONE,
    ODDITY_NO_READ,
    ODDITY_ESTIMATE,
    ODDITY_NO_CLUB,
    ODDITY_LATE_RESULTS,
    ODDITY_NO_IDLE,
    ODDITY_COUNT
};

struct mevo_radar {
    struct mevo_radar_options options;
    enum mevo_radar_state state;
    int64_t now_us, deadline_us, refuse_until_us;
    enum mevo_mode mode; /* 0 until this client sets one */
    bool polled;
    unsigned acks;
    int32_t counter;
    enum mevo_oddity oddity;
    struct mevo_swing swing;
    struct mevo_splitter splitter;
};

void mevo_radar_init(struct mevo_radar *radar, const struct mevo_radar_options *options);

/* An armed radar stays armed from one client to the next. */
void mevo_radar_connect(struct mevo_radar *radar, int64_t now_us);
void mevo_radar_disconnect(struct mevo_radar *radar);
void mevo_radar_receive(struct mevo_radar *radar, const uint8_t *bytes, size_t size,
                        int64_t now_us);

/* Due at deadline_us, which may be MEVO_NEVER. */
void mevo_radar_tick(struct mevo_radar *radar, int64_t now_us);

#endif

/* What the doctor has seen of a radar, and the checks that it makes of that. */
#ifndef DOCTOR_MEVO_FINDINGS_H
#define DOCTOR_MEVO_FINDINGS_H

#include "proto/mevo/session.h"
#include "src/doctor/checks.h"

struct request_tally {
    unsigned asked, unanswered;
    char names[CHECK_DETAIL_SIZE / 2]; /* of the unanswered */
};

/* Zeroed, nothing has been seen. */
struct mevo_findings {
    uint64_t frames, damaged, unknown, misshapen;
    struct shown_bytes first_odd; /* the source, type and payload of the first of those last two */
    struct request_tally handshake, camera;
    const char *failure;
    struct mevo_status status; /* while it was last connected */
    bool was_configured, was_disarmed, tried_to_disarm;
    unsigned refusals;
    int64_t arming_us, rearming_us, shot_us; /* how long each took; the last at its longest */
    unsigned shots, no_reads, partial_shots;
    struct mevo_shot shot;  /* the first that was read best */
    double pushed_deg;      /* the direction of the shot that was to start right */
    double tipped_roll_deg; /* what raising the right side added to the roll */
    bool has_pushed, has_tipped;
};

void mevo_report(const struct mevo_findings *found, struct checks *checks);

#endif

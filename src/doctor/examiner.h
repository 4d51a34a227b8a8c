/* What the doctor needs in order to examine one kind of instrument. An examiner talks through the
 * same codecs as the driver, but stores nothing, and changes nothing that the device keeps. */
#ifndef DOCTOR_EXAMINER_H
#define DOCTOR_EXAMINER_H

#include "src/device/device.h"
#include "src/doctor/checks.h"

enum step_kind {
    STEP_OWN,    /* the examiner's own work, which ends by itself */
    STEP_NEEDED, /* the owner's; if it is not done, the owner's later steps are left out */
    STEP_EXTRA,  /* the owner's, and asked for only if someone is there */
};

struct exam_step {
    enum step_kind kind;
    const char *prompt;
    bool (*is_done)(const void *state);
    void (*begin)(void *state); /* optional */
};

struct examiner {
    const struct driver *driver;
    const char *warning;           /* what it does to the device */
    const char *options;           /* the flags that it heeds; with spaces between */
    bool reads_replays;            /* it can learn something without asking */
    size_t state_size;             /* the state starts zeroed */
    const struct exam_step *steps; /* ends with an empty row */

    void (*start)(void *state, struct device *device);
    void (*received)(void *state, const uint8_t *bytes, size_t size);
    /* At any moment, and also after `stop`. */
    void (*report)(const void *state, struct checks *checks);

    /* The rest are optional, and the first four as in struct driver. */
    void (*configure_link)(void *state, struct link_options *options);
    void (*opened)(void *state);
    void (*closing)(void *state);
    void (*closed)(void *state);
    void (*stop)(void *state);    /* the link has gone for good */
    void (*release)(void *state); /* frees what it has found */
};

extern const struct examiner scx_examiner, trackmate_examiner, mevo_examiner, mychron_examiner,
    minimate_examiner;

#endif

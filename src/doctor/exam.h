/* One examination of a device, on a link of its own: the steps, the waiting, and the report. */
#ifndef DOCTOR_EXAM_H
#define DOCTOR_EXAM_H

#include "src/base/clock.h"
#include "src/doctor/examiner.h"

struct exam;

struct exam_options {
    const char *link;
    int64_t step_us; /* for each thing that the owner is asked to do */
    bool asks_for_extras;
    bool is_demo;            /* the link leads to one of the demo's simulators */
    struct capture *capture; /* may be NULL */
};

#define ATTENDED_STEP_US (120 * US_PER_S)

const struct examiner *examiner_of(const struct driver *driver);

/* NULL on a link that will not do. Each change sets TOPIC_DEVICES. */
struct exam *exam_start(struct app *app, const struct examiner *examiner,
                        const struct exam_options *options, struct error *error);
/* These take NULL too. The first hangs up, and leaves untested what it has not come to. */
void exam_cancel(struct exam *exam);
void exam_free(struct exam *exam);

/* NULL once it is over, which is when the link has been let go. */
const struct exam_step *exam_step(const struct exam *exam);
/* Does nothing to the examiner's own work. */
void exam_skip_step(struct exam *exam);
const struct device *exam_device(const struct exam *exam);
/* What has been found so far. For checks_free(). */
struct checks exam_checks(const struct exam *exam);

#endif

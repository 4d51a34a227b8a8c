/* A simulated device in a process of its own, which brings a mishap on pitwall at a chosen reply.
 * Counting replies puts the moment inside the work, however slow the machine is. */
#ifndef TESTS_FAULTS_FAULTY_DEVICE_H
#define TESTS_FAULTS_FAULTY_DEVICE_H

#include "tests/support/program.h"

#include <stdatomic.h>

/* Names that must stay text, and what is left of them once they are printable. */
#define HOSTILE "=cmd()\033[2J<script>/../../x"
#define HOSTILE_SHOWN "=cmd()?[2J<script>/../../x"

enum faulty_kind {
    FAULTY_MYCHRON,
    FAULTY_MINIMATE,
    FAULTY_MEVO
};

enum mishap {
    MISHAP_NONE,
    MISHAP_KILL,        /* the device has acted on the request, and pitwall never hears of it */
    MISHAP_KILL_LATER,  /* `delay_us` after the reply has gone */
    MISHAP_FULL_DISK,   /* no file can grow past `room_bytes` and a kilobyte */
    MISHAP_PULLED_CABLE /* in the middle of the reply, until faulty_plug() */
};

enum {
    FAULTY_RECORDS = 3
};

struct fault_plan {
    enum faulty_kind kind;
    enum mishap mishap;
    unsigned at_reply; /* from 1; or else one of the next two */
    size_t at_byte;    /* the reply that holds this byte of all that is sent */
    bool at_erase;     /* the first reply after a record has gone */
    /* Or MISHAP_KILL comes as the file with this number, from 1, gets its name in the folder. */
    unsigned at_file;
    const char *folder;
    unsigned delay_us, room_bytes;
    bool is_hostile; /* every name that it gives is HOSTILE */
};

/* Shared between the two processes. */
struct fault_gauges {
    atomic_int victim; /* the test sets this, and the mishap waits for it */
    atomic_uint replies;
    atomic_uint erased_at_reply; /* the first one after a record went */
    atomic_bool holds[FAULTY_RECORDS];
};

struct faulty_device {
    struct fault_plan plan;
    pid_t pid;
    char link[PATH_SIZE];
    struct fault_gauges *gauges;
    struct buffer records[FAULTY_RECORDS]; /* what a whole copy ends with; the same each time */
};

/* A logger holds 0.xrz, 1.xrz and 2.xrz; a seismograph two events and a log entry. */
struct faulty_device faulty_open(struct fault_plan plan);
void faulty_close(struct faulty_device *faulty);

/* A seismograph that calls home at once. */
struct faulty_device faulty_open_calling(struct fault_plan plan, const char *address);

void faulty_plug(const struct faulty_device *faulty);
size_t faulty_count_held(const struct faulty_device *faulty);

/* Runs pitwall as the victim. */
struct outcome faulty_run(const struct faulty_device *faulty, const char *const *arguments);

/* The whole of "download" or "erase" on a logger or a seismograph, or three shots from a radar. */
struct outcome faulty_command(const struct faulty_device *faulty, const char *verb,
                              const char *data);

#endif

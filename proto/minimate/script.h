/* The fixed sequences of requests that a MiniMate knows, and the running of one. */
#ifndef PROTO_MINIMATE_SCRIPT_H
#define PROTO_MINIMATE_SCRIPT_H

#include "proto/minimate/exchange.h"
#include "proto/minimate/status.h"

enum minimate_script {
    SCRIPT_GREET,
    SCRIPT_GREET_AGAIN, /* a unit that was awake a moment ago */
    SCRIPT_IDENTIFY,
    SCRIPT_INFO,
    SCRIPT_READ_SETUP,
    SCRIPT_TRY_SETUP,
    SCRIPT_SETUP,
    SCRIPT_TRY_RANGE,
    SCRIPT_RANGE,
    SCRIPT_WRITE_SETUP, /* and read it back */
    SCRIPT_START,
    SCRIPT_STOP,
    SCRIPT_GLANCE, /* for the status, of a unit that may be checking its sensors */
    SCRIPT_TEST,
    SCRIPT_BEFORE_ERASE,
    SCRIPT_BEGIN_ERASE,
    SCRIPT_COMMIT_ERASE,

    /* These are about the runner's key. */
    SCRIPT_FIRST,
    SCRIPT_HEADER,
    SCRIPT_TRY_HEADER,
    SCRIPT_SUMMARY,
    SCRIPT_ARM_SUMMARY,
    SCRIPT_ARM_READ,
    SCRIPT_NEXT,
};

/* Where the bodies of replies go. */
enum minimate_slot {
    SLOT_SCRATCH,
    SLOT_SERIAL,
    SLOT_STATUS,
    SLOT_IDENTITY,
    SLOT_SETTINGS,
    SLOT_SETUP,
    SLOT_DIALLING,
    SLOT_RANGE,
    SLOT_POINTER,
    SLOT_HEADER,
    SLOT_SUMMARY,
    MINIMATE_SLOTS
};

struct minimate_block {
    size_t size; /* 0 if it has not been read */
    uint8_t bytes[MINIMATE_BODY_MAX];
};

/* What a setup is written as, in the order of writing. */
enum minimate_part {
    PART_SETTINGS,
    PART_SETUP,
    PART_TRIGGER,
    PART_WAVEFORM,
    MINIMATE_PARTS
};

/* A part is written with two more bytes than it is read with. */
enum {
    MINIMATE_PART_TAIL = 2
};

struct minimate_step;

struct minimate_runner {
    struct minimate_exchange exchange;
    struct minimate_block slots[MINIMATE_SLOTS];
    struct minimate_channel_test test;
    uint32_t key;
    const struct minimate_block *parts; /* to write, with their tails; empty ones are left out */

    const struct minimate_step *step;
    bool is_probing;
    int round;
    size_t done, total; /* bytes of this step */
};

void minimate_run(struct minimate_runner *runner, enum minimate_script script, int64_t now_us);

/* Call after each feed or tick of the exchange. Anything but MINIMATE_WAITING ends the script. */
enum minimate_progress minimate_runner_advance(struct minimate_runner *runner, int64_t now_us);

#endif

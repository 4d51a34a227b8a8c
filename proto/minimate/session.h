/* A conversation with one MiniMate, fed with bytes and the time. It does one operation at a time,
 * and then rests in a state that says how that went. */
#ifndef PROTO_MINIMATE_SESSION_H
#define PROTO_MINIMATE_SESSION_H

#include "proto/minimate/account.h"
#include "proto/minimate/image.h"
#include "proto/minimate/script.h"

enum {
    /* A megabyte holds 14,043 of the smallest records. */
    MINIMATE_RECORD_LIMIT = 16384,
    MINIMATE_MEMORY_LIMIT = 16 << 20
};

enum minimate_state {
    SESSION_DONE,
    SESSION_BUSY,
    SESSION_FAILED,

    /* The rest belong to a walk over the records. */
    SESSION_AT_RECORD,   /* answer with minimate_walk_on() or minimate_walk_read() */
    SESSION_HAS_IMAGE,   /* the same; the second reads it again */
    SESSION_READ_FAILED, /* the unit is in no state to go on: connect and walk again */
    SESSION_BAD_CHAIN,   /* the records so far are good, and the rest cannot be reached */
};

struct minimate_session;
typedef void minimate_next_fn(struct minimate_session *session, enum minimate_progress progress,
                              int64_t now_us);

struct minimate_walk {
    uint32_t size; /* of the record at the runner's key; 0 if the unit gave none */
    bool is_log;
    bool arms_early;  /* an event is likely to be read, so the summary is part of the arming */
    bool is_armed;    /* as far as the summary */
    bool is_oriented; /* nothing has disturbed the unit since the record's header */
    bool only_opening, has_tried_setup;
    int stumbles, rearmings;
    unsigned repeats; /* the exchange's count when the arming began */
    uint64_t walked_bytes;
    uint32_t highest_key;
    size_t count;
    uint32_t keys[MINIMATE_RECORD_LIMIT];
};

struct minimate_session {
    enum minimate_state state;
    char problem[MINIMATE_PROBLEM_SIZE]; /* in the states that are failures */
    struct minimate_status status;
    char serial[MINIMATE_SERIAL_SIZE];
    struct minimate_image image;

    minimate_next_fn *next; /* what follows the script, read or pause under way */
    bool is_reading;        /* between arming and the last piece */
    bool in_script;
    int64_t resume_us, give_up_us, pause_us;
    bool wants_monitoring;
    struct minimate_range listed_range;

    struct minimate_runner runner;
    struct minimate_walk walk;
};

/* The session must be zeroed. */
void minimate_session_init(struct minimate_session *session, const struct minimate_port *port);

/* Abandons what is under way, and frees what the session holds. It can be used again. */
void minimate_session_stop(struct minimate_session *session);

void minimate_session_feed(struct minimate_session *session, const uint8_t *bytes, size_t size,
                           int64_t now_us);
void minimate_session_tick(struct minimate_session *session, int64_t now_us);
int64_t minimate_session_deadline(const struct minimate_session *session);

/* Wakes the unit, and reads its serial number and status. */
void minimate_greet(struct minimate_session *session, bool was_awake, int64_t now_us);

/* Runs a script whose replies need no more than to be left in their slots. */
void minimate_perform(struct minimate_session *session, enum minimate_script script,
                      int64_t now_us);

/* Sends the command, then polls until the status agrees. */
void minimate_set_monitoring(struct minimate_session *session, bool on, int64_t now_us);

/* Erases everything, if the unit shows itself unchanged before and between the two commands: with
 * this range, no less free memory than at the greeting, and not monitoring unless it was then. */
void minimate_erase_all(struct minimate_session *session, struct minimate_range listed,
                        int64_t now_us);

/* For the operations: runs a script, after which comes `next`. */
void minimate_session_run(struct minimate_session *session, enum minimate_script script,
                          minimate_next_fn *next, int64_t now_us);

/* For the operations: ends in `state`, blaming the request that went unanswered. */
void minimate_session_fail(struct minimate_session *session, enum minimate_state state);

#endif

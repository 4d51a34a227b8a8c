/* One connection to a MyChron, as a state machine: the hello, then one command at a time, each
 * followed by the pulling of its data. It is fed with bytes and the time. */
#ifndef PROTO_MYCHRON_SESSION_H
#define PROTO_MYCHRON_SESSION_H

#include "proto/mychron/message.h"

#define MYCHRON_NEVER INT64_MAX

enum mychron_stage {
    MYCHRON_CLOSED,
    MYCHRON_GREETING,
    MYCHRON_READY,
    MYCHRON_ASKING,
    MYCHRON_PULLING,
    MYCHRON_DRAINING /* pulling what an earlier client left unread */
};

enum mychron_outcome {
    MYCHRON_OK,
    MYCHRON_NOT_THERE, /* or failed: the logger has one word for both */
    MYCHRON_TOO_BUSY,
    MYCHRON_CLOCK_IGNORED,
    /* After the rest the session is closed, and the connection must be made again. */
    MYCHRON_NO_HELLO,
    MYCHRON_NEEDS_PASSWORD,
    MYCHRON_REFUSES_US,
    MYCHRON_NO_REPLY,
    MYCHRON_STALLED,
    MYCHRON_GARBLED,
    MYCHRON_TOO_LONG,
    MYCHRON_NO_TRUE_TIME,
    /* Only the owner of the connection can tell these. */
    MYCHRON_LOST,
    MYCHRON_ABSENT
};

struct mychron_request {
    enum mychron_command command;
    const char *name;
    uint32_t longest; /* the most that will be pulled */

    /* If the logger announces this length, the pull resumes. It can only at the start of a chunk,
     * and with `may_overlap` goes back to one. */
    uint32_t known_length, resume_at;
    bool may_overlap;
    bool awaits_first_chunk; /* for a logger that sends it unasked */
};

struct mychron_hooks {
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    /* False unless the true time is known. */
    bool (*tell_time)(void *context, struct mychron_clock *clock);
    /* Each frame, for a log; NULL for a damaged one. A private one may hold the Wi-Fi password. */
    void (*heard)(void *context, const struct mychron_frame *frame, bool is_private);
    /* In order, from where it resumes or from 0: a logger need not resume. May close the session.
     */
    void (*data)(void *context, uint32_t offset, struct wire_reader bytes);
    /* The hello or the request is over. May ask the next, or close the session. */
    void (*finished)(void *context, enum mychron_outcome outcome);
};

struct mychron_session {
    const struct mychron_hooks *hooks;
    void *context;
    enum mychron_stage stage;
    int64_t now_us, deadline_us;
    unsigned tries; /* of the hello or of one offset */

    struct mychron_request request;
    struct mychron_block asked;
    bool accepted, uploaded, resuming, would_not_seek;
    bool is_awaiting, came_unasked; /* the first chunk */
    unsigned leftovers, damaged;
    uint32_t length, held;
    size_t wasted; /* bytes since the last progress */

    struct mychron_splitter splitter;
};

/* The session must start zeroed. */
void mychron_session_init(struct mychron_session *session, const struct mychron_hooks *hooks,
                          void *context);

/* A hello in the first 400 ms of a connection is ignored, or answered wrongly. */
void mychron_session_open(struct mychron_session *session, int64_t now_us, int64_t hello_wait_us);
void mychron_session_close(struct mychron_session *session);

/* False unless the session is ready and the request allowed. */
bool mychron_session_ask(struct mychron_session *session, const struct mychron_request *request,
                         int64_t now_us);

void mychron_session_receive(struct mychron_session *session, const uint8_t *bytes, size_t size,
                             int64_t now_us);

/* Call when deadline_us has come. */
void mychron_session_tick(struct mychron_session *session, int64_t now_us);

/* What went wrong and what to do, in words. */
const char *mychron_outcome_text(enum mychron_outcome outcome);

#endif

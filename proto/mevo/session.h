/* The conversation with a Mevo+ or Gen2, from the handshake to shot after shot. It is fed bytes and
 * the time, and answers through hooks. */
#ifndef PROTO_MEVO_SESSION_H
#define PROTO_MEVO_SESSION_H

#include "proto/mevo/collector.h"
#include "proto/mevo/script.h"

/* A hook may make requests of the session, but must not feed, connect or disconnect it. */
struct mevo_hooks {
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    void (*shot)(void *context, const struct mevo_shot *shot);    /* no-reads too */
    void (*frame)(void *context, const struct mevo_frame *frame); /* NULL for a damaged one */
    void (*trigger)(void *context); /* optional; a ball was struck, and its shot will follow */
};

enum mevo_stage {
    MEVO_STAGE_OFFLINE,
    MEVO_STAGE_LISTENING, /* to a replay, which cannot answer */
    MEVO_STAGE_HANDSHAKE,
    MEVO_STAGE_CONFIGURE,
    MEVO_STAGE_CAMERA,
    MEVO_STAGE_MODE,
    MEVO_STAGE_ARM,
    MEVO_STAGE_REARM,
    MEVO_STAGE_REFUSED,
    MEVO_STAGE_AWAIT_ARMED,
    MEVO_STAGE_READY,
    MEVO_STAGE_SHOT,
    MEVO_STAGE_AWAIT_IDLE,
    MEVO_STAGE_FETCH,
    MEVO_STAGE_DISARM,
    MEVO_STAGE_AWAIT_CANCEL,
    MEVO_STAGE_PAUSED,
    MEVO_STAGE_GOODBYE,
    MEVO_STAGE_FINISHED, /* the link may be closed */
    MEVO_STAGE_FAILED,   /* the link must be closed and opened again; see `failure` */
};

/* What lasts for one connection. */
struct mevo_connection {
    struct mevo_splitter splitter;
    const struct mevo_step *step; /* whose answer is awaited, or NULL */
    unsigned sends;               /* of that step */
    enum {
        MEVO_LINK_UNTESTED,
        MEVO_LINK_POLLED, /* the answer is late, and a poll will show whether the link has stalled
                           */
        MEVO_LINK_ALIVE,
        MEVO_LINK_REFUSED, /* the step is to be sent again */
    } link;
    int64_t timer_us, give_up_us, wall_offset_us;
    int64_t quiet_since_us; /* the last frame heard, or the last new request */
    struct mevo_setup sent; /* what the radar has, or is being sent */
    bool configured, camera_set, mode_set, armed;
    bool reports_armed; /* its status has said so before, so "idle" can be believed */
    unsigned idle_reports, unconfirmed_arms, cancel_signs;
    uint8_t silent_node;
    unsigned silences; /* of that node, in a row */
};

struct mevo_session {
    const struct mevo_hooks *hooks;
    void *context;
    enum mevo_stage stage;
    const char *failure;
    struct mevo_status status;
    struct mevo_setup wanted;
    bool paused, finishing;
    bool asked; /* a request has not been looked at yet */
    int64_t now_us;
    struct mevo_collector collector;
    struct mevo_connection connection;
};

void mevo_session_init(struct mevo_session *session, const struct mevo_setup *setup,
                       const struct mevo_hooks *hooks, void *context);

/* The link has opened: to a radar, or to a replay. */
void mevo_session_connect(struct mevo_session *session, int64_t now_us, int64_t wall_us);
void mevo_session_listen(struct mevo_session *session);

/* The link has closed. A shot that was under way is published as far as it came. */
void mevo_session_disconnect(struct mevo_session *session);

void mevo_session_receive(struct mevo_session *session, const uint8_t *bytes, size_t size,
                          int64_t now_us);

/* When mevo_session_tick() is due, which may be in the past, or MEVO_NEVER. */
int64_t mevo_session_deadline(const struct mevo_session *session);
void mevo_session_tick(struct mevo_session *session, int64_t now_us);

/* Requests, taken up at the next tick. The first two wait for a shot or an arming to end. */
void mevo_session_set_up(struct mevo_session *session, const struct mevo_setup *setup);
void mevo_session_pause(struct mevo_session *session, bool paused);
void mevo_session_finish(struct mevo_session *session);

#endif

/* One request to a MiniMate and the wait for its reply: telling that from late, repeated and
 * damaged ones, and asking again where that is safe. */
#ifndef PROTO_MINIMATE_EXCHANGE_H
#define PROTO_MINIMATE_EXCHANGE_H

#include "proto/minimate/frame.h"

#define MINIMATE_NEVER INT64_MAX
#define MINIMATE_MS INT64_C(1000)

/* How a conversation reaches the unit. */
struct minimate_port {
    void (*send)(void *context, const uint8_t *bytes, size_t size);
    /* Optional: told of every reply, wanted or not. */
    void (*heard)(void *context, const struct minimate_frame *reply, bool is_sound);
    void *context;
};

enum minimate_expectation {
    MINIMATE_EXPECT_ANY,   /* of a probe or a command */
    MINIMATE_EXPECT_BODY,  /* of the length that the reply states */
    MINIMATE_EXPECT_PIECE, /* the same, and no longer than was asked for */
    MINIMATE_EXPECT_PAGE,  /* of just the length that was asked for */
};

struct minimate_retry_policy {
    enum minimate_expectation expectation;
    size_t least;    /* a shorter body counts as damage */
    int64_t wait_us; /* for each try; a slow line stretches it */
    int tries;       /* against silence */
    bool wakes;      /* the wake-up signal goes first */
    bool is_token;   /* it is enough that the unit heard, which a damaged reply shows too */
    bool only_once;  /* not repeated even after a damaged reply */
};

enum minimate_progress {
    MINIMATE_WAITING,
    MINIMATE_ANSWERED,
    MINIMATE_SILENT,
    MINIMATE_GARBLED,
};

/* Zeroed but for its port, it is ready. */
struct minimate_exchange {
    struct minimate_port port;
    struct minimate_splitter splitter;
    enum minimate_progress progress;
    int64_t deadline_us;

    struct minimate_frame request, reply;
    struct minimate_retry_policy retry_policy;
    uint8_t wire[MINIMATE_WAKE_SIZE + MINIMATE_WIRE_MAX];
    size_t wire_size;
    uint8_t reply_body[MINIMATE_BODY_MAX];

    int silences, damages;
    unsigned repeats; /* of any request so far but a probe */
    bool is_damaged;  /* this try drew a damaged reply */
    bool is_doubted;  /* it drew a reply that will do, unless a better one follows */
    bool was_late;    /* the last reply came only after asking again, so its delay is not known */
    int64_t sent_us, slowest_us;
};

void minimate_ask(struct minimate_exchange *exchange, const struct minimate_frame *request,
                  const struct minimate_retry_policy *retry_policy, int64_t now_us);

/* Takes all the bytes: those after the reply were sent too early to answer the next request. */
void minimate_exchange_feed(struct minimate_exchange *exchange, const uint8_t *bytes, size_t size,
                            int64_t now_us);
void minimate_exchange_tick(struct minimate_exchange *exchange, int64_t now_us);

/* Whether the request that failed drew nothing at all: no damaged reply, and no part of one. */
bool minimate_met_silence(const struct minimate_exchange *exchange);

/* Stops waiting. */
void minimate_exchange_drop(struct minimate_exchange *exchange);

#endif

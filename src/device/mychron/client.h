/* Carries one command at a time to a MyChron. It connects when there is work, keeps the connection
 * alive by UDP, and hangs up when idle, as the logger serves a single client. */
#ifndef DEVICE_MYCHRON_CLIENT_H
#define DEVICE_MYCHRON_CLIENT_H

#include "proto/mychron/discovery.h"
#include "proto/mychron/session.h"
#include "src/base/buffer.h"
#include "src/device/device.h"
#include "src/link/alarm.h"

struct mychron_call {
    struct mychron_request request;
    /* Optional: without it the data gathers in the client's `answer`. A call that has it, or that
     * deletes, is never sent twice, and so never to a logger that has taken another's place. */
    void (*data)(void *context, uint32_t offset, struct wire_reader bytes);
    /* Unless the outcome is MYCHRON_OK, the client's `problem` says why. */
    void (*done)(void *context, enum mychron_outcome outcome);
    void *context;
};

struct mychron_client {
    struct device *device;
    struct buffer answer;
    struct error problem;
    struct mychron_answer logger;   /* as it last answered a keepalive; zeroed by each connection */
    struct mychron_answer known;    /* the same, but kept until another logger answers */
    void (*changed)(void *context); /* told when one does */
    void (*heard)(void *context, const struct mychron_frame *frame); /* optional */
    void *context;
    unsigned connections;

    struct mychron_call call;
    bool is_sent;
    unsigned setbacks;
    bool greets_slowly; /* the last hellos went unanswered */
    struct udp *keepalive;
    char peer[ADDRESS_SIZE]; /* where that goes */
    struct alarm due, pause, timeout, idle, silence;
    int64_t sought_us; /* when the patience began */
    struct mychron_session session;
};

/* The client must start zeroed. */
void mychron_client_init(struct mychron_client *client, struct device *device,
                         void (*changed)(void *context), void *context);

/* Drops the call without a word, and stops the keepalive. */
void mychron_client_stop(struct mychron_client *client);

/* For the driver's hooks. */
void mychron_client_opened(struct mychron_client *client);
void mychron_client_closed(struct mychron_client *client);
void mychron_client_received(struct mychron_client *client, const uint8_t *bytes, size_t size);

/* There must be no other call. Unless the client is ready it dials, and another kart may answer. */
void mychron_client_ask(struct mychron_client *client, const struct mychron_call *call);
bool mychron_client_is_ready(const struct mychron_client *client);

/* Between calls, so that the next has a connection of its own. */
void mychron_client_hang_up(struct mychron_client *client);

/* Drops the call without a word. Only hanging up stops a transfer. */
void mychron_client_abandon(struct mychron_client *client);

/* Until the next connection, to see what the logger does without it. */
void mychron_client_withhold_keepalive(struct mychron_client *client);

/* Whether the logger may be told the time; the error says why not. */
bool mychron_may_send_time(const struct app *app, struct error *error);

#endif

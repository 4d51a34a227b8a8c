/* Carries one command at a time to a MyChron. It connects when there is work, keeps the connection
 * alive by UDP, and hangs up when idle, as the logger serves a single client. */
#ifndef DEVICE_MYCHRON_CLIENT_H
#define DEVICE_MYCHRON_CLIENT_H

#include "proto/mychron/discovery.h"
#include "proto/mychron/session.h"
#include "src/base/buffer.h"
#include "src/device/device.h"
#include "src/link/alarm.h"

struct mychron_errand {
    struct mychron_request request;
    /* Optional: without it the data gathers in the line's `answer`. An errand that has it, or that
     * deletes, is never sent twice, and so never to a logger that has taken another's place. */
    void (*data)(void *context, uint32_t offset, struct wire_reader bytes);
    /* Unless the outcome is MYCHRON_OK, the line's `problem` says why. */
    void (*done)(void *context, enum mychron_outcome outcome);
    void *context;
};

struct mychron_line {
    struct device *device;
    struct buffer answer;
    struct error problem;
    struct mychron_answer logger;   /* as it last answered a keepalive; zeroed by each connection */
    struct mychron_answer known;    /* the same, but kept until another logger answers */
    void (*changed)(void *context); /* told when one does */
    void *context;
    unsigned connections;

    struct mychron_errand errand;
    bool is_sent;
    unsigned setbacks;
    bool greets_slowly; /* the last hellos went unanswered */
    struct udp *keepalive;
    char peer[ADDRESS_SIZE]; /* where that goes */
    struct alarm due, pause, patience, idle, silence;
    int64_t sought_us; /* when the patience began */
    struct mychron_session session;
};

/* The line must start zeroed. */
void mychron_line_init(struct mychron_line *line, struct device *device,
                       void (*changed)(void *context), void *context);

/* Drops the errand without a word, and stops the keepalive. */
void mychron_line_stop(struct mychron_line *line);

/* For the driver's hooks. */
void mychron_line_opened(struct mychron_line *line);
void mychron_line_closed(struct mychron_line *line);
void mychron_line_received(struct mychron_line *line, const uint8_t *bytes, size_t size);

/* There must be no other errand. Unless the line is ready it dials, and another kart may answer. */
void mychron_line_ask(struct mychron_line *line, const struct mychron_errand *errand);
bool mychron_line_is_ready(const struct mychron_line *line);

/* Between errands, so that the next has a connection of its own. */
void mychron_line_hang_up(struct mychron_line *line);

/* Drops the errand without a word. Only hanging up stops a transfer. */
void mychron_line_abandon(struct mychron_line *line);

/* Whether the logger may be told the time; the error says why not. */
bool mychron_may_send_time(const struct hub *hub, struct error *error);

#endif

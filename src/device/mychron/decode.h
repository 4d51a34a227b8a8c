/* A MyChron's messages as JSON: for `pitwall decode`, for replays, and for the commands. */
#ifndef DEVICE_MYCHRON_DECODE_H
#define DEVICE_MYCHRON_DECODE_H

#include "proto/mychron/info.h"
#include "proto/mychron/live.h"
#include "src/base/json.h"

/* Follows a capture of one direction or of both. Zeroed, it is at the start. */
struct mychron_listener {
    struct mychron_block pulled; /* the reply that announced the data */
    uint32_t held;
    bool is_pulling;
    struct mychron_live live;
    struct mychron_splitter splitter;
    uint8_t data[MYCHRON_LIST_LIMIT_BYTES];
};

/* The next message, or NULL once the input is used up. If the message completes a list of
 * recordings, `list` holds that; otherwise its `next` is NULL. */
json_t *mychron_listen(struct mychron_listener *listener, struct wire_reader *input,
                       struct wire_reader *list);

/* The state is a listener. */
size_t mychron_json_feed(void *state, const uint8_t *bytes, size_t size, FILE *out);

void mychron_json_put_identity(json_t *object, const struct mychron_identity *identity);
json_t *mychron_info_json(const struct mychron_info *info);
json_t *mychron_live_json(const struct mychron_live *live);

#endif

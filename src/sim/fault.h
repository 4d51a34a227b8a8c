/* One thing that goes wrong with one of a simulator's replies, which is chosen by its number. */
#ifndef SIM_FAULT_H
#define SIM_FAULT_H

#include "src/base/error.h"
#include "src/base/random.h"

enum fault_kind {
    FAULT_NONE,
    FAULT_LOSE,   /* the request is carried out, and its reply never comes */
    FAULT_REFUSE, /* it is not carried out, and the reply says so or holds nothing */
    FAULT_REPEAT,
    FAULT_CHANGE, /* two bytes of it, so that its sum is still right */
    FAULT_HANG_UP,
    FAULT_KINDS
};

extern const char *const fault_names[FAULT_KINDS];

/* Zeroed, it only counts. */
struct fault {
    enum fault_kind kind;
    uint64_t at; /* the first reply is 1 */
    uint64_t replies;
    struct random random;
};

/* Such as "lose:12". */
bool fault_parse(struct fault *fault, const char *text, struct error *error);

/* Whether the next reply is to be a refusal. */
bool fault_refuses(const struct fault *fault);

/* Counts a reply, and returns what happens to it. */
enum fault_kind fault_count_reply(struct fault *fault);

/* How often a reply with this fault goes out. */
int fault_times_sent(enum fault_kind kind);

/* Moves some of one byte's value to another. Bytes that are all zero are left so. */
void fault_change(struct fault *fault, uint8_t *bytes, size_t size);

#endif

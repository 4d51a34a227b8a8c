/* The one gate through which anything is erased from a device. Once the user has confirmed a plan,
 * it reads every copy from the disk again, has the device's list read again, logs the intent, and
 * only then lets the driver erase. Afterwards it has the list read once more and logs the result.
 */
#ifndef DEVICE_ERASE_H
#define DEVICE_ERASE_H

#include "src/device/hub.h"
#include "src/store/copy.h"

enum {
    ERASE_TEXT_SIZE = 256
};

struct erase_record {
    char name[ERASE_TEXT_SIZE];     /* as the user knows it */
    char identity[ERASE_TEXT_SIZE]; /* all that the list tells of it, so that a namesake differs */
    struct copy copy;               /* the plan owns the path */
    bool is_unreadable;             /* a download was tried, and the device could not give it */
};

struct erase_plan {
    const struct driver *driver;
    char serial[ERASE_TEXT_SIZE]; /* of the unit whose list this is */
    const char *noun;             /* "recording" */
    const char *caveat;           /* a sentence for the question; optional */
    bool takes_all;               /* the device can only erase everything */
    bool destroys_unreadable;     /* the user gave the override */
    struct erase_record *records;
    size_t count, capacity;
};

/* --yes, and the override --destroy-unreadable. */
extern const struct setting_group erase_settings;

/* Returns the new record, for its copy to be filled in. */
struct erase_record *erase_plan_add(struct erase_plan *plan, const char *name,
                                    const char *identity);
void erase_plan_free(struct erase_plan *plan);

/* How many records could go only by the override. */
size_t erase_plan_unreadable(const struct erase_plan *plan);

/* Whether it is worth asking the user: there are records, and none lacks a copy. */
bool erase_plan_check(const struct erase_plan *plan, struct error *error);

/* What to ask, for free(), and the word that the user must type in answer. */
char *erase_question(const struct erase_plan *plan);
const char *erase_word(const struct erase_plan *plan);

/* The driver's side. It answers each call later, from the loop, or with erase_fail(). */
struct eraser {
    void (*list)(void *context); /* read the whole list afresh; then erase_listed() */
    void (*erase)(void *context, const struct erase_plan *plan); /* then erase_sent() */
    /* The gate is gone by now. `outcome` is a sentence for the user. */
    void (*finished)(void *context, bool ok, const char *outcome);
    /* Optional: the record is no longer on the device. Comes before `finished`. */
    void (*gone)(void *context, const struct erase_record *record);
    void *context;
};

struct erase_gate;

/* Call only with the user's confirmation. Takes over the plan, and leaves it empty. */
struct erase_gate *erase_begin(struct hub *hub, struct erase_plan *plan,
                               const struct eraser *eraser);

void erase_listed(struct erase_gate *gate, const char *serial, const char *const *identities,
                  size_t count);

/* The commands are over. `refusal` says why, if the device refused one. */
void erase_sent(struct erase_gate *gate, const char *refusal);

/* Whether the list that is wanted is the one after the erase. */
bool erase_was_sent(const struct erase_gate *gate);

/* The link was lost or the user cancelled; allowed at any time. `finished` is called at once. */
void erase_fail(struct erase_gate *gate, const char *reason);

#endif

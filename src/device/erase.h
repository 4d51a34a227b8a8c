/* The one gate through which anything is erased from a device. Once the user has confirmed a plan,
 * it reads every copy from the disk, has the device's list read, has the driver prove each copy
 * against the device, and then does the first two again. It logs the intent, flushes it, and only
 * then lets the driver erase. What is gone is told by the device's next list, and by nothing else.
 */
#ifndef DEVICE_ERASE_H
#define DEVICE_ERASE_H

#include "src/device/device.h"
#include "src/device/erase_plan.h"

/* The driver's side. It answers each call later, from the loop, or with erase_fail(). */
struct eraser {
    /* Read the whole list afresh; then erase_listed(). */
    void (*list)(void *context);
    /* Read each planned record as far as it takes to give it a proof, and keep any bytes that are
     * new; then erase_listed(), with the proofs in the list. */
    void (*prove)(void *context, const struct erase_plan *plan);
    /* Send the commands, but only over the connection that listed last; then erase_sent(). */
    void (*erase)(void *context, const struct erase_plan *plan);
    /* The gate is gone by now. `outcome` is a sentence for the user. The plan is the driver's to
     * free, and its records have the outcomes of the log; if none was logged, all are kept. */
    void (*finished)(void *context, bool ok, const char *outcome, struct erase_plan *plan);
    void *context;
};

struct erase_gate;

/* Call only with the user's confirmation. Takes over the plan, and leaves it empty. */
struct erase_gate *erase_begin(struct device *device, struct erase_plan *plan,
                               const struct eraser *eraser);

/* Takes over the list. `is_same_connection` says that it came over the one that erased. */
void erase_listed(struct erase_gate *gate, struct record_list *list, bool is_same_connection);

/* The device refused the plan's record at this index, or never got it; the same for those after. */
void erase_declined(struct erase_gate *gate, size_t index);

/* The commands are over. `refusal` says why, if they were cut short. */
void erase_sent(struct erase_gate *gate, const char *refusal);

/* Whether the list that is wanted is the one after the erase. */
bool erase_was_sent(const struct erase_gate *gate);

/* The link was lost or the user cancelled; allowed at any time. `finished` is called at once. */
void erase_fail(struct erase_gate *gate, const char *reason);

#endif

/* The promise that both download devices are held to. Under any quirk, with a mishap at any one
 * reply of a list, a download and an erase: no byte is gone from both device and disk, nothing is
 * called done that is not, and a rerun on a clean link finishes. */
#ifndef TESTS_PROPERTY_H
#define TESTS_PROPERTY_H

#include "src/device/erase.h"
#include "src/sim/fault.h"
#include "tests/support/world.h"

enum {
    RECORDS_LIMIT = 4
};

/* These follow the simulators' own faults. */
enum mishap {
    MISHAP_UNPLUG = FAULT_KINDS,
    MISHAP_CANCEL,
    MISHAP_OTHER_DEVICE, /* takes the address, with records of the same names */
    MISHAP_EMPTY_DEVICE,
    MISHAPS
};

/* How far the rerun can get. */
enum ending {
    ENDS_ERASED,
    ENDS_ERASED_BY_OVERRIDE,
    ENDS_DOWNLOADED,
    ENDS_REFUSED
};

struct variety {
    uint32_t quirks;
    enum ending ending;
    bool forfeits_first; /* the device will not give that record, so the override may take it */
    bool may_stay_unconfirmed; /* once it is empty, nothing shows whose list that is */
};

struct original {
    char place[RECORD_NAME_SIZE];
    struct buffer bytes;
};

enum step {
    STEP_LIST,
    STEP_DOWNLOAD,
    STEP_ERASE
};

/* A kind of device. `model` is one of its simulators. */
struct subject {
    const struct driver *driver;
    const char *const *quirk_names;
    bool downloads_once; /* so a change that keeps its sum shows only when an erase reads again */

    void *(*make)(uint32_t quirks, unsigned number, uint64_t seed, bool is_empty);
    void (*free)(void *model);
    struct far_end (*far_end)(void *model);
    struct fault *(*fault)(void *model);
    size_t (*originals)(const void *model, struct original out[static RECORDS_LIMIT]);
    bool (*holds)(const void *model, const char *place);

    /* An erase is of all that was last listed. False if it was refused at once. */
    bool (*begin)(struct device *device, enum step step, enum erase_override override);
    bool (*is_over)(const struct device *device);
    bool (*succeeded)(const struct device *device, struct error *outcome);
    size_t (*listed_count)(const struct device *device);
    size_t (*erased_count)(const struct device *device);
};

/* Tries the mishap, or with MISHAPS a seeded one, at every reply in turn. Returns false at the
 * first breach, and says what and where it was. */
bool property_holds(const struct subject *subject, const struct variety *variety, int mishap,
                    struct error *breach);

/* Every mishap for the first variety, and seeded ones for the rest, which must cover each quirk.
 * $PITWALL_SEED sets the seed, and with $PITWALL_EVERY_MISHAP all get every one. */
void assert_property(const struct subject *subject, const struct variety *varieties, size_t count);

/* Expects a breach with these words in it. */
void assert_breach(const struct subject *subject, const struct variety *variety, int mishap,
                   const char *words);

#endif

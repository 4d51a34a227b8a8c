/* An erase before it begins: what would go, and how the user is asked. */
#ifndef DEVICE_ERASE_PLAN_H
#define DEVICE_ERASE_PLAN_H

#include "src/device/record_list.h"

/* What may go though it is unreadable. */
enum erase_override {
    OVERRIDE_NONE,
    OVERRIDE_NAMED, /* what the question named as such */
    OVERRIDE_ANY    /* also what has a copy, and turns out so when that is to be proven */
};

struct erase_plan {
    struct record_list list;      /* what is to go, as the last download left it */
    const char *noun;             /* "recording" */
    char owner[RECORD_TEXT_SIZE]; /* the user's name for the device; optional */
    const char *caveat;           /* a sentence for the question; optional */
    bool takes_all;               /* the device can only erase everything */
    enum erase_override override;
};

/* --yes, and the override --destroy-unreadable. */
extern const struct setting_group erase_settings;

void erase_plan_free(struct erase_plan *plan);

/* How many records could go only by the override. */
size_t erase_plan_unreadable(const struct erase_plan *plan);

/* Whether it is worth asking the user: there are records, and none lacks a copy. */
bool erase_plan_check(const struct erase_plan *plan, struct error *error);

/* Says why this unreadable record stops an erase. Returns false. */
bool erase_refuse_unreadable(const struct listed_record *record, struct error *error);

/* What to ask, for free(), and the word that the user must type in answer. */
char *erase_question(const struct erase_plan *plan);
const char *erase_word(const struct erase_plan *plan);

/* The lines of the question that warn, for one who is not asked. For free(); may be empty. */
char *erase_warnings(const struct erase_plan *plan);

#endif

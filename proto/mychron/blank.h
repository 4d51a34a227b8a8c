/* Takes the Wi-Fi password, and if asked people's names, out of a MyChron's answers for a capture.
 * Nothing changes its length. */
#ifndef PROTO_MYCHRON_BLANK_H
#define PROTO_MYCHRON_BLANK_H

#include "proto/mychron/discovery.h"

/* Leaves only the records that are known to hold no secret, and zeros between them. */
void mychron_blank_details(uint8_t *bytes, size_t size, bool blanks_names);
/* Puts an x for each character of every field that may be a name. The text starts with a line. */
void mychron_blank_list(uint8_t *text, size_t size);
void mychron_blank_answer(struct mychron_answer *answer);

#endif

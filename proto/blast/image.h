/* Turns what was downloaded into an event: decodes the image, finds its rate and scale, and checks
 * the result against the unit's own summary. */
#ifndef PROTO_BLAST_IMAGE_H
#define PROTO_BLAST_IMAGE_H

#include "proto/blast/event_file.h"

/* Never fails: an image that cannot be decoded gives an event with a doubt and no samples. */
void image_decode(struct blast_event *event, const struct event_facts *facts);

#endif

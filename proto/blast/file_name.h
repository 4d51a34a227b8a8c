/* The name of a Blastware binary file, such as M529LIY6.N00, which alone has its unit's serial. */
#ifndef PROTO_BLAST_FILE_NAME_H
#define PROTO_BLAST_FILE_NAME_H

#include "proto/blast/event.h"

/* Gives the event the serial and the time that it lacks, if the name has them, and says so. */
void event_take_file_name(struct blast_event *event, const char *name);

#endif

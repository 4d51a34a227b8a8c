/* The walk along a MiniMate's chain of records, which stops at each for the caller to say whether
 * to read it. At a stop the record's key is the runner's, and its header and, for an event, its
 * summary are in their slots; a summary that the unit would not give is empty. */
#ifndef PROTO_MINIMATE_WALK_H
#define PROTO_MINIMATE_WALK_H

#include "proto/minimate/session.h"

/* `expects_new` saves two requests if the first event is then read, and costs two if not. */
void minimate_walk_begin(struct minimate_session *session, bool expects_new, int64_t now_us);
void minimate_walk_on(struct minimate_session *session, int64_t now_us);

/* Arms the unit and reads the event's image, or only enough of it to tell its kind. */
void minimate_walk_read(struct minimate_session *session, bool only_opening,
                        enum minimate_piece piece, int64_t now_us);

/* Has a read that is under way skip to its last piece. */
void minimate_walk_cut_short(struct minimate_session *session);

#endif

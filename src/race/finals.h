/* Each class's ladder of finals: who is seeded where, and who moves up. */
#ifndef RACE_FINALS_H
#define RACE_FINALS_H

#include "src/race/meeting.h"

enum {
    TIE_TEXT_SIZE = 240
};

/* Seeds a class's finals once all its rounds are done, and fills their move-up seats. Call after
 * any change of a result; a final that has started is left alone. */
void finals_draw(struct meeting *meeting);

bool finals_have_begun(const struct meeting *meeting, size_t class_index);

/* Whether the seat is kept for one who moves up from the final below. */
bool finals_seat_is_for_move_up(const struct meeting *meeting, const struct heat *heat, int seat);

/* If a tie decided who is in this final, says how it was settled; or else nothing. Returns `out`.
 */
char *finals_tie_text(char out[static TIE_TEXT_SIZE], const struct meeting *meeting,
                      const struct heat *heat);

#endif

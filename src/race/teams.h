/* Teams: drivers who share one car in an endurance race. */
#ifndef RACE_TEAMS_H
#define RACE_TEAMS_H

#include "src/race/roster.h"

/* Makes the roster that a race of teams is drawn from. Each team is one member of it, with the
 * transponders of all its crew; a driver who has no team stands alone. */
void teams_gather(struct roster *teams, const struct roster *drivers);

/* The same for a name wherever it is met, so that a team needs no record of its own. */
int64_t team_id(const char *name);
bool is_team_id(int64_t id);

bool roster_has_teams(const struct roster *drivers);

#endif

#include "src/race/teams.h"

#include <wctype.h>

#include "src/base/text.h"

/* Clear of the negative ids that drivers from the first store format have. */
#define HIGHEST_TEAM_ID (-(INT64_C(1) << 40))

int64_t team_id(const char *name)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325); /* FNV-1a */
    while (*name)
        hash = (hash ^ towlower(text_next(&name, NULL))) * UINT64_C(0x100000001B3);
    return HIGHEST_TEAM_ID - (int64_t)(hash >> 16);
}

bool is_team_id(int64_t id)
{
    return id <= HIGHEST_TEAM_ID;
}

bool roster_has_teams(const struct roster *drivers)
{
    for (size_t i = 0; i < drivers->count; i++)
        if (*drivers->members[i].team)
            return true;
    return false;
}

static void take_in(struct member *team, const struct member *driver)
{
    char classes[CLASSES_TEXT_SIZE];
    if (!*team->entrant.number)
        text_copy(team->entrant.number, sizeof team->entrant.number, driver->entrant.number);
    member_add_classes(team, member_classes(classes, driver), NULL);
    for (size_t i = 0; i < driver->transponder_count; i++)
        member_give_car(team, COUNTER_TRACKMATE, driver->transponders[i], NULL);
    team->scx_car = team->scx_car ? team->scx_car : driver->scx_car;
    team->is_away &= driver->is_away;
}

void teams_gather(struct roster *teams, const struct roster *drivers)
{
    roster_free(teams);
    for (size_t i = 0; i < drivers->count; i++) {
        const struct member *driver = &drivers->members[i];
        struct member member = *driver;
        if (*driver->team) {
            const struct member *known = roster_with_id(teams, team_id(driver->team));
            member = known ? *known
                           : (struct member){.entrant.id = team_id(driver->team), .is_away = true};
            if (!known)
                text_copy(member.entrant.name, sizeof member.entrant.name, driver->team);
            take_in(&member, driver);
        }
        /* A team may be named after a driver who is not in it. */
        if (!roster_put(teams, &member, NULL)) {
            text_format(member.entrant.name, sizeof member.entrant.name, "%.50s (%zu)",
                        *driver->team ? driver->team : driver->entrant.name, i + 1);
            roster_put(teams, &member, NULL);
        }
    }
}

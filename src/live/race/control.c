#include "src/live/race/control.h"

#include "src/live/race/backlog.h"
#include "src/live/race/broadcast.h"
#include "src/race/teams.h"

#include <string.h>

/* The simulators' cars, so that an event can be tried at once. */
static const char demo_roster[] = "Name,Number,Class,Transponder,SCX car\n"
                                  "Team Amber,7,GT,1001,1\nTeam Cobalt,12,GT,1002,2\n"
                                  "Team Crimson,3,GT,1003,3\nTeam Indigo,21,Saloon,1004,4\n"
                                  "Team Jade,44,Saloon,1005,5\nTeam Ochre,9,Saloon,1006,6\n"
                                  "Team Silver,18,GT,1007\nTeam Violet,5,Saloon,1008\n";

struct race_control *race_control_of(struct app *app)
{
    if (app->race_control)
        return app->race_control;
    struct race_control *control = app->race_control = xcalloc(1, sizeof *control);
    control->app = app;
    backlog_open(control, control_follow_roster);
    if (app->is_demo)
        roster_import(&control->roster, demo_roster, NULL, NULL);
    teams_gather(&control->teams, &control->roster);
    return control;
}

void control_settle(struct race_control *control)
{
    for (size_t i = 0; control && i < COUNTER_COUNT; i++)
        if (control->timings[i])
            timing_settle(control->timings[i]);
}

void control_close(struct race_control *control)
{
    if (!control)
        return;
    broadcast_close(control->broadcast);
    roster_free(&control->roster);
    roster_free(&control->teams);
    meeting_free(control->meeting);
    backlog_close(control);
    free(control);
}

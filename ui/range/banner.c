/* READY or WAIT across the top of the pane, with the reason, the player and the selected shot. */
#include "ui/range/view.h"

#include <string.h>

#include "src/base/clock.h"
#include "src/golf/shape.h"
#include "ui/widgets/big_text.h"

enum {
    LINE_SIZE = 200,
    TEXT_ROWS = 3,
    TEXT_COLUMNS = 54
};

static const char *offline_reason(const struct device *radar)
{
    if (mevo_discovering(radar))
        return "searching for the radar";
    if (!radar->link)
        return "no radar is connected";
    if (device_is_replay(radar))
        return radar->is_open ? "replaying" : "the replay has ended";
    return "trying to reach the radar";
}

static const char *reason(const struct device *radar)
{
    const struct mevo_status *status = mevo_status(radar);
    switch (status->phase) {
    case MEVO_HANDSHAKE:
    case MEVO_CONFIGURING:
        return "setting up the radar";
    case MEVO_ARMING:
        return status->refusals > 0 ? "arming; this can take 30 s" : "arming";
    case MEVO_READY:
        return device_is_replay(radar) ? "replaying" : "hit when you like";
    case MEVO_TRACKING:
        return "measuring the shot";
    case MEVO_DISARMING:
        return "disarming";
    case MEVO_PAUSED:
        return "paused; Space resumes";
    default:
        return offline_reason(radar);
    }
}

static char *describe_player(char out[static LINE_SIZE], const struct range *range)
{
    const struct range_choices *choices = range_choices(range);
    char club[CLUB_TEXT_SIZE];
    text_format(out, LINE_SIZE, "%s%s with %s", choices->player,
                choices->hand == GOLF_LEFT_HANDED ? " (LH)" : "",
                golf_club_name(club, &choices->club));
    if (range_aim(range).target_m > 0)
        text_append(out, LINE_SIZE, ", target %.4g",
                    range_aim(range).target_m * golf_unit(GOLF_DISTANCE, choices->units)->factor);
    if (range_gspro_status(range))
        text_append(out, LINE_SIZE, ", GSPro %s", range_gspro_status(range));
    return out;
}

static char *describe_shot(char out[static LINE_SIZE], const struct golf_shot *shot,
                           const char *player)
{
    char time[TIME_TEXT_SIZE], club[CLUB_TEXT_SIZE];
    if (!shot)
        return text_copy(out, LINE_SIZE, "No shots yet");
    if (shot->reading == READING_NONE)
        return text_format(out, LINE_SIZE, "No read at %s: the ball was not tracked",
                           format_date(time, "%H:%M:%S", shot->wall_us));
    text_format(out, LINE_SIZE, "Shot %d", shot->number);
    if (strcmp(shot->player, player) != 0)
        text_append(out, LINE_SIZE, " by %s", shot->player);
    text_append(out, LINE_SIZE, "%s%s%s: %s",
                shot->reading == READING_ESTIMATE ? " (estimate)" : "",
                shot->is_imported ? " (imported)" : "", shot->left_out ? " (left out)" : "",
                golf_club_name(club, &shot->club));
    if (golf_shot_is_short_game(shot))
        text_append(out, LINE_SIZE, ", %s", golf_mode_names[shot->mode]);
    if (*golf_shape(shot))
        text_append(out, LINE_SIZE, ", %s", golf_shape(shot));
    if (*golf_swing_word(shot, FIGURE_PATH))
        text_append(out, LINE_SIZE, ", %s", golf_swing_word(shot, FIGURE_PATH));
    if (*golf_swing_word(shot, FIGURE_FACE))
        text_append(out, LINE_SIZE, ", face %s", golf_swing_word(shot, FIGURE_FACE));
    return out;
}

void range_draw_banner(const struct range_view *view, struct area area)
{
    const struct mevo_status *status = mevo_status(view->radar);
    const bool ready = status->phase == MEVO_READY;
    const char *word = ready ? "READY" : "WAIT";
    const enum style style = ready ? STYLE_BANNER_GOOD : STYLE_BANNER_BAD;
    const int scale = big_text_fit("READY", area.height, area.width - TEXT_COLUMNS - 4);
    char line[LINE_SIZE];
    draw_fill(area, style);
    if (scale > 0)
        range_draw_big_text(area_take_left(&area, big_text_columns("READY", scale) + 3), word,
                            scale, style);
    area = area_centred(area, TEXT_ROWS, area.width);
    draw_format(area, 0, 1, style, "%s: %s (%s mode)", word, reason(view->radar),
                mevo_mode_name(status->mode));
    describe_player(line, view->range);
    if (range_day(view->range)->unsaved_count > 0)
        draw_format(area, 1, 1, style, "%zu NOT SAVED; %s", range_day(view->range)->unsaved_count,
                    line);
    else
        draw_text(area, 1, 1, style, line);
    draw_text(area, 2, 1, style,
              describe_shot(line, range_view_selected(view), range_choices(view->range)->player));
}

#include "src/feed/gspro_message.h"

#include "src/base/json.h"
#include "src/base/text.h"

#include <string.h>

#define ASSUMED_RPM_PER_MPH 100
#define FASTEST_CHIP_MPS 25
#define ROLLING_BELOW_DEG 5
#define MISREAD_LAUNCH_DEG 0.5

struct field {
    const char *key;
    enum golf_figure figure; /* FIGURE_COUNT for what the radar cannot measure */
};

static const struct field ball_fields[] = {
    {"Speed", FIGURE_BALL_SPEED},  {"SpinAxis", FIGURE_SPIN_AXIS},  {"TotalSpin", FIGURE_SPIN},
    {"BackSpin", FIGURE_BACKSPIN}, {"SideSpin", FIGURE_SIDESPIN},   {"HLA", FIGURE_DIRECTION},
    {"VLA", FIGURE_LAUNCH},        {"CarryDistance", FIGURE_CARRY},
};

static const struct field club_fields[] = {
    {"Speed", FIGURE_CLUB_SPEED},
    {"AngleOfAttack", FIGURE_ATTACK},
    {"FaceToTarget", FIGURE_FACE},
    {"Lie", FIGURE_COUNT},
    {"Loft", FIGURE_LOFT},
    {"Path", FIGURE_PATH},
    {"SpeedAtImpact", FIGURE_CLUB_SPEED_AFTER},
    {"VerticalFaceImpact", FIGURE_COUNT},
    {"HorizontalFaceImpact", FIGURE_COUNT},
    {"ClosureRate", FIGURE_COUNT},
};

/* The protocol has no way to say "not measured", so that is sent as 0. */
static json_t *fields_json(const struct field *fields, size_t count, const double *figures)
{
    json_t *object = allocated(json_object());
    for (size_t i = 0; i < count; i++) {
        const enum golf_figure figure = fields[i].figure;
        double value = 0;
        int decimals = 2;
        if (figure != FIGURE_COUNT && isfinite(figures[figure])) {
            value = figures[figure] * figure_unit(figure, GOLF_IMPERIAL)->factor;
            decimals = figure_info(figure)->quantity == GOLF_SPIN ? 0 : 2;
        }
        json_put(object, fields[i].key, json_figure(value, decimals));
    }
    return object;
}

static void write_message(struct buffer *out, const double *figures, int number, bool ready,
                          bool heartbeat)
{
    json_t *options = allocated(json_object());
    json_put(options, "ContainsBallData", json_boolean(number != 0));
    json_put(options, "ContainsClubData", json_boolean(figures[FIGURE_CLUB_SPEED] > 0));
    json_put(options, "LaunchMonitorIsReady", json_boolean(ready));
    json_put(options, "LaunchMonitorBallDetected", json_boolean(ready));
    json_put(options, "IsHeartBeat", json_boolean(heartbeat));

    json_t *message = allocated(json_object());
    json_put(message, "DeviceID", json_text("pitwall"));
    json_put(message, "Units", json_text("Yards"));
    json_put(message, "ShotNumber", json_integer(number));
    json_put(message, "APIversion", json_text("1"));
    json_put(message, "BallData", fields_json(ball_fields, COUNT_OF(ball_fields), figures));
    json_put(message, "ClubData", fields_json(club_fields, COUNT_OF(club_fields), figures));
    json_put(message, "ShotDataOptions", options);

    char *text = allocated(json_dumps(message, JSON_COMPACT | JSON_REAL_PRECISION(10)));
    buffer_append(out, text, strlen(text));
    free(text);
    json_decref(message);
}

/* GSPro may read either the axis or its two parts, so they must agree. */
static void scale_axis(double *figures, double scale)
{
    if (scale == 1 || isnan(figures[FIGURE_SPIN_AXIS]))
        return;
    figures[FIGURE_SPIN_AXIS] *= scale;
    figures[FIGURE_BACKSPIN] = figures[FIGURE_SPIN] * cos(figures[FIGURE_SPIN_AXIS] * RAD_PER_DEG);
    figures[FIGURE_SIDESPIN] = figures[FIGURE_SPIN] * sin(figures[FIGURE_SPIN_AXIS] * RAD_PER_DEG);
}

static bool lacks_spin(const struct golf_shot *shot)
{
    return isnan(shot->figures[FIGURE_SPIN]) && shot->mode != MODE_PUTTING &&
           shot->club.kind != CLUB_PUTTER;
}

double gspro_assumed_spin_rpm(const struct golf_shot *shot)
{
    const double speed_mps = shot->figures[FIGURE_BALL_SPEED];
    const bool is_chip = shot->mode == MODE_CHIPPING || speed_mps <= FASTEST_CHIP_MPS;
    return lacks_spin(shot) && is_chip ? ASSUMED_RPM_PER_MPH * speed_mps * MPH_PER_MPS : NAN;
}

const char *gspro_objection(const struct golf_shot *shot, const struct gspro_options *options)
{
    if (shot->reading == READING_NONE)
        return "the ball was not tracked";
    if (shot->reading == READING_ESTIMATE && !options->send_estimates)
        return "it is only an estimate";
    if (shot->mode == MODE_CHIPPING &&
        fabs(shot->figures[FIGURE_LAUNCH] - MISREAD_LAUNCH_DEG) < 0.0005)
        return "a chip at exactly 0.5 degrees is a known misreading";
    if (lacks_spin(shot) && isnan(gspro_assumed_spin_rpm(shot)) &&
        shot->figures[FIGURE_LAUNCH] >= ROLLING_BELOW_DEG)
        return "its spin was not measured";
    return NULL;
}

void gspro_write_shot(struct buffer *out, const struct golf_shot *shot, int number,
                      const struct gspro_options *options)
{
    const bool mirror = options->mirror_left_handed && shot->hand == GOLF_LEFT_HANDED;
    double figures[FIGURE_COUNT];
    for (int i = 0; i < FIGURE_COUNT; i++)
        figures[i] =
            mirror && figure_info(i)->form == FORM_SIDEWAYS ? -shot->figures[i] : shot->figures[i];
    if (!isnan(gspro_assumed_spin_rpm(shot)))
        figures[FIGURE_SPIN] = figures[FIGURE_BACKSPIN] = gspro_assumed_spin_rpm(shot);
    scale_axis(figures, options->axis_scale);
    write_message(out, figures, number, true, false);
}

void gspro_write_readiness(struct buffer *out, bool ready, bool as_heartbeat)
{
    static const double zeros[FIGURE_COUNT];
    write_message(out, zeros, 0, ready, as_heartbeat);
}

static bool parse_reply(const struct buffer *text, struct gspro_reply *reply)
{
    json_t *root = json_loadb(buffer_text(text), text->size, 0, NULL);
    const double code = json_number_value(json_object_get(root, "Code"));
    const json_t *player = json_object_get(root, "Player");
    const json_t *distance = json_object_get(player, "DistanceToTarget");
    const char *message = json_string_value(json_object_get(root, "Message"));
    const char *club = json_string_value(json_object_get(player, "Club"));
    const char *hand = json_string_value(json_object_get(player, "Handed"));
    const bool left = hand && strcmp(hand, "LH") == 0;
    *reply = (struct gspro_reply){
        .code = code >= 100 && code < 1000 ? (int)code : 0,
        .has_hand = left || (hand && strcmp(hand, "RH") == 0),
        .hand = left ? GOLF_LEFT_HANDED : GOLF_RIGHT_HANDED,
        .to_target_m =
            json_number_value(distance) > 0 ? json_number_value(distance) * M_PER_YARD : NAN,
    };
    /* To a person, P is a pitching wedge. */
    reply->has_club =
        club && golf_club_parse(&reply->club, strcmp(club, "P") == 0 ? "PT" : club, NULL);
    if (message)
        text_clean(reply->message, sizeof reply->message, message, strlen(message));
    json_decref(root);
    return reply->code != 0;
}

void gspro_reader_reset(struct gspro_reader *reader)
{
    buffer_clear(&reader->pending);
    reader->depth = 0;
    reader->place = GSPRO_IN_OBJECT;
}

static void follow(struct gspro_reader *reader, uint8_t byte)
{
    if (reader->place == GSPRO_IN_ESCAPE)
        reader->place = GSPRO_IN_STRING;
    else if (byte == '"')
        reader->place = reader->place == GSPRO_IN_STRING ? GSPRO_IN_OBJECT : GSPRO_IN_STRING;
    else if (reader->place == GSPRO_IN_OBJECT)
        reader->depth += (byte == '{') - (byte == '}');
    else if (byte == '\\')
        reader->place = GSPRO_IN_ESCAPE;
}

bool gspro_read(struct gspro_reader *reader, uint8_t byte, struct gspro_reply *reply)
{
    if (reader->depth == 0 && byte != '{')
        return false;
    buffer_append(&reader->pending, &byte, 1);
    follow(reader, byte);
    if (reader->depth > 0 && reader->pending.size < GSPRO_REPLY_LIMIT)
        return false;
    const bool parsed = reader->depth == 0 && parse_reply(&reader->pending, reply);
    gspro_reader_reset(reader);
    return parsed;
}

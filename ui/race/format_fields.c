#include "ui/race/format_fields.h"

#include <string.h>

#include "src/base/text.h"

#define LENGTH_HINT "Laps, or a time such as 3:00."
#define SCORING_HINT "Left/Right choose. Or type another number, as in best 5 in a row."
#define START_HINT "Staggered, each car is called off in turn, and runs on its own clock."

const struct format_field format_fields[] = {
    {"Cars in a heat", PART_SEATS, STAGE_HEATS, "On SCX, the number of controllers."},
    {"Practice", PART_LENGTH, STAGE_PRACTICE, LENGTH_HINT " Blank for none."},
    {"Qualifying rounds", PART_ROUNDS, STAGE_QUALIFYING,
     "Qualifying breaks ties; without heats it seeds the finals."},
    {"Qualifying length", PART_LENGTH, STAGE_QUALIFYING, LENGTH_HINT},
    {"Rounds of heats", PART_ROUNDS, STAGE_HEATS,
     "Blank gives as many as cars in a heat: each SCX controller once."},
    {"Heat length", PART_LENGTH, STAGE_HEATS, LENGTH_HINT},
    {"Points", PART_POINTS, STAGE_HEATS,
     "By place, as in 10 6 3 1. Blank counts down from the cars in a heat."},
    {"Rounds dropped", PART_DROPPED, STAGE_HEATS, "Each driver's worst."},
    {"Final length", PART_LENGTH, STAGE_FINALS, LENGTH_HINT " Blank for no finals."},
    {"Move-ups", PART_MOVE_UPS, STAGE_FINALS, "This many go on from each final to the next."},
    {0},
};

const struct format_field scoring_fields[] = {
    {"Qualify by", PART_SCORING, STAGE_QUALIFYING, SCORING_HINT},
    {"Qualifying start", PART_START, STAGE_QUALIFYING, START_HINT},
    {"Best qualifiers", PART_COUNTED, STAGE_QUALIFYING,
     "This many of a driver's rounds are added up. Blank for all."},
    {"Heats count by", PART_SCORING, STAGE_HEATS, SCORING_HINT},
    {"Heat start", PART_START, STAGE_HEATS, START_HINT},
    {"Legs of a final", PART_ROUNDS, STAGE_FINALS, "Each final is run this many times."},
    {"Legs count by", PART_SCORING, STAGE_FINALS, SCORING_HINT},
    {"Best legs", PART_COUNTED, STAGE_FINALS,
     "This many of a driver's legs are added up. Blank for all."},
    {0},
};

static const char *const starts[] = {"together", "staggered", NULL};

void format_fields_add(struct dialog *dialog, const struct format_field *fields)
{
    static const char *const scorings[] = {"points",        "best lap",   "best 3 in a row",
                                           "laps and time", "total laps", NULL};
    for (; fields->label; fields++) {
        struct field *field =
            fields->part == PART_SCORING || fields->part == PART_START
                ? dialog_add_choice(dialog, fields->label,
                                    fields->part == PART_START ? starts : scorings, "")
                : dialog_add_text(dialog, fields->label, "");
        field->typed = fields->part != PART_START;
        field->hint = fields->hint;
    }
}

/* These have no field for their rounds in the Format dialog, so a blank length leaves them out. */
static bool goes_by_length(enum stage stage)
{
    return stage == STAGE_PRACTICE || stage == STAGE_FINALS;
}

static bool has_plain_points(const struct class_format *format)
{
    int plain[HEAT_SEAT_LIMIT];
    points_parse(plain, format->seats, "", NULL);
    return memcmp(plain, format->points, sizeof plain) == 0;
}

static char *text_of(char out[static FIELD_SIZE], const struct format_field *field,
                     const struct class_format *format, enum counter counter)
{
    const struct stage_format *stage = &format->stages[field->stage];
    const bool rotates_fully =
        counter == COUNTER_SCX && field->stage == STAGE_HEATS && stage->rounds == format->seats;
    out[0] = '\0';
    switch (field->part) {
    case PART_SEATS:
    case PART_MOVE_UPS:
        return text_format(out, FIELD_SIZE, "%d",
                           field->part == PART_SEATS ? format->seats : format->move_ups);
    case PART_ROUNDS:
        return rotates_fully ? out : text_format(out, FIELD_SIZE, "%d", stage->rounds);
    case PART_LENGTH:
        return stage->rounds == 0 && goes_by_length(field->stage)
                   ? out
                   : rules_format_length(out, stage->laps, stage->time_us);
    case PART_POINTS:
        return has_plain_points(format) ? out : points_text(out, format->points);
    case PART_DROPPED:
        return text_format(out, FIELD_SIZE, "%d", -stage->counted);
    case PART_SCORING:
        return stage_scoring_text(out, stage);
    case PART_START:
        return text_copy(out, FIELD_SIZE, starts[stage->is_staggered]);
    default:
        return text_format(out, FIELD_SIZE, "%.0d", stage->counted);
    }
}

void format_fields_show(struct dialog *dialog, const struct format_field *fields,
                        const struct class_format *format, enum counter counter)
{
    for (; fields->label; fields++) {
        struct field *field = &dialog->fields[dialog_field(dialog, fields->label) - dialog->fields];
        text_of(field->value, fields, format, counter);
        field->edited = false;
    }
}

static bool read_count(const char *text, int *count, struct error *error)
{
    int64_t value = 0;
    if (*text && (!text_to_integer(text, &value) || value < 0 || value > ROSTER_LIMIT))
        return fail_with(error, "\"%s\" is not a count", text);
    *count = (int)value;
    return true;
}

static bool read_length(const char *text, enum stage which, struct stage_format *stage,
                        struct error *error)
{
    if (!rules_parse_length(text, &stage->laps, &stage->time_us, error))
        return false;
    const bool has_length = stage->laps > 0 || stage->time_us > 0;
    if (goes_by_length(which) && (!has_length || stage->rounds == 0))
        stage->rounds = has_length;
    return true;
}

static bool read_part(const char *text, const struct format_field *field,
                      struct class_format *format, struct error *error)
{
    struct stage_format *stage = &format->stages[field->stage];
    switch (field->part) {
    case PART_SEATS:
    case PART_MOVE_UPS:
        return read_count(text, field->part == PART_SEATS ? &format->seats : &format->move_ups,
                          error);
    case PART_ROUNDS:
        stage->rounds = format->seats;
        return (!*text && field->stage == STAGE_HEATS) || read_count(text, &stage->rounds, error);
    case PART_LENGTH:
        return read_length(text, field->stage, stage, error);
    case PART_POINTS:
        return points_parse(format->points, format->seats, text, error);
    case PART_SCORING:
        return stage_parse_scoring(stage, text, error);
    case PART_START:
        stage->is_staggered = strcmp(text, starts[true]) == 0;
        return true;
    default:
        if (!read_count(text, &stage->counted, error))
            return false;
        stage->counted *= field->part == PART_DROPPED ? -1 : 1;
        return true;
    }
}

bool format_fields_read(const struct dialog *dialog, const struct format_field *fields,
                        const struct class_format *shown, enum counter counter,
                        struct class_format *format, struct error *error)
{
    const struct class_format before = *format;
    for (; fields->label; fields++) {
        char typed[FIELD_SIZE], old[FIELD_SIZE];
        const char *text = field_text(typed, dialog_field(dialog, fields->label));
        /* Left blank, these follow the number of cars. */
        const bool follows_seats = format->seats != before.seats && !*text &&
                                   !*text_of(old, fields, &before, counter) &&
                                   (fields->part == PART_POINTS || fields->part == PART_ROUNDS);
        if ((follows_seats || strcmp(text, text_of(old, fields, shown, counter)) != 0) &&
            !read_part(text, fields, format, error))
            return fail_with(error, "%s: %s", fields->label, error->text);
    }
    return true;
}

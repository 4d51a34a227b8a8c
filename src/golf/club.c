#include "src/golf/club.h"

#include "src/base/text.h"

#include <string.h>
#include <strings.h>

const struct golf_club golf_clubs[GOLF_CLUB_COUNT] = {
    {"DR", "Driver", GOLF_FULL_SWING},   {"W2", "2 Wood", GOLF_FULL_SWING},
    {"W3", "3 Wood", GOLF_FULL_SWING},   {"W4", "4 Wood", GOLF_FULL_SWING},
    {"W5", "5 Wood", GOLF_FULL_SWING},   {"W6", "6 Wood", GOLF_FULL_SWING},
    {"W7", "7 Wood", GOLF_FULL_SWING},   {"H2", "2 Hybrid", GOLF_FULL_SWING},
    {"H3", "3 Hybrid", GOLF_FULL_SWING}, {"H4", "4 Hybrid", GOLF_FULL_SWING},
    {"H5", "5 Hybrid", GOLF_FULL_SWING}, {"H6", "6 Hybrid", GOLF_FULL_SWING},
    {"H7", "7 Hybrid", GOLF_FULL_SWING}, {"I1", "1 Iron", GOLF_FULL_SWING},
    {"I2", "2 Iron", GOLF_FULL_SWING},   {"I3", "3 Iron", GOLF_FULL_SWING},
    {"I4", "4 Iron", GOLF_FULL_SWING},   {"I5", "5 Iron", GOLF_FULL_SWING},
    {"I6", "6 Iron", GOLF_FULL_SWING},   {"I7", "7 Iron", GOLF_FULL_SWING},
    {"I8", "8 Iron", GOLF_FULL_SWING},   {"I9", "9 Iron", GOLF_FULL_SWING},
    {"PW", "Pitching Wedge", GOLF_CHIP}, {"GW", "Gap Wedge", GOLF_CHIP},
    {"SW", "Sand Wedge", GOLF_CHIP},     {"LW", "Lob Wedge", GOLF_CHIP},
    {"PT", "Putter", GOLF_PUTT},
};

static const char *resolve_alias(const char *text)
{
    int64_t loft_deg;
    if (strcasecmp(text, "P") == 0)
        return "PT";
    if (!text_to_integer(text, &loft_deg) || loft_deg < 50 || loft_deg > 60)
        return text;
    return loft_deg < 54 ? "GW" : loft_deg < 58 ? "SW" : "LW";
}

const struct golf_club *golf_club_find(const char *text)
{
    text = resolve_alias(text);
    for (size_t i = 0; i < GOLF_CLUB_COUNT; i++) {
        const struct golf_club *club = &golf_clubs[i];
        const char number_first[] = {club->code[1], club->code[0], '\0'};
        const bool numbered = club->code[1] <= '9';
        if (strcasecmp(text, club->code) == 0 || strcasecmp(text, club->name) == 0 ||
            (numbered && strcasecmp(text, number_first) == 0))
            return club;
    }
    return NULL;
}

enum golf_stroke golf_club_stroke(const struct golf_club *club, double to_target_m,
                                  double chip_within_m)
{
    if (club->short_stroke == GOLF_CHIP && (chip_within_m <= 0 || to_target_m > chip_within_m))
        return GOLF_FULL_SWING;
    return club->short_stroke;
}

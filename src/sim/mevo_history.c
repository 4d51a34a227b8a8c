#include "src/sim/mevo_history.h"

#include <string.h>

#include "proto/mevo/frame.h"
#include "proto/mevo/shot.h"
#include "src/base/alloc.h"
#include "src/base/text.h"
#include "src/sim/mevo_swing.h"
#include "src/store/bags.h"
#include "src/store/shots.h"

#define MISHIT_CHANCE 0.06
#define GAIN_PER_DAY 0.0012

enum {
    SESSIONS = 8,
    DAYS_APART = 4,
    BALLS_PER_CLUB = 3,
    TARGET_SWING = 4, /* the 7 iron */
    SEED = 7
};

/* Each is one of the simulator's clubs, swung harder or softer. */
static const struct {
    const char *club, *like;
    double effort;
} swings[] = {
    {"DR", "DR", 1},        {"W3", "W3", 0.98},     {"I5", "I5", 1},    {"I6", "I7", 1.05},
    {"I7", "I7", 1},        {"I8", "I9", 1.06},     {"I9", "I9", 1},    {"PW", "PW", 1},
    {"52", "PW", 0.91},     {"52 3/4", "PW", 0.77}, {"56", "PW", 0.83}, {"56 3/4", "PW", 0.7},
    {"56 1/2", "PW", 0.58},
};

struct practice {
    struct store *store;
    struct random random;
    struct golf_shot shot;
    double form; /* the share of today's speed that the golfer had then */
};

static void put_result(struct wire_writer *frames, uint8_t type, const struct mevo_layout *layout,
                       const void *values)
{
    uint8_t bytes[MEVO_PAYLOAD_MAX];
    struct wire_writer payload = wire_writer(bytes, sizeof bytes);
    mevo_layout_write(layout, values, &payload);
    mevo_put_frame(frames, &(struct mevo_frame){MEVO_APP, MEVO_AVR, type, bytes, payload.size});
}

static bool hit(struct practice *practice, size_t which, struct error *error)
{
    int club = 0;
    while (strcmp(mevo_swing_clubs[club], swings[which].like) != 0)
        club++;
    const double strike = random_chance(&practice->random, MISHIT_CHANCE) ? 0.7 : 1;
    struct mevo_swing swing;
    mevo_swing(&swing, club, swings[which].effort * practice->form * strike, MEVO_MODE_NET, 1,
               &practice->random);

    uint8_t bytes[MEVO_RAW_MAX];
    struct wire_writer frames = wire_writer(bytes, sizeof bytes);
    put_result(&frames, MEVO_FLIGHT, &mevo_flight_layout, &swing.flight);
    put_result(&frames, MEVO_CLUB, &mevo_club_layout, &swing.club);
    practice->shot.club = golf_club_guess(swings[which].club);
    practice->shot.wall_us += 40 * US_PER_S;
    return shots_insert(practice->store, &practice->shot, bytes, frames.size, error);
}

static bool practise(struct practice *practice, int days_ago, struct error *error)
{
    const int64_t day = civil_seconds(wall_clock_us()) / SECONDS_PER_DAY - days_ago;
    bool ok = true;
    practice->form = 1 - GAIN_PER_DAY * days_ago;
    practice->shot.wall_us = civil_to_wall_us(day * SECONDS_PER_DAY + SECONDS_PER_DAY * 3 / 4);
    practice->shot.aim = (struct golf_aim){0};
    for (size_t i = COUNT_OF(swings) * BALLS_PER_CLUB; ok && i > 0; i--)
        ok = hit(practice, (i - 1) / BALLS_PER_CLUB, error);

    struct drill drill;
    drill_of_target(&drill, "145", GOLF_IMPERIAL, NULL);
    practice->shot.aim = drill_aim(&drill, practice->shot.wall_us, 0);
    for (int i = 0; ok && i < BALLS_PER_CLUB; i++)
        ok = hit(practice, TARGET_SWING, error);
    return ok;
}

bool mevo_history_make(struct store *store, const char *player, struct error *error)
{
    struct practice practice = {
        .store = store, .random = {SEED}, .shot = {.mode = MODE_NET, .reading = READING_MEASURED}};
    struct golf_bag bag;
    char clubs[BAG_TEXT_SIZE] = "PT";
    text_copy(practice.shot.player, sizeof practice.shot.player, player);
    for (size_t i = 0; i < COUNT_OF(swings); i++)
        text_append(clubs, sizeof clubs, ",%s", swings[i].club);
    bool ok = golf_bag_parse(&bag, clubs, error) && bag_save(store, player, &bag, error);
    for (int session = SESSIONS; ok && session > 0; session--)
        ok = practise(&practice, session * DAYS_APART - 2, error);
    return ok;
}

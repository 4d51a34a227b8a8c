/* Shots for tests: the captured ones by name, and made-up ones. */
#ifndef TESTS_GOLF_SHOTS_H
#define TESTS_GOLF_SHOTS_H

#include "proto/mevo/shot.h"
#include "src/golf/shot.h"
#include "tests/support/support.h"

enum captured_shot {
    SHORT_MISHIT,
    IRON_FADE_A,
    IRON_FADE_B,
    PITCH_NO_CLUB,
    XI_CHIP_ESTIMATE,
    XI_NO_READ,
};

struct shot_frames {
    uint8_t bytes[MEVO_RAW_MAX];
    size_t size;
};

/* These skip the test if there are no captures. */
struct shot_frames captured_frames(enum captured_shot which);
struct golf_shot captured_shot(enum captured_shot which);

/* A shot by "Ann" with no figures yet. */
struct golf_shot blank_shot(const char *club);

/* Unlike cmocka's comparison, this fails on NAN. */
#define assert_close(value, expected, tolerance) \
    check_close(value, expected, tolerance, #value, __LINE__)
void check_close(double value, double expected, double tolerance, const char *what, int line);

#define assert_club(club, code) \
    assert_string_equal(golf_club_code((char[CLUB_TEXT_SIZE]){0}, &(club)), code)

#endif

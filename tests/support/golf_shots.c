#include "tests/support/golf_shots.h"

#include <string.h>

#define MEVO_PLUS "mevo/rebuilt/mevoplus_payloads_framed.hex"
#define XI "mevo/real/xi_payloads_framed.hex"

struct shot_frames captured_frames(enum captured_shot which)
{
    static const struct {
        const char *file;
        int first_line, lines;
    } places[] = {{MEVO_PLUS, 0, 5},  {MEVO_PLUS, 5, 5}, {MEVO_PLUS, 10, 5},
                  {MEVO_PLUS, 15, 5}, {XI, 6, 2},        {XI, 8, 2}};
    char path[PATH_SIZE];
    capture_path(path, places[which].file);
    struct buffer text = {0};
    struct shot_frames frames = {0};
    assert_true(file_read_text(path, 1 << 20, &text, NULL));
    char *rest = (char *)text.bytes;
    for (int i = 0; i < places[which].first_line + places[which].lines; i++) {
        const char *line = strsep(&rest, "\n");
        assert_non_null(line);
        if (i >= places[which].first_line)
            frames.size +=
                from_hex(frames.bytes + frames.size, sizeof frames.bytes - frames.size, line);
    }
    buffer_free(&text);
    return frames;
}

struct golf_shot captured_shot(enum captured_shot which)
{
    const struct shot_frames frames = captured_frames(which);
    struct golf_shot shot = blank_shot("I7");
    golf_shot_read(&shot, frames.bytes, frames.size,
                   (struct golf_conditions){.ground = GROUND_FIRM});
    return shot;
}

struct golf_shot blank_shot(const char *club)
{
    struct golf_shot shot = {
        .number = 1, .player = "Ann", .club = golf_club_guess(club), .reading = READING_MEASURED};
    for (int i = 0; i < FIGURE_COUNT; i++)
        shot.figures[i] = NAN;
    return shot;
}

void check_close(double value, double expected, double tolerance, const char *what, int line)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("line %d: %s is %g, not %g", line, what, value, expected);
}

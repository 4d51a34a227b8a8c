#include "tests/support/support.h"
#include "ui/widgets/big_text.h"
#include "ui/widgets/canvas.h"

#include <math.h>

static void digits_are_drawn_in_half_blocks_or_ascii(void **state)
{
    (void)state;
    char row[64];
    assert_string_equal(big_text_row(row, sizeof row, "4.0", 1, 0, true), "█ █   █▀█");
    assert_string_equal(big_text_row(row, sizeof row, "4.0", 1, 1, true), "▀▀█   █ █");
    assert_string_equal(big_text_row(row, sizeof row, "4.0", 1, 2, true), "  ▀ ▀ ▀▀▀");
    assert_string_equal(big_text_row(row, sizeof row, "47", 2, 0, false), "##  ##  ######");
    assert_string_equal(big_text_row(row, 5, "8", 2, 0, true), "█");
}

static void text_takes_the_largest_scale_that_fits(void **state)
{
    (void)state;
    assert_int_equal(big_text_columns("181.9", 2), 34);
    assert_int_equal(big_text_fit("181.9", 5, 34), 2);
    assert_int_equal(big_text_fit("181.9", 5, 33), 1);
    assert_int_equal(big_text_fit("181.9", 2, 200), 0);
}

static uint32_t character_at(const struct canvas *canvas, int column, bool unicode)
{
    return canvas_character(canvas_at(canvas, 0, column), unicode);
}

static void the_front_layer_hides_those_behind(void **state)
{
    (void)state;
    struct canvas canvas;
    canvas_open(&canvas, 1, 3);
    canvas_line(&canvas, 0, 0, 1, 0, LAYER_FRONT);
    canvas_line(&canvas, 0, 3, 5, 3, LAYER_BEHIND);
    canvas_mark(&canvas, 5, 1, 'o', LAYER_BEHIND);
    assert_int_equal(character_at(&canvas, 0, true), U'⠉');
    assert_int_equal(character_at(&canvas, 1, true), U'⣀');
    assert_int_equal(character_at(&canvas, 2, true), 'o');
    assert_int_equal(character_at(&canvas, 0, false), '*');
    assert_int_equal(character_at(&canvas, 1, false), '.');
    canvas_close(&canvas);
}

static void wild_lines_are_clipped(void **state)
{
    (void)state;
    struct canvas canvas;
    canvas_open(&canvas, 1, 2);
    canvas_line(&canvas, NAN, 0, 1, 1, LAYER_FRONT);
    canvas_line(&canvas, 0, 0, INFINITY, 1, LAYER_FRONT);
    canvas_line(&canvas, 1e300, 9, -1e300, 9, LAYER_FRONT);
    canvas_mark(&canvas, 1e300, NAN, 'x', LAYER_FRONT);
    assert_int_equal(character_at(&canvas, 0, true), ' ');
    canvas_line(&canvas, -1e9, 0, 1e9, 0, LAYER_FRONT);
    assert_int_equal(character_at(&canvas, 1, true), U'⠉');
    canvas_close(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_are_drawn_in_half_blocks_or_ascii),
        cmocka_unit_test(text_takes_the_largest_scale_that_fits),
        cmocka_unit_test(the_front_layer_hides_those_behind),
        cmocka_unit_test(wild_lines_are_clipped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

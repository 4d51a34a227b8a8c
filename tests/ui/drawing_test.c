#include "tests/support/support.h"
#include "ui/area.h"
#include "ui/widgets/big_text.h"
#include "ui/widgets/canvas.h"

#include <curses.h>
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

static void a_fill_takes_no_style_from_the_text_before(void **state)
{
    (void)state;
    FILE *nowhere = fopen("/dev/null", "r+");
    assert_non_null(nowhere);
    SCREEN *screen = newterm("vt100", nowhere, nowhere);
    assert_non_null(screen);
    struct theme theme;
    theme_init(&theme);
    struct area area = {.theme = &theme, .height = 2, .width = 10};
    draw_text(area_take_top(&area, 1), 0, 0, STYLE_SELECTED, "chosen");
    draw_fill(area, STYLE_PLAIN);
    assert_true(mvinch(0, 0) & A_REVERSE);
    assert_false(mvinch(1, 0) & A_REVERSE);
    endwin();
    delscreen(screen);
    assert_int_equal(fclose(nowhere), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_are_drawn_in_half_blocks_or_ascii),
        cmocka_unit_test(text_takes_the_largest_scale_that_fits),
        cmocka_unit_test(the_front_layer_hides_those_behind),
        cmocka_unit_test(wild_lines_are_clipped),
        cmocka_unit_test(a_fill_takes_no_style_from_the_text_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "ui/widgets/advice.h"

enum {
    ADVICE_COLUMNS = 68
};

static void draw(struct area area, enum style style, const char *text)
{
    area = area_centred(area_inset(area, 0, 1), area.height, ADVICE_COLUMNS);
    const int rows = draw_wrapped(area_centred(area, 0, area.width), style, text);
    area_take_top(&area, (area.height - rows) / 3);
    if (rows == 1)
        draw_centred(area, 0, style, text);
    else
        draw_wrapped(area, style, text);
}

void advice_draw(struct area area, const char *text)
{
    draw(area, STYLE_PLAIN, text);
}

void advice_draw_problem(struct area area, const char *text)
{
    draw(area, STYLE_BAD, text);
}

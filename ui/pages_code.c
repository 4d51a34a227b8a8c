#include "ui/pages_code.h"

#include <qrencode.h>

enum {
    MARGIN = 3 /* modules of quiet around the code */
};

static bool is_dark(const QRcode *code, int x, int y)
{
    x -= MARGIN;
    y -= MARGIN;
    return x >= 0 && y >= 0 && x < code->width && y < code->width &&
           code->data[y * code->width + x] & 1;
}

/* A cell is two modules high. */
static void draw_code(struct area area, const QRcode *code)
{
    static const char *const cells[2][2] = {{" ", "▄"}, {"▀", "█"}};
    for (int row = 0; row < area.height; row++)
        for (int column = 0; column < area.width; column++)
            draw_text(area, row, column, STYLE_PAPER,
                      cells[is_dark(code, column, 2 * row)][is_dark(code, column, 2 * row + 1)]);
}

void pages_code_draw(struct area area, const struct app *app)
{
    QRcode *code = QRcode_encodeString8bit(app->web_url, 0, QR_ECLEVEL_L);
    const int side = code ? code->width + 2 * MARGIN : 0;
    draw_fill(area, STYLE_PLAIN);
    const struct area words = area_take_bottom(&area, 2);
    draw_centred(words, 0, STYLE_STRONG, app->web_url);
    draw_centred(words, 1, app->web_is_local ? STYLE_CAUTION : STYLE_FAINT,
                 app->web_is_local
                     ? "Only this computer can reach it. For phones, use --http 0.0.0.0:PORT."
                     : "Anyone on this network can see the race and the shots. Any key goes back.");
    if (code && area.theme->unicode && side <= area.width && (side + 1) / 2 <= area.height)
        draw_code(area_centred(area, (side + 1) / 2, side), code);
    else
        draw_centred(area, area.height / 2, STYLE_FAINT,
                     "The QR code needs a larger window, and UTF-8.");
    QRcode_free(code);
}

#include "ui/widgets/progress.h"

#include "ui/keys.h"

#include <math.h>

void progress_draw(struct area *area, const struct progress *progress)
{
    if (!progress->is_active)
        return;
    struct area line = area_inset(area_take_bottom(area, 1), 0, 1);
    char text[PROGRESS_TEXT_SIZE];
    text_format(text, sizeof text, " %s cancel", action_key_name(ACTION_ABORT));
    draw_text(area_take_right(&line, text_width(text)), 0, 0, STYLE_KEY, text);

    struct area bar = area_take_left(&line, progress->total_bytes > 0 ? line.width / 4 : 0);
    const struct glyphs *glyphs = line.theme->glyphs;
    long filled = lround(progress_fraction(progress) * bar.width);
    for (int i = 0; i < bar.width; i++)
        draw_text(bar, 0, i, i < filled ? STYLE_GOOD : STYLE_FAINT,
                  i < filled ? glyphs->gauge_on : glyphs->gauge_off);
    draw_text(line, 0, bar.width > 0, STYLE_STRONG, progress_text(text, progress));
}

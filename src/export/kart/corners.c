#include "src/export/kart/corners.h"

#include <stdlib.h>

#include "src/base/text.h"
#include "src/kart/gearing.h"

static void put_figure(struct text_table *table, int decimals, double value)
{
    if (isnan(value))
        text_table_put(table, "%s", "");
    else
        text_table_put(table, "%.*f", decimals, value);
}

struct text_table corners_table(const struct kart_run *run, const struct corner_figures *corners,
                                const struct corner_figures *reference, enum kart_units units)
{
    const struct kart_unit speed = kart_speed_unit(units);
    struct text_table table = text_table_titled((const char *const[]){
        "Turn", "Time", "Lost", speed.name, "RPM", "Brake", "Best", "SD", NULL});
    for (size_t i = 0; i < run->track->corner_count; i++) {
        const char *name = run->track->corners[i].name;
        text_table_put(&table, "%zu%s%.12s", i + 1, *name ? " " : "", name);
        put_figure(&table, 2, corners[i].time_ms / 1000.0);
        if (reference)
            text_table_put(&table, "%+.2f",
                           round((corners[i].time_ms - reference[i].time_ms) / 10.0) / 100 + 0.0);
        else
            put_figure(&table, 0, NAN);
        put_figure(&table, 1, kart_in_unit(speed, corners[i].min_speed_kmh));
        put_figure(&table, 0, corners[i].rpm);
        put_figure(&table, 0, corners[i].brake_m);
        put_figure(&table, 2, run->best_corners_ms[i] > 0 ? run->best_corners_ms[i] / 1000.0 : NAN);
        put_figure(&table, 2, kart_consistency(run, i).deviation_s);
    }
    return text_table_finished(table, FOR_PEOPLE);
}

char *corner_verdict(char *out, size_t size, const struct kart_track *track, size_t corner,
                     const struct corner_figures *corners, const struct corner_figures *reference,
                     enum kart_units units)
{
    enum {
        TELLING_M = 3
    };
    const struct kart_unit speed = kart_speed_unit(units);
    const double faster =
        round(kart_in_unit(speed, corners[corner].min_speed_kmh - reference[corner].min_speed_kmh));
    const double earlier_m = round(corners[corner].brake_m - reference[corner].brake_m);
    char title[CORNER_TITLE_SIZE];
    text_format(out, size, "%s: %.2f s", track_corner_title(title, track, corner),
                abs(corners[corner].time_ms - reference[corner].time_ms) / 1000.0);
    if (fabs(faster) >= 1)
        text_append(out, size, ", %.0f %s %s at the apex", fabs(faster), speed.name,
                    faster > 0 ? "faster" : "slower");
    else if (!isnan(faster))
        text_append(out, size, ", as fast at the apex");
    if (fabs(earlier_m) >= TELLING_M)
        text_append(out, size, ", braking %.0f m %s", fabs(earlier_m),
                    earlier_m > 0 ? "earlier" : "later");
    return out;
}

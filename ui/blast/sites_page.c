/* The list of sites, with the limits and the fit of the selected one. */
#include "ui/blast/view.h"

#include <math.h>
#include <stdlib.h>

#include "ui/widgets/plot.h"
#include "ui/widgets/text_table.h"

enum {
    WORDS_ROWS = 4,
    LEAST_PLOT_ROWS = 7
};

const struct site *blast_selected_site(const struct blast_view *view)
{
    const size_t cursor = view->tables[BLAST_PAGE_SITES].cursor;
    return cursor < view->sites.count ? &view->sites.items[cursor] : NULL;
}

static void draw_fit(const struct blast_view *view, struct area area)
{
    const struct site_plan *plan = &view->plan;
    const struct attenuation *fit = &plan->fit;
    const struct blast_unit scaled = blast_scaled_distance_unit(view->choices.units),
                            *velocity = blast_unit(BLAST_TRAN, view->choices.units);
    const double near = pow(fit->nearest, fit->slope) / velocity->size,
                 far = pow(fit->furthest, fit->slope) / velocity->size;
    struct plot plot = {
        .title = "Fit",
        .note = "the upper line is the 95% one",
        .x = {"scaled distance", scaled.name, fit->nearest / scaled.size,
              fit->furthest / scaled.size, .logarithmic = true},
        .y = {"PPV", velocity->name, fit->k_mm_s * far, fit->k95_mm_s * near, .logarithmic = true}};
    for (size_t i = 0; i < plan->count; i++)
        plot_axis_include(&plot.y, plan->points[i].ppv_mm_s / velocity->size);
    plot_open(&plot, area);
    plot_line(&plot, fit->nearest / scaled.size, fit->k_mm_s * near, fit->furthest / scaled.size,
              fit->k_mm_s * far, LAYER_BEHIND);
    plot_line(&plot, fit->nearest / scaled.size, fit->k95_mm_s * near, fit->furthest / scaled.size,
              fit->k95_mm_s * far, LAYER_FRONT);
    for (size_t i = 0; i < plan->count; i++)
        plot_mark(&plot, plan->points[i].scaled_distance / scaled.size,
                  plan->points[i].ppv_mm_s / velocity->size, '+', LAYER_FRONT);
    plot_close(&plot);
}

static void draw_site(struct blast_view *view, struct area area, const struct site *site)
{
    char text[REPORT_PARAGRAPH_SIZE];
    if (view->planned_site != site->id) {
        free(view->plan.points);
        view->plan = (struct site_plan){0};
        view->planned_site = site->id;
        view->plan_problem.text[0] = '\0';
        site_plan_fit(&view->plan, view->app->store, &view->sites, site, &view->plan_problem);
    }
    draw_rule(area_take_top(&area, 1), site->name);
    area = area_inset(area, 0, 1);
    area_take_top(&area, draw_wrapped(area, STYLE_PLAIN,
                                      limits_text(text, &site->limits, view->choices.units)));
    if (*view->plan_problem.text) {
        area_take_top(&area,
                      draw_wrapped(area, STYLE_PLAIN, site_units_text(text, &view->sites, site)));
        draw_wrapped(
            area, STYLE_FAINT,
            text_format(text, sizeof text, "No estimate of charges: %s.", view->plan_problem.text));
        return;
    }
    area_take_top(&area, draw_wrapped(area, STYLE_FAINT,
                                      site_plan_text(text, &view->plan, view->choices.units)));
    if (area.height >= LEAST_PLOT_ROWS)
        draw_fit(view, area);
}

void blast_draw_sites(void *state, struct area area)
{
    struct blast_view *view = state;
    struct text_table table =
        text_table_titled((const char *const[]){"Site", "Units now", "Limits", NULL});
    const int64_t now_s = civil_seconds(wall_clock_us());
    for (size_t i = 0; i < view->sites.count; i++) {
        char units[FIELD_SIZE / 8] = "";
        for (size_t at = 0; at < view->sites.deployment_count; at++) {
            const struct deployment *deployment = &view->sites.deployments[at];
            if (deployment->site == i && period_has(&deployment->period, now_s))
                text_append(units, sizeof units, "%s%s", *units ? " " : "", deployment->serial);
        }
        text_table_put(&table, "%s", view->sites.items[i].name);
        text_table_put(&table, "%s", units);
        text_table_put(&table, "%s", view->sites.items[i].limits.name);
    }
    const int wanted = (int)view->sites.count + 1, most = area.height - WORDS_ROWS;
    table_draw_text(&view->tables[BLAST_PAGE_SITES],
                    area_take_top(&area, wanted < most ? wanted : most), table);
    if (blast_selected_site(view))
        draw_site(view, area, blast_selected_site(view));
}

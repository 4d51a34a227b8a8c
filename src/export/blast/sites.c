#include "src/export/blast/sites.h"

#include <math.h>
#include <stdlib.h>

#include "src/base/alloc.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"

#define NO_DESIGN "This is an estimate from past events, and no blast design."

char *limits_text(char out[static REPORT_PARAGRAPH_SIZE], const struct blast_limits *limits,
                  enum blast_units units)
{
    const struct blast_unit *unit = blast_unit(BLAST_TRAN, units);
    const struct curve_corner *corners = limits->own_curve.corners;
    char text[BLAST_TEXT_SIZE];
    text_copy(out, REPORT_PARAGRAPH_SIZE, limits->name);
    if (!isnan(limits->flat_mm_s))
        text_append(out, REPORT_PARAGRAPH_SIZE, "; at most %s",
                    blast_value_text(text, limits->flat_mm_s, unit));
    for (size_t i = 0; corners[i].hz > 0; i++)
        text_append(out, REPORT_PARAGRAPH_SIZE, "%s %s at %g Hz", i == 0 ? ";" : ",",
                    blast_value_text(text, corners[i].mm_s, unit), corners[i].hz);
    if (!isnan(limits->air_db))
        text_append(out, REPORT_PARAGRAPH_SIZE, "; %g dB(L) in the air", limits->air_db);
    if (limits->warning.share > 0)
        text_append(out, REPORT_PARAGRAPH_SIZE, "; warning from %g%%", 100 * limits->warning.share);
    if (limits->warning.mm_s > 0)
        text_append(out, REPORT_PARAGRAPH_SIZE, "; warning from %s",
                    blast_value_text(text, limits->warning.mm_s, unit));
    return out;
}

char *site_units_text(char out[static REPORT_PARAGRAPH_SIZE], const struct sites *sites,
                      const struct site *site)
{
    char period[PERIOD_TEXT_SIZE];
    out[0] = '\0';
    for (size_t i = sites->deployment_count; i-- > 0;)
        if (&sites->items[sites->deployments[i].site] == site)
            text_append(out, REPORT_PARAGRAPH_SIZE, "%s%s %s", *out ? ", " : "",
                        sites->deployments[i].serial,
                        period_text(period, &sites->deployments[i].period));
    return *out ? out : text_copy(out, REPORT_PARAGRAPH_SIZE, "no unit is deployed");
}

json_t *site_json(const struct sites *sites, const struct site *site)
{
    json_t *object = allocated(json_object()), *settings = allocated(json_object()),
           *deployments = allocated(json_array());
    for (enum limit_field field = 0; field < LIMIT_FIELDS; field++)
        if (*site->texts.values[field])
            json_put(settings, limit_field_names[field], json_text(site->texts.values[field]));
    for (size_t i = 0; i < sites->deployment_count; i++) {
        const struct deployment *deployment = &sites->deployments[i];
        if (&sites->items[deployment->site] == site)
            json_push(deployments, json_pack("{sososo}", "serial", json_text(deployment->serial),
                                             "from", json_unit_time(deployment->period.from_s),
                                             "to", json_unit_time(deployment->period.before_s)));
    }
    json_put(object, "name", json_text(site->name));
    json_put(object, "limits", json_text(site->limits.name));
    json_put(object, "settings", settings);
    json_put(object, "deployments", deployments);
    return object;
}

/* Leaving out an event that was too large to measure would lower the line. */
static bool take_point(struct site_plan *plan, const struct stored_event *event,
                       struct error *error)
{
    const struct fit_point point = {firing_scaled_distance(event->firing),
                                    blast_digest_ppv(&event->digest)};
    if (blast_ground_is_over_range(&event->digest))
        return fail_with(
            error,
            "event %lld is over range, so its true peak is not known, and a fit would be too low",
            (long long)event->id);
    if (!(point.ppv_mm_s > 0) ||
        event->digest.flaws & (FLAW_GEOPHONE | FLAW_OUTDATED | FLAW_CONTRADICTED) ||
        (event->digest.flaws & FLAW_SAMPLES && event->digest.check != BLAST_MISMATCH))
        return fail_with(error,
                         "the true peak of event %lld is not known, so a fit could be too low",
                         (long long)event->id);
    plan->points = xgrow(plan->points, &plan->capacity, plan->count + 1, sizeof point);
    plan->points[plan->count++] = point;
    return true;
}

bool site_plan_fit(struct site_plan *plan, struct store *store, const struct sites *sites,
                   const struct site *site, struct error *error)
{
    struct id_list ids = {0};
    *plan = (struct site_plan){0};
    bool ok = events_select_with_charge(store, &ids, error);
    for (size_t i = 0; ok && i < ids.count; i++) {
        struct stored_event event;
        ok = events_get(store, ids.ids[i], &event, error);
        const struct deployment *deployment = sites_deployment(sites, event.serial, event.time_s);
        if (ok && deployment && &sites->items[deployment->site] == site && !event.false_trigger &&
            event.firing.distance_m > 0)
            ok = take_point(plan, &event, error);
    }
    free(ids.ids);
    return ok && attenuation_fit(&plan->fit, plan->points, plan->count, error);
}

bool site_plan_estimate(struct site_plan *plan, const struct site *site, const char *distance,
                        const char *limit, struct error *error)
{
    struct firing firing = {0};
    plan->limit_mm_s = blast_limit_at(&site->limits, NAN);
    if (!firing_set_distance(&firing, *distance ? distance : " ", error))
        return false;
    if (*limit && !blast_velocity_parse(limit, NULL, &plan->limit_mm_s))
        return fail_with(
            error, "\"%s\" is not a velocity with its unit, such as 12.7mm/s or 0.5in/s", limit);
    plan->distance_m = firing.distance_m;
    return attenuation_largest_charge(&plan->estimate, &plan->fit, plan->distance_m,
                                      plan->limit_mm_s, error);
}

/* To three digits, downwards. */
static double rounded_down(double value)
{
    const double step = pow(10, floor(log10(value)) - 2);
    return floor(value / step) * step;
}

char *site_plan_text(char out[static REPORT_PARAGRAPH_SIZE], const struct site_plan *plan,
                     enum blast_units units)
{
    const struct attenuation *fit = &plan->fit;
    const struct blast_unit scaled = blast_scaled_distance_unit(units),
                            *velocity = blast_unit(BLAST_TRAN, units);
    const struct blast_unit *length = blast_distance_unit(units), *mass = blast_charge_unit(units);
    const double per_k = pow(scaled.size, fit->slope) / velocity->size;
    char limit[BLAST_TEXT_SIZE];
    out[0] = '\0';
    if (plan->estimate.charge_kg > 0)
        report_say(out, "At %.5g %s, up to %g %s per delay keeps the 95%% line within %s.%s",
                   plan->distance_m / length->size, length->name,
                   rounded_down(plan->estimate.charge_kg / mass->size), mass->name,
                   blast_value_text(limit, plan->limit_mm_s, velocity),
                   plan->estimate.is_at_edge
                       ? " More would be beyond the scaled distances measured."
                       : "");
    report_say(out,
               "From %zu events, PPV = %.4g %s x SD^%.3f, with r^2 %.2f; the 95%% line has %.4g. "
               "SD was from %.1f to %.1f %s.",
               fit->count, fit->k_mm_s * per_k, velocity->name, fit->slope, fit->r_squared,
               fit->k95_mm_s * per_k, fit->nearest / scaled.size, fit->furthest / scaled.size,
               scaled.name);
    if (fit->count < FIT_USUAL_EVENTS)
        report_say(out, "Fewer than %d events make a weak fit.", FIT_USUAL_EVENTS);
    report_say(out, NO_DESIGN);
    return out;
}

json_t *site_plan_json(const struct site_plan *plan)
{
    const double asked = plan->estimate.charge_kg > 0 ? 1 : NAN;
    const struct {
        const char *key;
        double value;
    } figures[] = {{"slope", plan->fit.slope},
                   {"k_mm_s", plan->fit.k_mm_s},
                   {"k95_mm_s", plan->fit.k95_mm_s},
                   {"r_squared", plan->fit.r_squared},
                   {"least_scaled_distance", plan->fit.nearest},
                   {"most_scaled_distance", plan->fit.furthest},
                   {"distance_m", asked * plan->distance_m},
                   {"limit_mm_s", asked * plan->limit_mm_s},
                   {"charge_kg", asked * plan->estimate.charge_kg}};
    json_t *object = allocated(json_object());
    json_put(object, "events", json_integer((json_int_t)plan->count));
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        json_put(object, figures[i].key, json_figure(figures[i].value, 4));
    json_put(object, "at_edge", json_boolean(plan->estimate.is_at_edge));
    json_put(object, "caution", json_text(NO_DESIGN));
    return object;
}

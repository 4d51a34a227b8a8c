/* Adding and changing sites, placing units at them, and asking for their reports. */
#include "ui/blast/view.h"

#include <stdlib.h>

#include "src/export/blast/site_pdf.h"
#include "src/store/sites.h"

/* Copied, as the list may be read again while a dialog is open. A new site has no id. */
struct chosen_site {
    struct blast_view *view;
    struct site site;
};

static struct dialog *new_dialog(const struct chosen_site *chosen, const char *title,
                                 const char *text,
                                 bool (*accept)(void *, const struct dialog *, struct error *))
{
    struct dialog *dialog = dialog_new(title, text, accept, xduplicate(chosen, 1, sizeof *chosen));
    dialog->release = free;
    return dialog;
}

static struct chosen_site chosen_in(struct blast_view *view)
{
    struct chosen_site chosen = {.view = view};
    if (blast_selected_site(view))
        chosen.site = *blast_selected_site(view);
    return chosen;
}

static bool accept_site(void *context, const struct dialog *dialog, struct error *error)
{
    const struct chosen_site *chosen = context;
    struct blast_view *view = chosen->view;
    struct limit_texts texts = {0};
    char name[FIELD_SIZE];
    if (!blast_read_limit_fields(dialog->fields + 1, &texts, error) ||
        !site_save(view->app->store, chosen->site.id, dialog->fields[0].value, &texts, error))
        return false;
    view->is_stale = true;
    sites_load(view->app->store, &view->choices, &view->sites, NULL);
    const struct site *saved = sites_named(&view->sites, field_text(name, &dialog->fields[0]));
    view->tables[BLAST_PAGE_SITES].cursor = saved ? (size_t)(saved - view->sites.items) : 0;
    return true;
}

static void ask_site(const struct chosen_site *chosen, const char *title)
{
    struct dialog *dialog = new_dialog(chosen, title, "", accept_site);
    dialog_add_text(dialog, "Name", chosen->site.name);
    blast_add_limit_fields(chosen->view, dialog, &chosen->site.texts);
    shell_open_dialog(chosen->view->shell, dialog);
}

void blast_ask_new_site(void *state)
{
    struct blast_view *view = state;
    ask_site(&(struct chosen_site){view, {.texts = view->choices.texts}}, "A new site");
}

void blast_ask_site_limits(void *state)
{
    const struct chosen_site chosen = chosen_in(state);
    ask_site(&chosen, "The site's limits");
}

static bool accept_deployment(void *context, const struct dialog *dialog, struct error *error)
{
    const struct chosen_site *chosen = context;
    chosen->view->is_stale = true;
    return site_deploy(chosen->view->app->store, chosen->site.id, dialog->fields[0].value,
                       dialog->fields[1].value, dialog->fields[2].value, error);
}

static void ask_deployment(const struct chosen_site *chosen, const char *title)
{
    const struct blast_view *view = chosen->view;
    char today[TIME_TEXT_SIZE];
    struct dialog *dialog = new_dialog(
        chosen, title, "This replaces where the unit was in that period.", accept_deployment);
    struct field *unit = dialog_add_text(dialog, "Unit", minimate_unit(view->device)->serial);
    unit->hint = "Type a serial, or choose among the known ones.";
    for (size_t i = 0; i < view->units.count; i++)
        field_add_choice(unit, view->units.units[i].serial);
    dialog_add_text(dialog, "Since", format_civil_day(today, civil_seconds(wall_clock_us())))
        ->hint = "A day, or a day and a time such as 2026-04-03 14:00.";
    dialog_add_text(dialog, "Until", "")->hint = "Up to the end of that day; empty while it stays.";
    shell_open_dialog(view->shell, dialog);
}

void blast_ask_deployment(void *state)
{
    const struct chosen_site chosen = chosen_in(state);
    char title[FIELD_SIZE];
    ask_deployment(&chosen,
                   text_format(title, sizeof title, "Deploy a unit at %s", chosen.site.name));
}

static bool accept_estimate(void *context, const struct dialog *dialog, struct error *error)
{
    const struct chosen_site *chosen = context;
    struct blast_view *view = chosen->view;
    char distance[FIELD_SIZE], limit[FIELD_SIZE];
    if (view->planned_site != chosen->site.id || *view->plan_problem.text)
        return fail_with(error, "There is no fit: %s.", view->plan_problem.text);
    view->plan.estimate = (struct charge_estimate){0};
    return site_plan_estimate(&view->plan, &chosen->site, field_text(distance, &dialog->fields[0]),
                              field_text(limit, &dialog->fields[1]), error);
}

static bool accept_removal(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog;
    const struct chosen_site *chosen = context;
    chosen->view->is_stale = true;
    chosen->view->tables[BLAST_PAGE_SITES].cursor = 0;
    return site_remove(chosen->view->app->store, chosen->site.id, error);
}

enum site_extra {
    EXTRA_ESTIMATE,
    EXTRA_WITHDRAW,
    EXTRA_REMOVE
};

static bool accept_more(void *context, const struct dialog *menu, struct error *error)
{
    (void)error;
    const struct chosen_site *chosen = context;
    const enum site_extra extra = field_choice(&menu->fields[0]);
    if (extra == EXTRA_WITHDRAW) {
        ask_deployment(&(struct chosen_site){.view = chosen->view}, "Place a unit at no site");
    } else if (extra == EXTRA_REMOVE) {
        shell_open_dialog(
            chosen->view->shell,
            new_dialog(chosen, chosen->site.name,
                       "Remove this site? Its events stay, and go back to the general limits.",
                       accept_removal));
    } else {
        struct dialog *dialog = new_dialog(chosen, "Estimate a charge", "", accept_estimate);
        dialog_add_text(dialog, "Distance", "")->hint = "Such as 250m or 800ft.";
        dialog_add_text(dialog, "PPV", "")->hint =
            "Such as 12.7mm/s. Empty is the site's lowest limit.";
        shell_open_dialog(chosen->view->shell, dialog);
    }
    return true;
}

void blast_ask_site_more(void *state)
{
    static const char *const choices[] = {[EXTRA_ESTIMATE] =
                                              "Estimate the largest charge for a distance",
                                          [EXTRA_WITHDRAW] = "Withdraw a unit",
                                          [EXTRA_REMOVE] = "Remove the site",
                                          NULL};
    const struct chosen_site chosen = chosen_in(state);
    struct dialog *dialog =
        dialog_menu(chosen.site.name, choices, accept_more, xduplicate(&chosen, 1, sizeof chosen));
    dialog->release = free;
    shell_open_dialog(chosen.view->shell, dialog);
}

static bool prepare_report(void *order, struct export *export, const struct dialog *dialog,
                           struct error *error)
{
    struct listing *listing = order;
    struct period period;
    if (!period_parse(&period, dialog->fields[EXPORT_FIELD_COUNT].value,
                      dialog->fields[EXPORT_FIELD_COUNT + 1].value, error))
        return false;
    listing->filter.from_s = period.from_s;
    listing->filter.before_s = period.before_s;
    export->reads_store = true;
    return true;
}

static bool write_report(void *order, struct export *export, struct error *error)
{
    struct listing *listing = order;
    struct site_summary summary;
    char day[TIME_TEXT_SIZE];
    listing->store = export->store;
    const bool ok = site_summary_make(&summary, listing, error) &&
                    site_write_pdf(&export->contents, &summary, error);
    text_format(export->stem, sizeof export->stem, "%s-%s", listing->filter.site,
                format_civil_day(day, summary.period.from_s));
    site_summary_free(&summary);
    return ok;
}

void blast_ask_site_report(void *state)
{
    static const struct export_form forms[] = {{"PDF report", "pdf"}};
    static const struct exporter exporter = {forms, prepare_report, write_report, free};
    struct blast_view *view = state;
    struct listing *listing = xcalloc(1, sizeof *listing);
    char month[TIME_TEXT_SIZE];
    listing->choices = view->choices;
    text_copy(listing->filter.site, sizeof listing->filter.site, chosen_in(view).site.name);
    /* The month that has last ended. */
    const int64_t now_s = civil_seconds(wall_clock_us());
    format_civil_day(month, now_s - minimate_time_at(now_s).day *
                                        SECONDS_PER_DAY)[sizeof "2026-04" - 1] = '\0';
    struct dialog *dialog =
        export_dialog(view->app, &exporter,
                      &(struct export_offer){
                          .title = "Report on the site", .end = 1, .last = &view->export_choice},
                      listing);
    dialog_add_text(dialog, "Since", month)->hint = "A day, a month or a year; empty for all.";
    dialog_add_text(dialog, "Until", month)->hint = "Up to the end of that day, month or year.";
    shell_open_dialog(view->shell, dialog);
}

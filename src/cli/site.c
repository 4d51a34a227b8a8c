/* pitwall site: a firm's sites, the units at them, and their reports. */
#include "src/cli/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/cli/output.h"
#include "src/cli/show.h"
#include "src/cli/stored.h"
#include "src/export/blast/site_pdf.h"
#include "src/export/blast/sites.h"
#include "src/settings/blast.h"
#include "src/store/sites.h"

enum site_verb {
    SITE_LIST,
    SITE_ADD,
    SITE_SET,
    SITE_REMOVE,
    SITE_DEPLOY,
    SITE_WITHDRAW,
    SITE_REPORT,
    SITE_PLAN
};

struct request {
    const struct invocation *invocation;
    const struct settings *settings;
    struct listing listing;
    struct sites sites;
    const struct site *site; /* the one named, if it exists */
    struct error error;
};

static const struct setting_group plan_settings = {
    .title = "Planning",
    .settings =
        (const struct setting[]){
            {.name = "ppv",
             .value_name = "VELOCITY",
             .help = "to stay within; otherwise the site's lowest limit"},
            {0},
        },
};

/* As they are stored, whatever flags were given. With a name, only that one. */
static bool print_sites(struct request *request, const char *name)
{
    const struct sites *sites = &request->sites;
    char text[REPORT_PARAGRAPH_SIZE];
    if (!sites_load(request->listing.store, &(struct blast_choices){0}, &request->sites,
                    &request->error))
        return false;
    const struct site *only = name ? sites_named(sites, name) : NULL;
    json_t *list = request->invocation->json ? allocated(json_array()) : NULL;
    for (size_t i = 0; i < sites->count; i++) {
        const struct site *site = &sites->items[i];
        if (only && site != only)
            continue;
        if (list) {
            json_push(list, site_json(sites, site));
            continue;
        }
        printf("%s\n  %s\n", site->name,
               limits_text(text, &site->limits, request->listing.choices.units));
        printf("  %s\n", site_units_text(text, sites, site));
    }
    if (list)
        json_write_line(stdout, list);
    else if (sites->count == 0)
        app_notice(request->invocation->app, NOTICE_INFO,
                   "there is no site yet; see pitwall site --help");
    return true;
}

static bool save(struct request *request, bool is_new)
{
    const struct blast_choices *choices = &request->listing.choices;
    const char *name = request->invocation->operands[0];
    struct limit_texts texts = is_new ? choices->texts : request->site->texts;
    limit_texts_override(&texts, &choices->texts, choices->flagged);
    return site_save(request->listing.store, is_new ? 0 : request->site->id,
                     is_new ? name : request->site->name, &texts, &request->error) &&
           print_sites(request, name);
}

static bool deploy(struct request *request)
{
    const struct invocation *invocation = request->invocation;
    const char *serial = invocation->operands[invocation->operand_count - 1];
    return site_deploy(request->listing.store, request->site ? request->site->id : 0, serial,
                       settings_text(request->settings, "since"),
                       settings_text(request->settings, "until"), &request->error) &&
           print_sites(request,
                       invocation->verb.variant == SITE_DEPLOY ? invocation->operands[0] : NULL);
}

static bool plan(struct request *request)
{
    const char *distance = settings_text(request->settings, "distance"),
               *limit = settings_text(request->settings, "ppv");
    char text[REPORT_PARAGRAPH_SIZE];
    struct site_plan made;
    const bool ok = site_plan_fit(&made, request->listing.store, &request->sites, request->site,
                                  &request->error) &&
                    (!distance || site_plan_estimate(&made, request->site, distance,
                                                     limit ? limit : "", &request->error));
    if (ok && request->invocation->json)
        json_write_line(stdout, site_plan_json(&made));
    else if (ok)
        puts(site_plan_text(text, &made, request->listing.choices.units));
    free(made.points);
    return ok;
}

static void print_summary(const struct site_summary *summary)
{
    char period[PERIOD_TEXT_SIZE];
    struct text_table events = site_summary_events(summary);
    printf("%s, %s\n\n%s\n%s\n\n", summary->choices.limits.site,
           period_text(period, &summary->period), summary->headline, summary->reasons);
    if (events.count > events.columns) {
        text_table_print(events);
        putchar('\n');
    } else {
        text_table_free(&events);
    }
    text_table_print(site_summary_stretches(summary));
}

/* Without `out` it prints. */
static enum exit_status write_report(const struct app *app, const char *name,
                                     enum export_format format, struct buffer *out)
{
    struct listing listing = {0};
    struct site_summary summary;
    struct error error;
    if (!event_listing_prepare(&listing, app, NULL))
        return STATUS_USAGE;
    text_copy(listing.filter.site, sizeof listing.filter.site, name);
    bool ok = site_summary_make(&summary, &listing, &error);
    if (ok && !out)
        print_summary(&summary);
    else if (ok && format == EXPORT_JSON)
        json_append_line(out, site_summary_json(&summary));
    else if (ok)
        ok = site_write_pdf(out, &summary, &error);
    site_summary_free(&summary);
    return ok ? STATUS_OK : command_fail(STATUS_FAILED, "%s", error.text);
}

static enum exit_status report(const struct invocation *invocation, const char *name)
{
    if (invocation->json || output_is_asked_for(invocation->app))
        return output_write(invocation, 1U << EXPORT_PDF | 1U << EXPORT_JSON, write_report, name);
    return write_report(invocation->app, name, EXPORT_PDF, NULL);
}

static enum exit_status act(struct request *request, enum site_verb verb)
{
    const struct invocation *invocation = request->invocation;
    const bool needs_site = verb != SITE_LIST && verb != SITE_ADD && verb != SITE_WITHDRAW;
    bool ok = sites_load(request->listing.store, &request->listing.choices, &request->sites,
                         &request->error);
    request->site = needs_site ? sites_named(&request->sites, invocation->operands[0]) : NULL;
    if (ok && needs_site && !request->site)
        return command_fail(STATUS_FAILED, "there is no site called %s; see pitwall site list",
                            invocation->operands[0]);
    if (ok && verb == SITE_REPORT)
        return report(invocation, invocation->operands[0]);
    if (verb == SITE_ADD || verb == SITE_SET)
        ok = ok && save(request, verb == SITE_ADD);
    else if (verb == SITE_DEPLOY || verb == SITE_WITHDRAW)
        ok = ok && deploy(request);
    else if (verb == SITE_REMOVE)
        ok = ok && site_remove(request->listing.store, request->site->id, &request->error);
    else
        ok = ok && (verb == SITE_PLAN ? plan(request) : print_sites(request, NULL));
    return ok ? STATUS_OK : command_fail(STATUS_FAILED, "%s", request->error.text);
}

static enum exit_status run(const struct invocation *invocation)
{
    struct request request = {.invocation = invocation,
                              .settings = invocation->app->settings,
                              .listing.store = invocation->app->store};
    /* Flags need not go together until they have met the site's own. */
    blast_choices_read(&request.listing.choices, request.settings, NULL);
    const enum exit_status status = act(&request, (enum site_verb)invocation->verb.variant);
    sites_free(&request.sites);
    return status;
}

static void add_settings(struct settings *settings)
{
    stored_events.add_settings(settings);
    settings_add_group(settings, &plan_settings);
    settings_add_group(settings, &output_settings);
}

static const struct verb verbs[] = {
    {.name = "list",
     .summary = "list the sites, with their limits and units",
     .options = "blast-units",
     .run = run,
     .variant = SITE_LIST},
    {.name = "add",
     .usage = "NAME",
     .summary = "add a site, with the limits that the flags and the config give",
     .fewest = 1,
     .most = 1,
     .options = LIMIT_OPTIONS,
     .only_edits_store = true,
     .run = run,
     .variant = SITE_ADD},
    {.name = "set",
     .usage = "NAME",
     .summary = "change the limits that the flags give",
     .fewest = 1,
     .most = 1,
     .options = LIMIT_OPTIONS,
     .only_edits_store = true,
     .run = run,
     .variant = SITE_SET},
    {.name = "remove",
     .usage = "NAME",
     .summary = "remove a site; its events stay",
     .fewest = 1,
     .most = 1,
     .only_edits_store = true,
     .run = run,
     .variant = SITE_REMOVE},
    {.name = "deploy",
     .usage = "NAME SERIAL",
     .summary = "place a unit there, --since a date",
     .fewest = 2,
     .most = 2,
     .options = "since until",
     .only_edits_store = true,
     .run = run,
     .variant = SITE_DEPLOY},
    {.name = "withdraw",
     .usage = "SERIAL",
     .summary = "place it at no site, --since a date",
     .fewest = 1,
     .most = 1,
     .options = "since until",
     .only_edits_store = true,
     .run = run,
     .variant = SITE_WITHDRAW},
    {.name = "report",
     .usage = "NAME",
     .summary = "report on a period, as text, pdf or json",
     .fewest = 1,
     .most = 1,
     .options = "since until format output " EVENT_OPTIONS,
     .run = run,
     .variant = SITE_REPORT},
    {.name = "plan",
     .usage = "NAME",
     .summary = "fit PPV to scaled distance, and estimate a charge for a --distance",
     .fewest = 1,
     .most = 1,
     .options = "distance ppv blast-units",
     .run = run,
     .variant = SITE_PLAN},
    {.name = "", .options = "blast-units", .run = run, .variant = SITE_LIST},
    {0},
};

const struct command site_command = {
    .name = "site",
    .usage = "[VERB ...]",
    .summary = "Keep blast sites and their limits, and report on them",
    .examples =
        "site add Quarry --standard din --warning-level 80%\nsite deploy Quarry BE11529 --since "
        "2026-04-01\nsite report Quarry --since 2026-04 --until 2026-04 --output april.pdf",
    .store = READS_STORE,
    .add_settings = add_settings,
    .options = "",
    .verbs = verbs,
};

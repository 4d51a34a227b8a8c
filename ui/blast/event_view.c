#include "ui/blast/event_view.h"

#include "src/link/job.h"
#include "src/store/event_load.h"
#include "src/store/events.h"
#include "ui/widgets/views.h"

#include <math.h>

struct event_view_loading {
    struct event_view *event_view;
    struct job *job;
    struct event_source source;
    bool is_wanted, succeeded;
    struct blast_study study;
    struct error error;
};

struct event_source event_source_copy(const struct event_source *source)
{
    struct event_source copy = *source;
    copy.copy.path = source->copy.path ? xstrdup(source->copy.path) : NULL;
    return copy;
}

bool event_source_load(const struct event_source *source, struct blast_study *study,
                       struct error *error)
{
    return source->id ? event_load_copy(study, &source->copy, error)
                      : event_load(study, source->copy.path, error);
}

void event_view_judge(struct event_view *event_view)
{
    if (!event_view->is_loaded)
        return;
    const struct blast_event *event = &event_view->study.event;
    struct blast_choices choices = *event_view->choices;
    choices.limits = sites_limits(event_view->sites, &choices, event->serial, event->time_s);
    blast_report_make(&event_view->report, &event_view->study, &choices, &event_view->source.marks);
    blast_chart_free(&event_view->chart);
    blast_chart_make(&event_view->chart, &event_view->report);
}

void event_view_read_marks(struct event_view *event_view)
{
    struct event_marks *marks = &event_view->source.marks;
    struct stored_event event;
    if (event_view->source.id == 0 ||
        !events_get(event_view->app->store, event_view->source.id, &event, NULL))
        return;
    const struct event_marks now = events_marks(&event);
    if (now.false_trigger != marks->false_trigger ||
        now.is_contradicted != marks->is_contradicted ||
        now.firing.distance_m != marks->firing.distance_m ||
        now.firing.charge_kg != marks->firing.charge_kg) {
        *marks = now;
        event_view_judge(event_view);
    }
}

/* The cursors start on the strongest geophone's peak. */
static void reset_cursors(struct event_view *event_view)
{
    const struct blast_study *study = &event_view->study;
    const int channel = blast_strongest_channel(&study->figures);
    const struct spectrum *spectrum = &study->spectra[channel];
    zoom_reset(&event_view->time, 0, fmax(1, (double)study->event.traces[channel].count - 1), 1);
    zoom_go_to(&event_view->time, (double)study->figures.channels[channel].peak_at);
    zoom_reset(&event_view->frequency, 0,
               fmax(1, ((double)spectrum->count - 1) * spectrum->step_hz), spectrum->step_hz);
    zoom_go_to(&event_view->frequency, fmax(spectrum->dominant_hz, 0));
    zoom_handle(&event_view->frequency, ACTION_ZOOM_IN, 1);
    event_view->bank = channel / BLAST_CHANNELS;
    event_view->scrolled = 0;
}

static void load(void *context)
{
    struct event_view_loading *loading = context;
    loading->succeeded = event_source_load(&loading->source, &loading->study, &loading->error);
}

static void free_loading(struct event_view_loading *loading)
{
    if (loading->succeeded)
        blast_study_free(&loading->study);
    free(loading->source.copy.path);
    free(loading);
}

static void start_loading(struct event_view *event_view);

static void loaded(void *context)
{
    struct event_view_loading *loading = context;
    struct event_view *event_view = loading->event_view;
    event_view->loading = NULL;
    event_view->app->changed |= TOPIC_BLAST;
    if (!loading->is_wanted) {
        start_loading(event_view);
    } else if (loading->succeeded) {
        event_view->study = loading->study;
        event_view->is_loaded = true;
        loading->succeeded = false;
        event_view_judge(event_view);
        reset_cursors(event_view);
    } else {
        event_view->problem = loading->error;
    }
    free_loading(loading);
}

/* One at a time, so that scrolling through a list reads only where the cursor comes to rest. */
static void start_loading(struct event_view *event_view)
{
    if (event_view->loading || !event_view->source.copy.path)
        return;
    struct event_view_loading *loading = xcalloc(1, sizeof *loading);
    loading->event_view = event_view;
    loading->source = event_source_copy(&event_view->source);
    loading->is_wanted = true;
    event_view->loading = loading;
    loading->job = job_start(event_view->app->loop, load, loaded, loading);
}

static void empty(struct event_view *event_view)
{
    if (event_view->loading)
        event_view->loading->is_wanted = false;
    if (event_view->is_loaded)
        blast_study_free(&event_view->study);
    blast_chart_free(&event_view->chart);
    free(event_view->source.copy.path);
    event_view->source = (struct event_source){0};
    event_view->is_loaded = false;
    event_view->problem.text[0] = '\0';
}

void event_view_show_stored(struct event_view *event_view, int64_t id)
{
    struct stored_event event;
    if (id != 0 && id == event_view->source.id)
        return;
    empty(event_view);
    if (id == 0 || !events_get(event_view->app->store, id, &event, &event_view->problem))
        return;
    event_view->source = (struct event_source){id, events_copy(event_view->app->store, &event),
                                               events_marks(&event)};
    start_loading(event_view);
}

void event_view_show_file(struct event_view *event_view, const char *path)
{
    empty(event_view);
    event_view->source.copy.path = xstrdup(path);
    start_loading(event_view);
}

void event_view_close(struct event_view *event_view)
{
    empty(event_view);
    if (event_view->loading) {
        job_join(event_view->loading->job);
        free_loading(event_view->loading);
        event_view->loading = NULL;
    }
}

bool event_view_plots_one_of_two_banks(const struct event_view *event_view)
{
    return event_view->is_loaded && blast_report_banks(&event_view->report) > 1 &&
           (event_view->page == EVENT_PAGE_TRACES || event_view->page == EVENT_PAGE_SPECTRUM);
}

bool event_view_move(struct event_view *event_view, enum action action)
{
    if (views_is_step(action))
        event_view->page = views_step((int)event_view->page, EVENT_PAGES, action);
    else if ((action == ACTION_UP || action == ACTION_DOWN) &&
             event_view_plots_one_of_two_banks(event_view))
        event_view->bank = (event_view->bank + 1) % BLAST_BANKS;
    else if (action == ACTION_UP)
        event_view->scrolled -= event_view->scrolled > 0;
    else if (action == ACTION_DOWN)
        event_view->scrolled += event_view->scrolled < event_view->scroll_limit;
    else
        return event_view->is_loaded &&
               zoom_handle(event_view->page == EVENT_PAGE_SPECTRUM ? &event_view->frequency
                                                                   : &event_view->time,
                           action, event_view->plot_columns);
    return true;
}

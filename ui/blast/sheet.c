#include "ui/blast/sheet.h"

#include "src/link/job.h"
#include "src/store/event_load.h"
#include "src/store/events.h"
#include "ui/widgets/views.h"

#include <math.h>

struct sheet_loading {
    struct sheet *sheet;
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

void sheet_judge(struct sheet *sheet)
{
    if (!sheet->is_loaded)
        return;
    blast_report_make(&sheet->report, &sheet->study, sheet->choices, &sheet->source.marks);
    blast_chart_free(&sheet->chart);
    blast_chart_make(&sheet->chart, &sheet->report);
}

void sheet_read_marks(struct sheet *sheet)
{
    struct event_marks *marks = &sheet->source.marks;
    struct stored_event event;
    if (sheet->source.id == 0 || !events_get(sheet->hub->store, sheet->source.id, &event, NULL))
        return;
    const struct event_marks now = events_marks(&event);
    if (now.false_trigger != marks->false_trigger ||
        now.is_contradicted != marks->is_contradicted) {
        *marks = now;
        sheet_judge(sheet);
    }
}

/* The cursors start on the strongest geophone's peak. */
static void reset_cursors(struct sheet *sheet)
{
    const struct blast_study *study = &sheet->study;
    const int channel = blast_strongest_channel(&study->figures);
    const struct spectrum *spectrum = &study->spectra[channel];
    zoom_reset(&sheet->time, 0, fmax(1, (double)study->event.traces[channel].count - 1), 1);
    zoom_go_to(&sheet->time, (double)study->figures.channels[channel].peak_at);
    zoom_reset(&sheet->frequency, 0, fmax(1, ((double)spectrum->count - 1) * spectrum->step_hz),
               spectrum->step_hz);
    zoom_go_to(&sheet->frequency, fmax(spectrum->dominant_hz, 0));
    zoom_handle(&sheet->frequency, ACTION_ZOOM_IN, 1);
    sheet->bank = channel / BLAST_CHANNELS;
    sheet->scrolled = 0;
}

static void load(void *context)
{
    struct sheet_loading *loading = context;
    loading->succeeded = event_source_load(&loading->source, &loading->study, &loading->error);
}

static void free_loading(struct sheet_loading *loading)
{
    if (loading->succeeded)
        blast_study_free(&loading->study);
    free(loading->source.copy.path);
    free(loading);
}

static void start_loading(struct sheet *sheet);

static void loaded(void *context)
{
    struct sheet_loading *loading = context;
    struct sheet *sheet = loading->sheet;
    sheet->loading = NULL;
    sheet->hub->changed |= TOPIC_BLAST;
    if (!loading->is_wanted) {
        start_loading(sheet);
    } else if (loading->succeeded) {
        sheet->study = loading->study;
        sheet->is_loaded = true;
        loading->succeeded = false;
        sheet_judge(sheet);
        reset_cursors(sheet);
    } else {
        sheet->problem = loading->error;
    }
    free_loading(loading);
}

/* One at a time, so that scrolling through a list reads only where the cursor comes to rest. */
static void start_loading(struct sheet *sheet)
{
    if (sheet->loading || !sheet->source.copy.path)
        return;
    struct sheet_loading *loading = xcalloc(1, sizeof *loading);
    loading->sheet = sheet;
    loading->source = event_source_copy(&sheet->source);
    loading->is_wanted = true;
    sheet->loading = loading;
    loading->job = job_start(sheet->hub->loop, load, loaded, loading);
}

static void empty(struct sheet *sheet)
{
    if (sheet->loading)
        sheet->loading->is_wanted = false;
    if (sheet->is_loaded)
        blast_study_free(&sheet->study);
    blast_chart_free(&sheet->chart);
    free(sheet->source.copy.path);
    sheet->source = (struct event_source){0};
    sheet->is_loaded = false;
    sheet->problem.text[0] = '\0';
}

void sheet_show_stored(struct sheet *sheet, int64_t id)
{
    struct stored_event event;
    if (id != 0 && id == sheet->source.id)
        return;
    empty(sheet);
    if (id == 0 || !events_get(sheet->hub->store, id, &event, &sheet->problem))
        return;
    sheet->source =
        (struct event_source){id, events_copy(sheet->hub->store, &event), events_marks(&event)};
    start_loading(sheet);
}

void sheet_show_file(struct sheet *sheet, const char *path)
{
    empty(sheet);
    sheet->source.copy.path = xstrdup(path);
    start_loading(sheet);
}

void sheet_close(struct sheet *sheet)
{
    empty(sheet);
    if (sheet->loading) {
        job_join(sheet->loading->job);
        free_loading(sheet->loading);
        sheet->loading = NULL;
    }
}

bool sheet_plots_one_of_two_banks(const struct sheet *sheet)
{
    return sheet->is_loaded && blast_report_banks(&sheet->report) > 1 &&
           (sheet->page == SHEET_TRACES || sheet->page == SHEET_SPECTRUM);
}

bool sheet_handle(struct sheet *sheet, enum action action)
{
    if (action == ACTION_NEXT_VIEW || action == ACTION_PREVIOUS_VIEW)
        sheet->page = views_step((int)sheet->page, SHEET_PAGES, action);
    else if ((action == ACTION_UP || action == ACTION_DOWN) && sheet_plots_one_of_two_banks(sheet))
        sheet->bank = (sheet->bank + 1) % BLAST_BANKS;
    else if (action == ACTION_UP)
        sheet->scrolled -= sheet->scrolled > 0;
    else if (action == ACTION_DOWN)
        sheet->scrolled += sheet->scrolled < sheet->scroll_limit;
    else
        return sheet->is_loaded &&
               zoom_handle(sheet->page == SHEET_SPECTRUM ? &sheet->frequency : &sheet->time, action,
                           sheet->plot_columns);
    return true;
}

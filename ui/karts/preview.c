/* Under the Karts list, where there is room: the best lap of the selected recording. */
#include "ui/karts/list.h"

#include "ui/karts/recording_view.h"
#include "ui/widgets/advice.h"

enum {
    LEAST_ROWS = 10,
    TALL_HEIGHT = 40,
    LARGEST_BYTES = 16000000 /* passing over a row must stay cheap */
};

static void draw_lap(struct recording_viewer *viewer, struct area area)
{
    const struct xrk_lap *lap = recording_view_lap(viewer);
    char title[FIELD_SIZE], time[TIME_TEXT_SIZE];
    if (!lap || viewer->shown->run.recording.channel_count == 0)
        return;
    text_format(title, sizeof title, "%s %d: %s",
                viewer->shown->run.laps.best ? "Best is lap" : "Lap", lap->number,
                format_duration(time, lap->duration_ms * US_PER_MS, 3));
    draw_rule(area_take_top(&area, 1), title);
    if (viewer->shown->latitude)
        recording_draw_map(viewer, area_take_right(&area, area.width / 3));
    recording_draw_by_time(viewer, area);
}

/* The list gives up rows only on a tall screen, so that scrolling does not resize it. */
void kart_list_draw_preview(struct kart_list *list, struct area *area)
{
    const int spare = area->height - (int)list->row_count - 2;
    const int least = area->height >= TALL_HEIGHT ? area->height / 3 : 0;
    const int rows = spare > least ? spare : least;
    const struct kart_entry *entry = kart_list_selected(list);
    if (rows < LEAST_ROWS || !entry)
        return;
    const struct area below = area_take_bottom(area, rows);
    const struct copy *copy = &entry->recording.copy;
    if (!copy->path)
        advice_draw(below, "Its best lap shows here once it has been downloaded.");
    if (!copy->path || copy->size > LARGEST_BYTES)
        return;
    if (strcmp(copy->sha256, list->previewed) != 0) {
        text_copy(list->previewed, sizeof list->previewed, copy->sha256);
        recording_viewer_open(list->preview, copy->path, entry->recording.name);
    }
    if (list->preview->shown && !*list->preview->shown->problem.text)
        draw_lap(list->preview, below);
}

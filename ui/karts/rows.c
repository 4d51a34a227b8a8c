/* Which recordings the Karts list shows, and in what order. */
#include "ui/karts/list.h"

#include <strings.h>

const char *const kart_order_names[] = {"date", "driver", "track", "laps", "best lap", "top speed",
                                        "size", "status", "name",  "kart", NULL};

static int compare_numbers(double left, double right)
{
    return (left > right) - (left < right);
}

static double best_lap_key(const struct recording *recording)
{
    return recording_best_ms(recording) > 0 ? (double)recording_best_ms(recording) : INFINITY;
}

/* Each order starts with what is most wanted: the newest, the most, the fastest. */
static int compare_by(enum kart_order order, const struct recording *left,
                      const struct recording *right)
{
    switch (order) {
    case BY_DRIVER:
        return strcasecmp(recording_driver(left), recording_driver(right));
    case BY_KART:
        return strverscmp(recording_kart(left), recording_kart(right));
    case BY_TRACK:
        return strcasecmp(left->track, right->track);
    case BY_LAPS:
        return compare_numbers(right->laps, left->laps);
    case BY_BEST_LAP:
        return compare_numbers(best_lap_key(left), best_lap_key(right));
    case BY_TOP_SPEED:
        return compare_numbers(fmax(recording_top_speed_kmh(right), 0),
                               fmax(recording_top_speed_kmh(left), 0));
    case BY_SIZE:
        return compare_numbers(right->size, left->size);
    case BY_STATUS:
        return left->is_erased != right->is_erased ? left->is_erased - right->is_erased
                                                   : compare_numbers(left->state, right->state);
    case BY_NAME:
        return strverscmp(left->name, right->name);
    default:
        return strcmp(recording_time(right), recording_time(left));
    }
}

static int compare_rows(const void *left, const void *right, void *context)
{
    const struct kart_list *list = context;
    const struct recording *first = &(*(struct kart_entry *const *)left)->recording;
    const struct recording *second = &(*(struct kart_entry *const *)right)->recording;
    int order = compare_by(list->order, first, second);
    if (order == 0)
        order = compare_by(BY_DATE, first, second);
    if (order == 0)
        order = (first < second) - (first > second);
    return list->is_reversed ? -order : order;
}

static bool passes_filter(const struct kart_list *list, const struct recording *recording)
{
    char words[10 * RECORDING_TEXT_SIZE];
    return !*list->filter ||
           text_matches(text_format(words, sizeof words, "%s %s %s %s %s %s %s %s %s",
                                    recording->name, recording->start, recording_driver(recording),
                                    recording_kart(recording), recording->notes.fields[NOTE_REMARK],
                                    recording->track, recording->vehicle, recording->logger,
                                    recording_status(recording)),
                        list->filter);
}

static void find_cursor(struct kart_list *list)
{
    for (size_t i = 0; i < list->row_count && *list->selected.name; i++) {
        const struct recording *recording = &list->rows[i]->recording;
        if (recording_compare(recording, &list->selected) == 0 &&
            (!list->selected.id || recording->id == list->selected.id))
            list->table.cursor = i;
    }
    if (list->table.cursor >= list->row_count)
        list->table.cursor = 0;
}

void kart_list_arrange(struct kart_list *list)
{
    const struct kart_catalog *catalog = list->catalog;
    if (list->is_stale || strcmp(list->filter, list->arranged_filter) != 0) {
        list->table = (struct table){0};
        list->selected = (struct recording){0};
    } else if (list->arranged_version == catalog->version) {
        return;
    }
    list->is_stale = false;
    list->arranged_version = catalog->version;
    text_copy(list->arranged_filter, sizeof list->arranged_filter, list->filter);
    list->rows = xgrow(list->rows, &list->row_capacity, catalog->entries.count + 1,
                       sizeof(struct kart_entry *));
    list->row_count = list->marked_count = 0;
    for (size_t i = 0; i < catalog->entries.count; i++) {
        if (passes_filter(list, &catalog->entries.items[i].recording)) {
            list->rows[list->row_count++] = &catalog->entries.items[i];
            list->marked_count += catalog->entries.items[i].is_marked;
        }
    }
    qsort_r(list->rows, list->row_count, sizeof(struct kart_entry *), compare_rows, list);
    find_cursor(list);
}

struct kart_entry *kart_list_selected(const struct kart_list *list)
{
    return list->table.cursor < list->row_count ? list->rows[list->table.cursor] : NULL;
}

void kart_list_remember_cursor(struct kart_list *list)
{
    const struct kart_entry *entry = kart_list_selected(list);
    list->selected = entry ? entry->recording : (struct recording){0};
    list->selected.copy.path = NULL;
}

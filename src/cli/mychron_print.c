#include "src/cli/mychron_print.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mychron/decode.h"
#include "src/export/kart/rows.h"

static void print_padded(const char *text, int width)
{
    printf("%s%*s  ", text, text_width(text) < width ? width - text_width(text) : 0, "");
}

void print_recording(const struct recording *recording)
{
    struct recording_texts texts;
    recording_texts(&texts, recording, KART_METRIC);
    print_padded(recording->name, 10);
    print_padded(texts.date, 16);
    print_padded(recording_kart(recording), 8);
    print_padded(recording_driver(recording), 12);
    print_padded(recording->track, 12);
    printf("%4s  %8s  %5s  %8s  %s", texts.laps, texts.best, texts.top_speed, texts.size,
           recording_status(recording));
}

void print_logger_list(const struct kart_catalog *catalog, bool json)
{
    json_t *list = allocated(json_array());
    if (!json && catalog->entries.listed_count == 0)
        fputs(catalog->entries.skipped_count > 0 || catalog->shape == MYCHRON_LIST_BROKEN
                  ? "No row of the logger's list can be read.\n"
                  : "The logger holds no recordings.\n",
              stderr);
    else if (!json)
        printf("%-10s  %-16s  %-8s  %-12s  %-12s  %4s  %8s  %5s  %8s  %s\n", "Name", "Date", "Kart",
               "Driver", "Track", "Laps", "Best", "km/h", "Size", "Status");
    for (size_t i = 0; i < catalog->entries.listed_count; i++) {
        const struct kart_entry *entry = catalog->entries.listed[i];
        if (json) {
            json_push(list, recording_json(&entry->recording));
        } else {
            print_recording(&entry->recording);
            putchar('\n');
        }
    }
    if (json)
        json_write_line(stdout, json_incref(list));
    json_decref(list);
}

void print_found_loggers(const struct mychron_finder *finder, bool json)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < finder->count; i++) {
        const struct mychron_found *found = &finder->found[i];
        char title[MYCHRON_TITLE_SIZE];
        json_t *logger = allocated(json_object());
        json_put(logger, "address", json_text(found->address));
        json_put(logger, "link", json_text(found->link));
        json_put(logger, "name", json_text(found->answer.name));
        mychron_json_put_identity(logger, &found->answer.identity);
        json_put(logger, "in_use", json_boolean(found->answer.has_client));
        json_push(list, logger);
        if (!json)
            printf("%-15s  %s%s\n", found->link, mychron_title(title, &found->answer),
                   found->answer.has_client ? "  (perhaps in use)" : "");
    }
    if (json)
        json_write_line(stdout, json_incref(list));
    json_decref(list);
}

void print_fetches(const struct mychron_results *results, bool were_named, bool json)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < results->fetch_count; i++) {
        const struct mychron_fetch *fetch = &results->fetches[i];
        const struct recording *recording = &fetch->recording;
        const char *problem = *fetch->problem.text ? fetch->problem.text : NULL;
        if (fetch->was_there && !were_named && !problem)
            continue;
        json_t *entry = recording_json(recording);
        json_put(entry, "verified", json_boolean(!problem));
        json_put(entry, "sha256", json_text(problem ? NULL : recording->copy.sha256));
        json_put(entry, "error", json_text(problem));
        json_push(list, entry);
        if (!json && problem)
            printf("%-10s  FAILED      %s\n", recording->name, problem);
        else if (!json)
            printf("%-10s  %-10s  %s\n", recording->name,
                   fetch->was_there ? "was there" : recording_status(recording),
                   recording->copy.path);
    }
    if (json)
        json_write_line(stdout, json_incref(list));
    json_decref(list);
}

void print_logger_info(const struct mychron_info *info, bool json)
{
    struct buffer text = {0};
    if (json) {
        json_write_line(stdout, mychron_info_json(info));
        return;
    }
    mychron_describe_info(&text, info);
    fputs(buffer_text(&text), stdout);
    buffer_free(&text);
}

void print_live_values(const struct mychron_live *live, bool json)
{
    if (json) {
        json_t *snapshot = allocated(json_object());
        json_put(snapshot, "channels", mychron_live_json(live));
        json_write_line(stdout, snapshot);
        return;
    }
    const char *gap = "";
    for (size_t i = 0; i < live->count; i++) {
        const struct xrk_definition *channel = &live->channels[i];
        if (isnan(live->values[i]) || channel->role == XRK_ROLE_BOOKKEEPING)
            continue;
        printf("%s%s %.6g%s%s", gap, channel->name, live->values[i], *channel->unit ? " " : "",
               channel->unit);
        gap = " | ";
    }
    putchar('\n');
}

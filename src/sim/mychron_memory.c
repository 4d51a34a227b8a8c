#include "src/sim/mychron_memory.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/kart/laps.h"
#include "src/sim/kart_outing.h"
#include "src/store/recording_file.h"
#include "src/store/recording_paths.h"

#include <math.h>

enum {
    FIRST_NUMBER = 77,
    OUTING_GAP_S = 40 * 60
};

/* Commas in names are left to the style of the list. */
static void set_field(char out[static MYCHRON_FIELD_SIZE], const char *text)
{
    text_copy(out, MYCHRON_FIELD_SIZE, text);
    for (char *at = out; (at = strpbrk(at, ",\r\n"));)
        *at = ' ';
}

/* As a logger would sum it up. */
static void summarise(struct mychron_row *row, const struct xrk_recording *recording)
{
    struct kart_laps laps;
    kart_laps_init(&laps, recording, NULL);
    row->laps = (int)recording->lap_count;
    row->best_lap = laps.best ? laps.best->lap->number : 0;
    row->best_ms = laps.best ? laps.best->lap->duration_ms : 0;
    row->duration_ms = recording->duration_ms;
    row->top_speed_kmh = laps.top_speed_kmh;
    kart_laps_free(&laps);
    text_copy(row->start, sizeof row->start, recording->start);
    set_field(row->driver, recording->texts[XRK_DRIVER]);
    set_field(row->track, recording->texts[XRK_TRACK]);
    set_field(row->vehicle, recording->texts[XRK_VEHICLE]);
}

static struct mychron_file *add_file(struct mychron_memory *memory, const char *name,
                                     const uint8_t *bytes, size_t size)
{
    struct xrk_recording recording;
    memory->files =
        xgrow(memory->files, &memory->capacity, memory->count + 1, sizeof *memory->files);
    struct mychron_file *file = &memory->files[memory->count++];
    *file = (struct mychron_file){.row = {.size = (uint32_t)size, .top_speed_kmh = NAN}};
    set_field(file->row.name, name);
    if (recording_decode(&recording, name, bytes, size, NULL)) {
        summarise(&file->row, &recording);
        xrk_recording_free(&recording);
    }
    return file;
}

struct mychron_file *mychron_memory_add(struct mychron_memory *memory, const char *name,
                                        const uint8_t *bytes, size_t size)
{
    struct mychron_file *file = add_file(memory, name, bytes, size);
    buffer_append(&file->bytes, bytes, size);
    return file;
}

static bool add_path(struct mychron_memory *memory, const char *path, struct error *error)
{
    struct file_contents contents;
    char stand_in[MYCHRON_NAME_SIZE];
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    if (!file_read(path, XRK_SIZE_LIMIT, &contents, error))
        return false;
    if (!mychron_name_is_safe(name))
        name = text_format(stand_in, sizeof stand_in, "file_%04zu.%s", memory->count + 1,
                           contents.size > 0 && *contents.bytes == '<' ? "xrk" : "xrz");
    add_file(memory, name, contents.bytes, contents.size)->path = xstrdup(path);
    free(contents.bytes);
    return true;
}

bool mychron_memory_add_files(struct mychron_memory *memory, const char *path, struct error *error)
{
    struct recording_paths list = {0};
    bool ok = recording_paths_add(&list, path, error);
    for (size_t i = 0; ok && i < list.count; i++)
        ok = add_path(memory, list.paths[i], error);
    recording_paths_free(&list);
    return ok;
}

void mychron_memory_make_up(struct mychron_memory *memory, int count, uint64_t seed,
                            const struct mychron_answer *logger)
{
    const time_t now = wall_clock_us() / US_PER_S;
    for (int i = 0; i < count; i++) {
        const struct kart_outing outing = {.seed = seed + (uint64_t)i,
                                           .laps = 8 + 2 * (i % 3),
                                           .start = now - (time_t)(count - i) * OUTING_GAP_S,
                                           .driver = i % 2 ? "Driver 2" : "Driver 1",
                                           .track = "Club track",
                                           .device = logger->name,
                                           .serial = logger->identity.serial,
                                           .compressed = true};
        struct buffer bytes = {0};
        char name[MYCHRON_NAME_SIZE];
        kart_outing_write(&bytes, &outing);
        mychron_memory_add(memory, text_format(name, sizeof name, "a_%04d.xrz", FIRST_NUMBER + i),
                           bytes.bytes, bytes.size);
        buffer_free(&bytes);
    }
}

static struct mychron_file *find(const struct mychron_memory *memory, const char *name)
{
    for (size_t i = memory->count; i > 0; i--)
        if (strcmp(memory->files[i - 1].row.name, name) == 0)
            return &memory->files[i - 1];
    return NULL;
}

bool mychron_memory_read(const struct mychron_memory *memory, const char *name, struct buffer *out)
{
    const struct mychron_file *file = find(memory, name);
    struct file_contents contents = {0};
    if (!file || (file->path && !file_read(file->path, XRK_SIZE_LIMIT, &contents, NULL)))
        return false;
    if (file->path)
        buffer_append(out, contents.bytes, contents.size);
    else
        buffer_append(out, file->bytes.bytes, file->bytes.size);
    free(contents.bytes);
    return true;
}

static void free_file(struct mychron_file *file)
{
    free(file->path);
    buffer_free(&file->bytes);
}

bool mychron_memory_delete(struct mychron_memory *memory, const char *name)
{
    struct mychron_file *file = find(memory, name);
    if (!file)
        return false;
    free_file(file);
    memmove(file, file + 1, (size_t)(memory->files + --memory->count - file) * sizeof *file);
    return true;
}

static void list_row(struct buffer *out, const struct mychron_row *row, const char *logger_name,
                     const struct mychron_list_style *style)
{
    struct tm start = {.tm_year = 100, .tm_mday = 1};
    char when[TIME_TEXT_SIZE];
    char best[32] = ",";
    strptime(row->start, DATE_FOR_JSON, &start);
    strftime(when, sizeof when, "%d/%m/%Y,%H:%M:%S", &start);
    if (row->best_ms > 0)
        text_format(best, sizeof best, "%d,%d", row->best_lap, row->best_ms);
    /* Half a double cuts the figure short, so it is rounded first. */
    const double speed_kmh = isnan(row->top_speed_kmh) ? 0 : round(row->top_speed_kmh * 10) / 10;
    const char *suffix = style->has_commas ? ", Jr" : "";
    buffer_printf(out, "%s,%u,%s,%d,%s,%s%s,%s,%s,,,speed,closed,stop,%d,%s%s,0,0,%d,,,,,%s\r\n",
                  row->name, style->is_stale ? row->size / 2 : row->size, when, row->laps, best,
                  row->driver, suffix, row->track, row->vehicle, mychron_pack_speed(speed_kmh),
                  logger_name, suffix, row->duration_ms, style->is_old ? "" : ",,");
}

void mychron_memory_list(const struct mychron_memory *memory, const char *logger_name,
                         const struct mychron_list_style *style, struct buffer *out)
{
    buffer_printf(out,
                  "name,size,date,hour,nlap,nbest,best,pilota,track_name,veicolo,campionato,"
                  "venue_type,mode,trk_type,motivolap,maxvel,device,track_lat,track_lon,"
                  "test_dur,%s\r\n",
                  style->is_old ? "ptype,ptime,pdist,pmaxv,"
                                : "pname,ptype,ptime,pdist,pmaxv,valid,");
    for (size_t i = memory->count; i > 0; i--)
        list_row(out, &memory->files[i - 1].row, logger_name, style);
    if (style->is_old)
        buffer_append(out, "\0\0", 2);
}

void mychron_memory_free(struct mychron_memory *memory)
{
    for (size_t i = 0; i < memory->count; i++)
        free_file(&memory->files[i]);
    free(memory->files);
    *memory = (struct mychron_memory){0};
}

#include "src/store/tracks.h"

#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/json.h"
#include "src/base/text.h"
#include "src/kart/find_corners.h"
#include "src/store/sql.h"

#define NEAR_DEG 0.1

/* Takes over the list. For free(). */
static char *list_text(json_t *list)
{
    char *text = allocated(json_dumps(list, JSON_COMPACT | JSON_REAL_PRECISION(9)));
    json_decref(list);
    return text;
}

static bool write_track(struct store *store, const struct kart_track *track, struct error *error)
{
    json_t *places = allocated(json_array()), *corner_list = allocated(json_array());
    for (size_t i = 0; i < TRACK_POINT_COUNT; i++)
        json_push(places,
                  allocated(json_pack("[ff]", track->path[i].east_m, track->path[i].north_m)));
    for (const struct track_corner *corner = track->corners;
         corner < track->corners + track->corner_count; corner++)
        json_push(corner_list, allocated(json_pack("[ffo]", corner->start_m, corner->apex_m,
                                                   json_text(corner->name))));
    char *path = list_text(places), *corners = list_text(corner_list);
    const bool ok =
        store_run(store, "REPLACE INTO track VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INT(track->id), SQL_REAL(track->origin.latitude_deg),
                             SQL_REAL(track->origin.longitude_deg), SQL_REAL(track->length_m),
                             SQL_INT(track->line_is_moved), SQL_TEXT(path), SQL_TEXT(corners)),
                  error);
    free(path);
    free(corners);
    return ok;
}

bool track_update(struct store *store, const struct kart_track *track, struct error *error)
{
    return track->id != 0 ? write_track(store, track, error)
                          : fail_with(error, "this track could not be stored");
}

bool track_forget(struct store *store, int64_t id, struct error *error)
{
    return store_run(store, "DELETE FROM track WHERE id = ?", SQL_VALUES(SQL_INT(id)), error);
}

static bool read_corners(struct kart_track *track, const json_t *list)
{
    track->corner_count = json_array_size(list);
    bool ok = track->corner_count > 0 && track->corner_count <= TRACK_CORNER_LIMIT;
    for (size_t i = 0; ok && i < track->corner_count; i++) {
        struct track_corner *corner = &track->corners[i];
        const char *name = "";
        ok = json_unpack(json_array_get(list, i), "[FFs]", &corner->start_m, &corner->apex_m,
                         &name) == 0 &&
             (i == 0 ? corner->start_m == 0 : corner->start_m > corner[-1].start_m) &&
             corner->start_m < track->length_m;
        text_clean(corner->name, sizeof corner->name, name, strlen(name));
    }
    return ok;
}

static bool read_track(struct kart_track *track, sqlite3_stmt *columns)
{
    json_t *path = json_loads(column_text(columns, 5), 0, NULL),
           *corners = json_loads(column_text(columns, 6), 0, NULL);
    *track = (struct kart_track){
        .id = sqlite3_column_int64(columns, 0),
        .origin = {sqlite3_column_double(columns, 1), sqlite3_column_double(columns, 2)},
        .length_m = sqlite3_column_double(columns, 3),
        .line_is_moved = sqlite3_column_int(columns, 4)};
    bool ok = read_corners(track, corners);
    for (size_t i = 0; ok && i < TRACK_POINT_COUNT; i++)
        ok = json_unpack(json_array_get(path, i), "[FF]", &track->path[i].east_m,
                         &track->path[i].north_m) == 0;
    json_decref(path);
    json_decref(corners);
    return ok;
}

struct search {
    const struct kart_run *run;
    struct kart_track track;
    bool is_found;
};

static void try_track(void *context, sqlite3_stmt *columns)
{
    struct search *search = context;
    if (!search->is_found)
        search->is_found =
            read_track(&search->track, columns) && kart_run_is_on(search->run, &search->track);
}

void tracks_assign(struct store *store, struct kart_run *run)
{
    const struct xrk_channel *latitude = kart_signal(&run->laps.signals, SIGNAL_LATITUDE);
    if (!latitude)
        return;
    struct search *search = xcalloc(1, sizeof *search);
    search->run = run;
    /* Where the store fails, the run still has corners of its own. */
    const bool has_looked =
        store &&
        store_select(
            store, "SELECT * FROM track WHERE abs(latitude_deg - ?) < ? ORDER BY id",
            SQL_VALUES(SQL_REAL(xrk_value(latitude, latitude->count / 2)), SQL_REAL(NEAR_DEG)),
            try_track, search, NULL);
    if (!search->is_found && track_learn(&search->track, &run->laps)) {
        search->is_found = true;
        if (has_looked && write_track(store, &search->track, NULL))
            search->track.id = store_inserted_id(store);
    }
    if (search->is_found)
        kart_run_take_track(run, &search->track);
    free(search);
}

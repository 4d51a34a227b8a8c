#include "src/store/shot_import.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/buffer.h"
#include "src/base/text.h"
#include "src/store/copy.h"
#include "src/store/shots.h"
#include "src/store/sql.h"

enum {
    DIGEST_BYTES = 12,
    KEY_SIZE = 2 * DIGEST_BYTES + 24
};

/* Two rows of a file may be alike in every cell, and are still two shots. */
struct identity {
    char digest[2 * DIGEST_BYTES + 1];
    size_t row;
    size_t twins_before;
};

static void take_digest(struct identity *identity, const struct golf_shot *shot)
{
    char club[CLUB_TEXT_SIZE];
    struct buffer text = {0};
    buffer_printf(&text, "%s\n%s\n%" PRId64, shot->player, golf_club_code(club, &shot->club),
                  shot->wall_us ? civil_seconds(shot->wall_us) : 0);
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        if (isfinite(shot->figures[figure]))
            buffer_printf(&text, "\n%s %ld", figure_info(figure)->json_key,
                          lround(shot->figures[figure] * 1000));

    char sha256[SHA256_TEXT_SIZE];
    sha256_of(sha256, text.bytes, text.size);
    text_copy(identity->digest, sizeof identity->digest, sha256);
    buffer_free(&text);
}

static int by_row(const void *a, const void *b)
{
    const struct identity *first = a, *second = b;
    return (first->row > second->row) - (first->row < second->row);
}

static int by_digest(const void *a, const void *b)
{
    const int order =
        strcmp(((const struct identity *)a)->digest, ((const struct identity *)b)->digest);
    return order != 0 ? order : by_row(a, b);
}

/* One for each shot; for free(). */
static struct identity *identify(const struct golf_shots *shots)
{
    struct identity *identities = xcalloc(shots->count + 1, sizeof *identities);
    for (size_t i = 0; i < shots->count; i++) {
        identities[i].row = i;
        take_digest(&identities[i], &shots->items[i]);
    }
    qsort(identities, shots->count, sizeof *identities, by_digest);
    for (size_t i = 1; i < shots->count; i++)
        if (strcmp(identities[i].digest, identities[i - 1].digest) == 0)
            identities[i].twins_before = identities[i - 1].twins_before + 1;
    qsort(identities, shots->count, sizeof *identities, by_row);
    return identities;
}

/* To within the rounding of an export, in either units. */
static bool is_same_shot(const struct golf_shot *a, const struct golf_shot *b)
{
    static const enum golf_figure telling[] = {FIGURE_CARRY, FIGURE_BALL_SPEED, FIGURE_LAUNCH,
                                               FIGURE_DIRECTION};
    for (size_t i = 0; i < COUNT_OF(telling); i++)
        if (fabs(a->figures[telling[i]] - b->figures[telling[i]]) > 0.1)
            return false;
    return b->reading == READING_MEASURED && strcmp(a->player, b->player) == 0 &&
           golf_same_club(&a->club, &b->club);
}

/* Pitwall's own export of a shot, or the same session in other units, has another digest. */
static bool count_likenesses(struct store *store, const struct golf_shot *shot, int64_t last_id,
                             size_t *count, struct error *error)
{
    struct golf_shots stored = {0};
    const bool ok = shots_load_second(store, shot->wall_us, last_id, &stored, error);
    for (size_t i = 0; i < stored.count; i++)
        *count += is_same_shot(shot, &stored.items[i]);
    golf_shots_free(&stored);
    return ok;
}

struct importing {
    struct store *store;
    const struct import_defaults *defaults;
    int64_t last_id; /* before the import */
    size_t added;
};

static bool import_shot(struct importing *importing, struct golf_shot shot,
                        const struct identity *identity, struct error *error)
{
    const struct import_defaults *defaults = importing->defaults;
    char key[KEY_SIZE];
    int64_t known = 0;
    size_t likenesses = 0;
    text_format(key, sizeof key, "%s-%zu", identity->digest, identity->twins_before);
    if (!*shot.player || defaults->overrides_player)
        text_copy(shot.player, sizeof shot.player, defaults->player);
    shot.hand = defaults->hand;
    if (!store_integer(importing->store, "SELECT id FROM shot WHERE import_key = ?",
                       SQL_VALUES(SQL_TEXT(key)), &known, error) ||
        (!known && shot.wall_us != 0 &&
         !count_likenesses(importing->store, &shot, importing->last_id, &likenesses, error)))
        return false;
    if (known || likenesses > identity->twins_before)
        return true;
    shot.wall_us = shot.wall_us != 0 ? shot.wall_us : defaults->wall_us;
    importing->added++;
    return shots_add(importing->store, &shot, NULL, 0, key, error);
}

bool shots_import(struct store *store, const struct golf_shots *shots,
                  const struct import_defaults *defaults, size_t *added, struct error *error)
{
    struct identity *identities = identify(shots);
    struct importing importing = {.store = store, .defaults = defaults};
    bool ok = store_begin(store, error) &&
              store_integer(store, "SELECT max(id) FROM shot", NULL, &importing.last_id, error);
    for (size_t i = 0; ok && i < shots->count; i++)
        ok = import_shot(&importing, shots->items[i], &identities[i], error);
    free(identities);
    ok = store_end(store, ok, error);
    *added = ok ? importing.added : 0;
    return ok;
}

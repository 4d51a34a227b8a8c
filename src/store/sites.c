#include "src/store/sites.h"

#include <ctype.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/text.h"
#include "src/store/sql.h"

#define OPEN_END INT64_MAX
/* In the order of enum limit_field. */
#define LIMIT_COLUMNS                                                                            \
    "standard, structure, site_limit, site_curve, vibration, floor, blast_distance, air_limit, " \
    "warning_level"

static void take_site(void *context, sqlite3_stmt *columns)
{
    struct sites *sites = context;
    sites->items = xgrow(sites->items, &sites->capacity, sites->count + 1, sizeof *sites->items);
    struct site *site = &sites->items[sites->count++];
    *site = (struct site){.id = sqlite3_column_int64(columns, 0)};
    column_copy(site->name, sizeof site->name, columns, 1);
    for (int field = 0; field < LIMIT_FIELDS; field++)
        column_copy(site->texts.values[field], LIMIT_TEXT_SIZE, columns, 2 + field);
}

static void take_deployment(void *context, sqlite3_stmt *columns)
{
    struct sites *sites = context;
    const int64_t before_s = sqlite3_column_int64(columns, 3);
    struct deployment deployment = {
        .period = {sqlite3_column_int64(columns, 2), before_s == OPEN_END ? 0 : before_s}};
    column_copy(deployment.serial, sizeof deployment.serial, columns, 1);
    while (deployment.site < sites->count &&
           sites->items[deployment.site].id != sqlite3_column_int64(columns, 0))
        deployment.site++;
    if (deployment.site == sites->count)
        return;
    sites->deployments = xgrow(sites->deployments, &sites->deployment_capacity,
                               sites->deployment_count + 1, sizeof deployment);
    sites->deployments[sites->deployment_count++] = deployment;
}

bool sites_load(struct store *store, const struct blast_choices *choices, struct sites *sites,
                struct error *error)
{
    struct sites read = {0};
    if (!store_select(store, "SELECT id, name, " LIMIT_COLUMNS " FROM site ORDER BY name", NULL,
                      take_site, &read, error) ||
        !store_select(
            store, "SELECT site, serial, from_s, before_s FROM deployment ORDER BY from_s, serial",
            NULL, take_deployment, &read, error)) {
        sites_free(&read);
        return false;
    }
    for (size_t i = 0; i < read.count; i++) {
        struct site *site = &read.items[i];
        struct limit_texts texts = site->texts;
        limit_texts_override(&texts, &choices->texts, choices->flagged);
        limit_texts_parse(&site->limits, &texts, NULL);
        text_copy(site->limits.site, sizeof site->limits.site, site->name);
    }
    sites_free(sites);
    *sites = read;
    return true;
}

bool site_save(struct store *store, int64_t id, const char *name, const struct limit_texts *texts,
               struct error *error)
{
    char clean[2 * SITE_NAME_SIZE];
    struct blast_limits limits;
    int64_t namesake = 0;
    name = text_trim(text_clean(clean, sizeof clean, name, strlen(name)));
    if (!*name || strlen(name) >= SITE_NAME_SIZE)
        return fail_with(error, "a site needs a name of up to %d bytes", SITE_NAME_SIZE - 1);
    if (!limit_texts_parse(&limits, texts, error) ||
        !store_integer(store, "SELECT id FROM site WHERE name = ?", SQL_VALUES(SQL_TEXT(name)),
                       &namesake, error))
        return false;
    if (namesake != 0 && namesake != id)
        return fail_with(error, "there is a site called %s already", name);
    struct sql_value values[2 + LIMIT_FIELDS] = {SQL_INT(id), SQL_TEXT(name)};
    for (size_t field = 0; field < LIMIT_FIELDS; field++)
        values[2 + field] = (struct sql_value)SQL_TEXT(texts->values[field]);
    return store_run(store,
                     "REPLACE INTO site (id, name, " LIMIT_COLUMNS
                     ") VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                     values, error);
}

bool site_remove(struct store *store, int64_t id, struct error *error)
{
    const struct sql_value *values = SQL_VALUES(SQL_INT(id));
    return store_end(store,
                     store_begin(store, error) &&
                         store_run(store, "DELETE FROM deployment WHERE site = ?", values, error) &&
                         store_run(store, "DELETE FROM site WHERE id = ?", values, error),
                     error);
}

static bool read_serial(char serial[static BLAST_SERIAL_SIZE], const char *typed,
                        struct error *error)
{
    char copy[BLAST_NOTE_SIZE];
    const char *text = text_trim(text_copy(copy, sizeof copy, typed));
    bool is_sound = *text && strlen(text) + strlen("BE") < BLAST_SERIAL_SIZE;
    text_format(serial, BLAST_SERIAL_SIZE, "%s%s", text[strspn(text, "0123456789")] ? "" : "BE",
                text);
    for (char *at = serial; *at; at++) {
        *at = (char)toupper((unsigned char)*at);
        is_sound &= isalnum((unsigned char)*at) || *at == '-';
    }
    return is_sound || fail_with(error, "\"%s\" is not a serial number such as BE11529", typed);
}

bool site_deploy(struct store *store, int64_t id, const char *serial, const char *since,
                 const char *until, struct error *error)
{
    char unit[BLAST_SERIAL_SIZE];
    struct period period;
    if (!read_serial(unit, serial, error) || !period_parse(&period, since, until, error))
        return false;
    if (period.from_s == 0)
        return fail_with(error, "say since when, such as 2026-04-03 or \"2026-04-03 14:00\"");
    const struct sql_value *values =
        SQL_VALUES(SQL_TEXT(unit), SQL_INT(period.from_s),
                   SQL_INT(period.before_s ? period.before_s : OPEN_END), SQL_INT(id));
    /* Of an earlier deployment, what lies after the period stays, and what lies before it. */
    const bool ok =
        store_begin(store, error) &&
        store_run(store,
                  "INSERT INTO deployment SELECT site, serial, ?3, before_s FROM deployment WHERE "
                  "serial = ?1 AND from_s < ?3 AND before_s > ?3",
                  values, error) &&
        store_run(store,
                  "DELETE FROM deployment WHERE serial = ?1 AND from_s >= ?2 AND from_s < ?3",
                  values, error) &&
        store_run(store,
                  "UPDATE deployment SET before_s = ?2 WHERE serial = ?1 AND from_s < ?2 AND "
                  "before_s > ?2",
                  values, error) &&
        store_run(store, "INSERT INTO deployment SELECT ?4, ?1, ?2, ?3 WHERE ?4 <> 0", values,
                  error);
    return store_end(store, ok, error);
}

#include "tests/faults/store_checks.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/store/copy.h"
#include "src/store/store.h"

#include <glob.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    GLANCE_MS = 5
};

struct search {
    const struct faulty_device *faulty;
    struct store *store;
    size_t copies_of[FAULTY_RECORDS];
    struct findings findings;
};

static void expect_ok(void *context, sqlite3_stmt *columns)
{
    (void)context;
    assert_string_equal(column_text(columns, 0), "ok");
}

static struct store *open_sound_store(const char *data)
{
    struct error error;
    struct store *store = store_open(data, &error);
    if (!store || !store_select(store, "PRAGMA integrity_check", NULL, expect_ok, NULL, &error))
        fail_msg("%s", error.text);
    return store;
}

static size_t count_rows(struct store *store, const char *sql)
{
    int64_t figure;
    assert_true(store_integer(store, sql, NULL, &figure, NULL));
    return (size_t)figure;
}

sqlite3 *take_write_lock(void)
{
    char path[PATH_SIZE];
    sqlite3 *db;
    assert_int_equal(sqlite3_open(scratch_path(path, "pitwall.db"), &db), SQLITE_OK);
    sqlite3_busy_timeout(db, TIMEOUT_S * 1000);
    assert_int_equal(sqlite3_exec(db, "BEGIN IMMEDIATE", NULL, NULL, NULL), SQLITE_OK);
    return db;
}

int64_t stored_figure(const char *data, const char *sql)
{
    struct store *store = open_sound_store(data);
    const size_t figure = count_rows(store, sql);
    store_close(store);
    return (int64_t)figure;
}

static size_t record_in(const struct faulty_device *faulty, const char *path)
{
    struct file_contents file;
    assert_true(file_read(path, SIZE_MAX, &file, NULL));
    for (size_t i = 0; i < FAULTY_RECORDS; i++) {
        const struct buffer *record = &faulty->records[i];
        if (file.size >= record->size &&
            memcmp(file.bytes + file.size - record->size, record->bytes, record->size) == 0) {
            free(file.bytes);
            return i;
        }
    }
    fail_msg("%s is not a whole record", path);
    return 0;
}

static void check_files(struct search *search, const char *data)
{
    char pattern[2 * PATH_SIZE];
    glob_t found = {0};
    text_format(pattern, sizeof pattern, "%s/{recordings,events,minimate/*}/{,.p}*", data);
    glob(pattern, GLOB_BRACE, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        if (strrchr(found.gl_pathv[i], '/')[1] == '.') {
            search->findings.drafts++;
        } else {
            search->copies_of[record_in(search->faulty, found.gl_pathv[i])]++;
            search->findings.copies++;
        }
    }
    globfree(&found);
}

static void check_row(void *context, sqlite3_stmt *columns)
{
    struct search *search = context;
    struct copy copy = {.path = store_path(search->store, column_text(columns, 0)),
                        .size = (uint64_t)sqlite3_column_int64(columns, 1)};
    column_copy(copy.sha256, sizeof copy.sha256, columns, 2);
    assert_true(copy_check(&copy, NULL));
    search->findings.rows++;
    free(copy.path);
}

static struct search search_folder(const struct faulty_device *faulty, const char *data)
{
    struct search search = {.faulty = faulty, .store = open_sound_store(data)};
    struct findings *findings = &search.findings;
    check_files(&search, data);
    assert_true(store_select(search.store,
                             "SELECT file, size, sha256 FROM recording UNION ALL"
                             " SELECT file, file_size, file_sha256 FROM blast_event",
                             NULL, check_row, &search, NULL));
    findings->rows += count_rows(search.store, "SELECT count(*) FROM blast_interval");
    findings->erasures = count_rows(search.store, "SELECT count(*) FROM erasure");
    findings->unconfirmed =
        count_rows(search.store, "SELECT count(*) FROM erasure WHERE outcome IN (0, 3)");
    store_close(search.store);
    return search;
}

struct findings check_store(const struct faulty_device *faulty, const char *data)
{
    const struct search search = search_folder(faulty, data);
    const size_t gone = FAULTY_RECORDS - faulty_count_held(faulty);
    for (size_t i = 0; i < FAULTY_RECORDS; i++)
        assert_true(faulty->gauges->holds[i] || search.copies_of[i] > 0);
    assert_in_range(search.findings.rows, gone, search.findings.copies);
    assert_true(search.findings.erasures >= gone);
    return search.findings;
}

void assert_all_copied(const struct faulty_device *faulty, const char *data)
{
    const struct search search = search_folder(faulty, data);
    for (size_t i = 0; i < FAULTY_RECORDS; i++)
        assert_int_equal(search.copies_of[i], 1);
    assert_int_equal(search.findings.rows, FAULTY_RECORDS);
    assert_int_equal(search.findings.drafts, 0);
}

char *downloaded_folder(char out[static PATH_SIZE], enum faulty_kind kind, const char *name)
{
    struct faulty_device faulty = faulty_open((struct fault_plan){.kind = kind});
    assert_ended(faulty_command(&faulty, "download", scratch_path(out, name)), 0, NULL);
    assert_all_copied(&faulty, out);
    faulty_close(&faulty);
    return out;
}

void run_shell(const char *line, const char *first, const char *second)
{
    assert_succeeds((const char *const[]){"/bin/sh", "-c", line, "sh", first, second, NULL}, NULL);
}

void assert_ended(struct outcome outcome, int status, const char *message)
{
    if (message)
        assert_contains(buffer_text(&outcome.err), message);
    if (outcome.status != status)
        fail_msg("status %d, not %d: %s", outcome.status, status, buffer_text(&outcome.err));
    outcome_free(&outcome);
}

struct buffer await_output(const char *part)
{
    char path[PATH_SIZE];
    const int64_t deadline_us = monotonic_us() + TIMEOUT_S * US_PER_S;
    for (struct buffer text = {0};; buffer_free(&text)) {
        file_read_text(scratch_path(path, "stdout"), SIZE_MAX, &text, NULL);
        file_read_text(scratch_path(path, "stderr"), SIZE_MAX, &text, NULL);
        const char *found = strstr(buffer_text(&text), part);
        if (found && strchr(found, '\n'))
            return text;
        if (monotonic_us() > deadline_us)
            fail_msg("\"%s\" never came in:\n%s", part, buffer_text(&text));
        poll(NULL, 0, GLANCE_MS);
    }
}

struct server start_listener(const char *const *arguments, const char *announcement)
{
    char path[PATH_SIZE];
    unlink(scratch_path(path, "stdout"));
    unlink(scratch_path(path, "stderr"));
    struct server server = {.pid = program_begin(arguments)};
    struct buffer text = await_output(announcement);
    const char *address = strstr(buffer_text(&text), announcement) + strlen(announcement);
    text_format(server.link, sizeof server.link, "%.*s", (int)strcspn(address, "\n"), address);
    buffer_free(&text);
    return server;
}

size_t count_occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

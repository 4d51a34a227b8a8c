/* A store of each released version, made from SQL kept here, opens whole. */
#include "src/base/text.h"
#include "src/store/schema.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#include <libgen.h>
#include <sqlite3.h>

struct reading {
    const char *kind, *which, *format;
    const char *expected;
};

#define THE_SHOT                                              \
    {                                                         \
        "shots", "2026-12-18", "json", "\"carry_m\": 123.736" \
    }

static const struct reading version_1[] = {
    {"races", "1", "csv",
     "1,7,Red Five,,,1,11.250,10.250,,7,,0,,\n2,8,,,,1,13.000,11.000,,8,,0,1.750,\n"},
    {"races", "2", "csv",
     "1,7,Zoë,,,1,11.250,10.250,,7,,0,,\n2,8,Blue,,,1,13.000,11.000,,8,,0,0.750,\n"},
    {"races", "2", "laps", ",0.250,11.500,refused: under the minimum lap\n"},
    THE_SHOT,
    {0},
};

static const struct reading version_2[] = {
    {"races", "2", "csv",
     "1,5,Red,GT,1,2,14.674,5.770,,1001,'+1.5 s,0,,\n2,9,Zoë,GT,2,2,16.824,6.100,"},
    {"races", "2", "json", "\"track\": \"Club\""},
    {"race-events", "1", "csv", "1,5,Red,GT,1,,10,,5.770,10\n2,9,Zoë,GT,2,,6,,6.100,6\n"},
    THE_SHOT,
    {"recordings", "1", "laps", "\n2,full,1.500,11.000,5.500,5.500,"},
    {"events", "1", "json", "\"ppv_mm_s\": 5.334"},
    {"units", "BE18003", "csv", "BE18003"},
    {"calls", "BE18003", "csv", ",1,0,9088,no,no,yes,"},
    {"erasures", "35000001", "csv",
     ",a_0001.xrz,erased,recordings/2026-06-21_1000_a_0001.xrz,d06c"},
    {0},
};

static const struct reading version_3[] = {
    {"races", "2", "json", "\"track\": \"Club\""},
    THE_SHOT,
    {"recordings", "1", "laps", "\n2,full,1.500,11.000,5.500,5.500,"},
    {"events", "1", "json", "\"ppv_mm_s\": 5.334"},
    {"calls", "BE18003", "csv", ",1,0,9088,no,no,yes,"},
    {"erasures", "35000001", "csv", ",a_0002.xrz,unconfirmed,,,the logger refuses it\n"},
    {0},
};

static const struct reading version_4[] = {
    {"races", "2", "json", "\"track\": \"Club\""},
    {"seasons", "1", "csv", "1,5,Red,GT,10,"},
    {"shots", "2026-06-20", "csv-metric", "1,Red,2026-06-20; 10-00-00,60.5,"},
    THE_SHOT,
    {"recordings", "1", "laps", "\n2,full,1.500,11.000,5.500,5.500,"},
    {"events", "1", "json", "\"ppv_mm_s\": 5.334"},
    {0},
};

/* A new version does not compile until it has a sample too. */
static const struct {
    const struct reading *readings;
    const char *roster;
} samples[] = {
    {version_1, "Blue,,,8,3\nZoë,,,7,\n"},
    {version_2, "Red,5,GT,1001 / 77,\nZoë,9,GT,1002,\n"},
    {version_3, "Red,5,GT,1001 / 77,\nZoë,9,GT,1002,\n"},
    {version_4, "Red,5,GT + Buggy,1001 / 77,,Works\nZoë,9,GT,1002,,\n"},
};
_Static_assert(COUNT_OF(samples) == SCHEMA_VERSION, "each version has a sample");

static void write_files(sqlite3 *db)
{
    sqlite3_stmt *files;
    assert_int_equal(sqlite3_prepare_v2(db, "SELECT * FROM sample_file", -1, &files, NULL),
                     SQLITE_OK);
    while (sqlite3_step(files) == SQLITE_ROW) {
        const char *name = (const char *)sqlite3_column_text(files, 0);
        const void *bytes = sqlite3_column_blob(files, 1);
        char path[PATH_SIZE];
        assert_true(folder_make(dirname(scratch_path(path, name)), NULL));
        scratch_write(path, name, bytes, (size_t)sqlite3_column_bytes(files, 1));
    }
    sqlite3_finalize(files);
}

/* `more_sql` is run on it as that version left it. */
static void make_store_from(const char *name, const char *more_sql)
{
    char path[PATH_SIZE];
    struct buffer sql = {0};
    sqlite3 *db;
    assert_true(file_read_text(source_path(path, name), SIZE_MAX, &sql, NULL));
    buffer_printf(&sql, "%s", more_sql);
    assert_int_equal(sqlite3_open(scratch_path(path, "pitwall.db"), &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, buffer_text(&sql), NULL, NULL, NULL), SQLITE_OK);
    write_files(db);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    buffer_free(&sql);
}

static void make_store(int version, const char *more_sql)
{
    char name[32];
    make_store_from(text_format(name, sizeof name, "tests/store/version%d.sql", version), more_sql);
}

static void every_version_opens_whole(void **state)
{
    (void)state;
    for (int version = 1; version <= SCHEMA_VERSION; version++) {
        void *data;
        assert_int_equal(scratch_setup(&data), 0);
        make_store(version, "");
        for (const struct reading *read = samples[version - 1].readings; read->kind; read++)
            assert_prints(ARGUMENTS("export", read->kind, read->which, "--format", read->format,
                                    "--data", data),
                          read->expected);
        assert_prints(ARGUMENTS("roster", "--format", "csv", "--data", data),
                      samples[version - 1].roster);
        assert_prints(ARGUMENTS("history", "--data", data), "races  2  ");
        assert_int_equal(scratch_teardown(&data), 0);
    }
}

static void an_erase_that_version_2_left_unconfirmed_is_settled(void **state)
{
    (void)state;
    make_store(2,
               "INSERT INTO erasure VALUES"
               " (2, 5, 'mychron', '35000001', 'a_0002.xrz', '', '', 0),"
               " (3, 5, 'mychron', '35000001', 'a_0077.xrz', '', '', 0),"
               " (4, 6, 'mychron', '35000002', 'a_0003.xrz', '', '', 0),"
               " (5, 7, 'minimate', 'BE18003', 'event 01110000 (2026-01-02 03:04:05)', '', '', 0)");
    struct server sim = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "1"));
    assert_prints(ARGUMENTS("mychron", sim.link, "list", "--data", *state, QUICK_CLIENT), "a_0077");
    server_stop(&sim);
    sim = server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--blasts", "0"));
    assert_succeeds(ARGUMENTS("minimate", sim.link, "list", "--data", *state), NULL);
    server_stop(&sim);
    static const char *const entries[] = {"a_0002.xrz,erased", "a_0077.xrz,kept",
                                          "a_0003.xrz,unconfirmed", "03:04:05),erased"};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        assert_prints(ARGUMENTS("export", "erasures", "--data", *state), entries[i]);
}

static void an_empty_store_says_so(void **state)
{
    (void)state;
    assert_succeeds(ARGUMENTS("history"), "nothing is stored");
}

/* What version 3 printed for it. */
static void an_event_of_version_3_opens_unchanged(void **state)
{
    make_store_from("tests/store/version3_event.sql", "CREATE TABLE sample_file (name, bytes)");
    assert_prints(ARGUMENTS("export", "race-events", "--data", *state),
                  "position,number,driver,class,class_position,final,points,qualifying_s,best_s,"
                  "round_1,round_2\n"
                  "1,,Ada,GT,1,A1,10,0.331,0.301,6,10\n"
                  "2,,Cy,F1,1,A2,10,0.392,0.301,10,6\n"
                  "3,,Dee,F1,2,A3,10,0.300,0.331,10,6\n"
                  "4,,Bo,GT,2,B2,10,0.331,0.361,6,10\n");
    assert_prints(ARGUMENTS("history", "race-events", "1", "--data", *state),
                  "Pos  Driver  Class  In class  Final  Points  Qualifying   Best   R1   R2\n"
                  "  1  Ada     GT            1  A1         10       0.331  0.301  (6)   10\n"
                  "  2  Cy      F1            1  A2         10       0.392  0.301   10  (6)\n"
                  "  3  Dee     F1            2  A3         10       0.300  0.331   10  (6)\n"
                  "  4  Bo      GT            2  B2         10       0.331  0.361  (6)   10\n");
    assert_prints(ARGUMENTS("export", "race-events", "--json", "--data", *state),
                  "\"over\": true, \"provisional\": false");
}

static void assert_version(const char *folder, int version)
{
    enum {
        USER_VERSION_LOW_BYTE = 63
    };
    char path[PATH_SIZE];
    struct file_contents file;
    assert_true(
        file_read(text_format(path, sizeof path, "%s/pitwall.db", folder), SIZE_MAX, &file, NULL));
    assert_int_equal(file.bytes[USER_VERSION_LOW_BYTE], version);
    free(file.bytes);
}

static void a_backup_of_any_version_upgrades_neither_store(void **state)
{
    (void)state;
    for (int version = 1; version <= SCHEMA_VERSION; version++) {
        void *data;
        char *copy = folder_make_temporary(NULL);
        assert_int_equal(scratch_setup(&data), 0);
        make_store(version, "");
        assert_prints(ARGUMENTS("backup", copy, "--data", data), "Copied and verified");
        assert_version(data, version);
        assert_version(copy, version);
        assert_prints(ARGUMENTS("history", "--data", copy), "races  2  ");
        assert_int_equal(scratch_teardown(&data), 0);
        assert_true(folder_remove(copy));
        free(copy);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_version_opens_whole),
        scratch_test(an_erase_that_version_2_left_unconfirmed_is_settled),
        scratch_test(an_empty_store_says_so),
        scratch_test(an_event_of_version_3_opens_unchanged),
        cmocka_unit_test(a_backup_of_any_version_upgrades_neither_store),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

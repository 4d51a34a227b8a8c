/* One store is filled with hostile names from every source, and then read in every way. */
#include "src/base/text.h"
#include "tests/faults/store_checks.h"
#include "tests/support/blast_events.h"
#include "tests/support/cable.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/screen.h"

#include <csv.h>
#include <zlib.h>

/* The same for the name of a file, which can hold no slash. */
#define HOSTILE_FILE "=cmd()\033[2J\xC2\x9B<script>\n..x"

enum form {
    TEXT,
    JSON,
    CSV,
    MARKUP
};

struct world {
    void *scratch;
    struct faulty_device logger, unit, radar;
    char recording[PATH_SIZE], ascii[PATH_SIZE], roster[PATH_SIZE], passings[PATH_SIZE];
};

static void assert_printable(const char *text)
{
    for (const char *at = text; *at;) {
        const uint32_t character = text_next(&at, NULL);
        if ((character < ' ' && !strchr("\n\r\t", (int)character)) ||
            (character >= 0x7F && character < 0xA0))
            fail_msg("character %#x in:\n%s", character, text);
    }
}

static void check_cell(void *cell, size_t size, void *context)
{
    (void)context;
    if (size > 0 && *(const char *)cell == '=')
        fail_msg("a formula: %.*s", (int)size, (const char *)cell);
}

static void check_form(const struct buffer *out, enum form form)
{
    const char *text = buffer_text(out);
    if (form == CSV) {
        struct csv_parser parser;
        assert_int_equal(csv_init(&parser, CSV_STRICT), 0);
        assert_int_equal(csv_parse(&parser, text, out->size, check_cell, NULL, NULL), out->size);
        csv_free(&parser);
    } else if (form == JSON) {
        json_t *value = json_loads(text, JSON_DISABLE_EOF_CHECK, NULL);
        assert_non_null(value);
        assert_null(strcasestr(text, "\\u001b"));
        json_decref(value);
    } else if (form == MARKUP) {
        assert_null(strstr(text, "<script"));
    }
}

/* The name must get through, or the check would prove nothing. */
static void assert_harmless(const char *const *arguments, enum form form, int status)
{
    struct outcome outcome = run_program(arguments);
    const char *out = buffer_text(&outcome.out), *err = buffer_text(&outcome.err);
    assert_printable(out);
    assert_printable(err);
    check_form(&outcome.out, form);
    if (!strstr(out, "cmd") && !strstr(err, "cmd"))
        fail_msg("no name in the output of %s %s:\n%s%s", arguments[1], arguments[2], out, err);
    assert_ended(outcome, status, NULL);
}

static void write_files(struct world *world)
{
    static const char config[] = "[range]\nplayer = " HOSTILE "\n[race]\ntrack = " HOSTILE "\n";
    static const char roster[] = "Name,Number,Class,Transponder\n" HOSTILE ",=1," HOSTILE ",7\n";
    char path[PATH_SIZE], line[PATH_SIZE];
    struct buffer text = {0};
    assert_true(folder_make(scratch_path(path, ".config/pitwall"), NULL));
    scratch_write(path, ".config/pitwall/config", config, strlen(config));
    scratch_write(world->roster, HOSTILE_FILE ".csv", roster, strlen(roster));
    scratch_write(world->recording, HOSTILE_FILE ".xrz", world->logger.records[0].bytes,
                  world->logger.records[0].size);

    buffer_printf(&text, "%s", passing_line(line, 1, "7", "1.00"));
    buffer_printf(&text, "%s", passing_line(line, 2, "7", "11.00"));
    text_format(world->passings, PATH_SIZE, "file:%s",
                scratch_write(path, HOSTILE_FILE, text.bytes, text.size));

    buffer_clear(&text);
    const char *rest = strstr(imperial_export, "\"Monitor Log");
    buffer_append(&text, imperial_export, (size_t)(rest - imperial_export));
    static const char *const labels[] = {"Serial Number", "Project:", "Client:", "File Name"};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        buffer_printf(&text, "\"%s : " HOSTILE "\"\n", labels[i]);
    buffer_printf(&text, "%s", rest);
    scratch_write(world->ascii, HOSTILE_FILE ".txt", text.bytes, text.size);
    buffer_free(&text);
}

static int open_world(void **state)
{
    struct world *world = *state = xcalloc(1, sizeof *world);
    if (scratch_setup(&world->scratch) != 0)
        return -1;
    world->logger = faulty_open((struct fault_plan){FAULTY_MYCHRON, .is_hostile = true});
    world->unit = faulty_open((struct fault_plan){FAULTY_MINIMATE, .is_hostile = true});
    world->radar = faulty_open((struct fault_plan){.kind = FAULTY_MEVO});
    write_files(world);
    return 0;
}

static int close_world(void **state)
{
    struct world *world = *state;
    faulty_close(&world->logger);
    faulty_close(&world->unit);
    faulty_close(&world->radar);
    const int status = scratch_teardown(&world->scratch);
    free(world);
    return status;
}

static void names_come_in_as_text(void **state)
{
    const struct world *world = *state;
    const char *logger = world->logger.link, *unit = world->unit.link;
    assert_succeeds(ARGUMENTS("roster", "import", world->roster), NULL);
    assert_succeeds(ARGUMENTS("minimate", unit, "download"), NULL);
    assert_succeeds(ARGUMENTS("shots", "--mevo", world->radar.link, "--count", "1"), NULL);
    const struct {
        const char *const *arguments;
        enum form form;
        int status;
    } cases[] = {
        {ARGUMENTS("race", "--trackmate", world->passings), TEXT, 0},
        {ARGUMENTS("mychron", logger, "list", QUICK_CLIENT), TEXT, 0},
        {ARGUMENTS("mychron", logger, "download", "--json", QUICK_CLIENT), JSON, 1},
        {ARGUMENTS("mychron", logger, "info", QUICK_CLIENT), TEXT, 0},
        {ARGUMENTS("mychron", logger, "download", HOSTILE, QUICK_CLIENT), TEXT, 1},
        {ARGUMENTS("mychron", logger, "erase", HOSTILE, "--yes", QUICK_CLIENT), TEXT, 1},
        {ARGUMENTS("mychron", "import", world->recording, "--data", world->scratch), TEXT, 0},
        {ARGUMENTS("minimate", unit, "info"), TEXT, 0},
        {ARGUMENTS("minimate", unit, "info", "--json"), JSON, 0},
        {ARGUMENTS("minimate", unit, "list", "--json"), JSON, 0},
        {ARGUMENTS("roster", "--"), TEXT, 0},
        {ARGUMENTS("roster", "--json"), JSON, 0},
        {ARGUMENTS("correct", "1", "laps", "7", "1"), TEXT, 0},
        {ARGUMENTS("show", world->recording), TEXT, 0},
        {ARGUMENTS("show", world->ascii), TEXT, 0},
        {ARGUMENTS("show", world->ascii, "--json"), JSON, 0},
        {ARGUMENTS("show", world->ascii, "--format", "ascii"), TEXT, 0},
        {ARGUMENTS("show", world->roster), TEXT, 1},
        {ARGUMENTS("show", world->ascii, "--format", "csv", "--output", world->roster), TEXT, 1},
        {ARGUMENTS("history", "--config", world->roster), TEXT, 2},
        {ARGUMENTS("history", "--data", world->roster), TEXT, 1},
        {ARGUMENTS("race", "--scx", world->roster, "--wait", "0"), TEXT, 1},
        {ARGUMENTS("shots", "--club", HOSTILE), TEXT, 2},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_harmless(cases[i].arguments, cases[i].form, cases[i].status);
    assert_succeeds(ARGUMENTS("minimate", unit, "setup", "backup"), NULL);
}

static void names_go_out_as_text(void **state)
{
    (void)state;
    static const struct {
        const char *kind, *which, *format;
        enum form form;
    } exports[] = {
        {"races", "1", "csv", CSV},         {"races", "1", "laps", CSV},
        {"races", "1", "json", JSON},       {"races", "1", "html", MARKUP},
        {"shots", NULL, "csv", CSV},        {"shots", NULL, "json", JSON},
        {"recordings", "1", "csv", CSV},    {"recordings", "1", "json", JSON},
        {"recordings", "1", "gpx", MARKUP}, {"events", NULL, "csv", CSV},
        {"events", NULL, "json", JSON},     {"events", "1", "json", JSON},
        {"events", "1", "ascii", TEXT},
    };
    for (size_t i = 0; i < COUNT_OF(exports); i++)
        assert_harmless(
            ARGUMENTS("export", exports[i].kind, "--format", exports[i].format, exports[i].which),
            exports[i].form, 0);
    static const char *const entries[] = {"races", "recordings", "events"};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        assert_harmless(ARGUMENTS("history", entries[i], "1"), TEXT, 0);
    assert_harmless(ARGUMENTS("history", "--json"), JSON, 0);
    assert_harmless(ARGUMENTS("history", "--"), TEXT, 0);
}

/* A bracket that was not escaped would end the string, and what follows would be drawing commands.
 */
static void a_report_draws_names_as_strings(void **state)
{
    const struct world *world = *state;
    char path[PATH_SIZE];
    struct file_contents pdf;
    assert_succeeds(ARGUMENTS("show", world->ascii, "--output", scratch_path(path, "a.pdf")), NULL);
    assert_true(file_read(path, SIZE_MAX, &pdf, NULL));
    uint8_t *page = xcalloc(1000000, 1);
    const uint8_t *stream = allocated(memmem(pdf.bytes, pdf.size, "stream\r\n", 8));
    uLongf size = 1000000 - 1;
    stream += strlen("stream\r\n");
    assert_int_equal(uncompress(page, &size, stream, pdf.size - (size_t)(stream - pdf.bytes)),
                     Z_OK);
    assert_contains((const char *)page, "=cmd\\050\\051?");
    assert_null(strstr((const char *)page, "cmd()"));
    free(page);
    free(pdf.bytes);
}

static void every_pane_shows_names_as_text(void **state)
{
    const struct world *world = *state;
    struct screen *screen =
        screen_start(200, 60,
                     ARGUMENTS("--mychron", world->logger.link, "--minimate", world->unit.link,
                               "--trackmate", world->passings, "--speed", "0", QUICK_CLIENT));
#define SHOWN "=cmd\\(\\)\\?\\[2J<scr"
    static const char *const steps[][2] = {
        {PRESS_RACE_PANE, "1 +.*" SHOWN},
        {PRESS_RANGE_PANE, "\\[2 Range(.|\n)*" SHOWN},
        {PRESS_KARTS_PANE, "[0-2].xrz(.|\n)*" SHOWN "|" SHOWN "(.|\n)*[0-2].xrz"},
        {PRESS_ENTER, "\\[Laps(.|\n)*" SHOWN "|" SHOWN "(.|\n)*\\[Laps"},
        {PRESS_EXPORT PRESS_ENTER, "Wrote "},
        {PRESS_BLAST_PANE, "B_____E1 +IDLE"},
        {PRESS_NEXT_VIEW PRESS_ENTER, "Client +" SHOWN},
        {PRESS_EXPORT PRESS_ENTER, "Wrote .*pdf"},
        {PRESS_DEVICES_PANE, "\\[5 Devices(.|\n)*file:.*=cmd\\(\\)\\?\\[2J"},
    };
    screen_expect(screen, "5 Devices");
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        screen_type(screen, steps[i][0]);
        screen_expect(screen, steps[i][1]);
    }
    screen_quit(screen);
}

static void no_name_has_become_a_path(void **state)
{
    const struct world *world = *state;
    /* Nothing lies outside the known folders, and only the test's own files have odd names. */
    run_shell("cd \"$1\" && ! find . -type f ! -name \"$2*\" | LC_ALL=C grep -Ev '^\\./"
              "(\\.config/pitwall/|(\\.local/share/pitwall/)?(recordings/|events/|minimate/"
              "(log|setups)/)?)[A-Za-z0-9_][-A-Za-z0-9_.]*$' >&2",
              world->scratch, "=cmd()?[[]2J");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_come_in_as_text),
        cmocka_unit_test(names_go_out_as_text),
        cmocka_unit_test(a_report_draws_names_as_strings),
        cmocka_unit_test(every_pane_shows_names_as_text),
        cmocka_unit_test(no_name_has_become_a_path),
    };
    return cmocka_run_group_tests(tests, open_world, close_world);
}

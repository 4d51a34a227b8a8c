/* Rosters as spreadsheets save them. */
#include "src/base/encoding.h"
#include "src/base/text.h"
#include "src/race/roster_csv.h"
#include "tests/support/support.h"

#include <string.h>

#define CLEAN "Ann Lee|7|GT|1001 / 1002;Zoë O'Hara|12||1837094;"

static bool import(struct roster *roster, const void *bytes, size_t size, struct error *error)
{
    struct buffer text = {0};
    bool ok = decode_text(&text, bytes, size, error) &&
              roster_import(roster, buffer_text(&text), NULL, error);
    buffer_free(&text);
    return ok;
}

static void assert_roster(const struct roster *roster, const char *expected)
{
    char text[PATH_SIZE] = "", transponders[TRANSPONDERS_TEXT_SIZE];
    for (size_t i = 0; i < roster->count; i++) {
        const struct entrant *driver = &roster->members[i].entrant;
        text_append(text, sizeof text, "%s|%s|%s|%s;", driver->name, driver->number,
                    driver->class_name, member_transponders(transponders, &roster->members[i]));
    }
    assert_string_equal(text, expected);
}

static void assert_imports(const void *bytes, size_t size, const char *expected)
{
    struct roster roster = {0};
    struct error error;
    if (!import(&roster, bytes, size, &error))
        fail_msg("%s in\n%s", error.text, (const char *)bytes);
    assert_roster(&roster, expected);
    roster_free(&roster);
}

static void every_way_of_saving_gives_the_same_roster(void **state)
{
    (void)state;
    static const char *const files[] = {
        "name,number,class,transponder\nAnn Lee,7,GT,1001 1002\nZoë O'Hara,12,,1837094\n",
        "\xEF\xBB\xBFNAME,NUMBER,CLASS,TRANSPONDERS\r\nAnn Lee,7,GT,\"1001,  1002\"\r\nZoë "
        "O'Hara,12,,1837094",
        "Name;No.;Class;Transponder\rAnn Lee;7,0;GT;\"1001;1002\"\rZo\xEB O'Hara;12;;1.837.094\r",
        "sep=;\nClub night, 18 December;;;\n;;;\nDriver;Car #;Category;Chip\n\nAnn "
        "Lee;7;GT;1001/1002\n;;;\n"
        "Zoë O'Hara;12;;1837094.0;;\n\nTotal;19\n",
        "Drivers\nName\tNumber\tClass\tTransponder 1\tTransponder 2\tPaid\n Ann\xC2\xA0 Lee "
        "\t7\tGT\t001001\t1002\tyes\n"
        "Zoë O'Hara\t12\t\t'1837094\n",
        "Transponder,First name,Last "
        "name,Notes,Class,Number\n1001|1002,Ann,Lee,\"two\nlines\",GT,7\n"
        "Transponder,First name,Last "
        "name,Notes,Class,Number\n\"1,837,094\",\"Zoë\",\"O'Hara\",,,12\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_imports(files[i], strlen(files[i]), CLEAN);

    uint8_t wide[PATH_SIZE] = {0xFF, 0xFE};
    size_t size = 2;
    for (const char *at = files[0]; *at; size += 2)
        wide[size] = (uint8_t)text_next(&at, NULL);
    assert_imports(wide, size, CLEAN);
}

static void a_bad_file_names_its_line_and_changes_nothing(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "line 1: no heading with a Name column"},
        {"Ann,7\nBo,8\n", "line 1: no heading with a Name column"},
        {"Title\n\nName\n", "line 3: no driver follows"},
        {"Name,Number\nBo,1\n\n,2\n", "line 4: the name is missing"},
        {"Name,SCX car\nBo,5\nCy,5\n", "line 3: SCX car 5 is also on line 2"},
        {"Name,Class\nBo,GT\nBo,gt\n", "line 3: Bo is also on line 2"},
        {"Name\nBo\nBO\n", "line 3: BO is also on line 2"},
        {"Name,Notes,Transponder\nBo,\"a\nb\",1\nCy,,x1\n",
         "line 4: the transponder \"x1\" is not"},
        {"Name,Transponder\nBo,1.83709E+06\n", "line 2: the transponder \"1.83709E+06\" has lost"},
        {"Name,Transponder\nBo,\"837,094\"\n", "line 2: \"837,094\" may be one transponder or"},
        {"Name;Transponder\nBo;837 094\n", "line 2: \"837 094\" may be one transponder or"},
        {"Name,Number\nLee, Bo,7\n", "line 2: more cells than the heading"},
        {"Name,Number\nBo,1\n\"Cy,2\nDi,3\n", "line 3: a quotation mark is not closed"},
        {"Name,Number\nBo,123456789\n", "line 2: the number \"123456789\" is longer"},
        {"Name,Controller\nBo,7\n", "line 2: the SCX car \"7\""},
    };
    struct roster roster = {0};
    struct error error;
    assert_true(import(&roster, "Name\nAl", 7, NULL));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(import(&roster, cases[i][0], strlen(cases[i][0]), &error));
        assert_contains(error.text, cases[i][1]);
        assert_roster(&roster, "Al|||;");
    }
    roster_free(&roster);
}

static void a_second_import_updates_by_name(void **state)
{
    (void)state;
    static const char first[] = "Name,Number,Class,Transponder\nAl,1,GT,11\nBo,2,GT,22\nCy,3,GT,33";
    static const char second[] = "Name,Class,Transponder\nAL,F1,\nBo,F1,33\n'=Di\033[2J,F1,44";
    struct roster roster = {0};
    assert_true(import(&roster, first, strlen(first), NULL));
    const int64_t id = roster_named(&roster, "al")->entrant.id;
    assert_true(import(&roster, second, strlen(second), NULL));
    assert_roster(&roster, "=Di?[2J||F1|44;AL|1|F1|11;Bo|2|F1|33;Cy|3|GT|;");
    assert_int_equal(roster_driving(&roster, COUNTER_TRACKMATE, "11")->entrant.id, id);
    roster_free(&roster);
}

static void assert_reports(struct roster *roster, const char *csv, const char *note)
{
    struct import_report report;
    assert_true(roster_import(roster, csv, &report, NULL));
    assert_contains(buffer_text(&report.notes), note);
    buffer_free(&report.notes);
}

static void a_plain_title_beats_a_guess_and_the_import_says_which(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"Driver,Car,No.\nAl,Porsche 911 RSR,7\n", "Al|7||;",
         "\"No.\" as the number.\nColumns ignored: \"Car\"."},
        {"Driver,Car\nAl,TT-02\n", "Al|||;", "ignored: \"Car\""},
        {"#,Name,Car #\n1,Al,77\n", "Al|77||;", "ignored: \"#\""},
        {"No.,Name,Kart number\n1,Al,77\n", "Al|77||;", "ignored: \"No.\""},
        {"#,Name,Kart\n1,Al,77b\n", "Al|77b||;", "\"Kart\" as the number"},
        {"Name,Category,Class,Tag,Transponder\nAl,Junior,GT,55,1\n", "Al||GT|1;",
         "ignored: \"Category\", \"Tag\""},
        {"Your name,Which class will you enter?,Need a transponder?,Transponder number (if "
         "known)\nAl,Buggy,No,12\n",
         "Al||Buggy|12;", "ignored: \"Need a transponder?\""},
        {"Name,Tag\nAl,xXfastXx\n", "Al|||;", "ignored: \"Tag\""},
        {"Name,No,Class,Transponder\nAl,7,GT,1\nAl,8,Mini,2\n", "Al|7|GT|1 / 2;",
         "number 7 in every class, and not 8"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct roster roster = {0};
        assert_reports(&roster, cases[i][0], cases[i][2]);
        assert_roster(&roster, cases[i][1]);
        roster_free(&roster);
    }
}

static void an_import_tells_what_it_moved_and_leaves_the_absent_away(void **state)
{
    (void)state;
    struct roster roster = {0};
    assert_reports(&roster, "Name,Transponder,SCX car\nAl,1,3\nBo,9\nCy,9\n",
                   "Transponder 9 is shared by Bo and Cy.");
    assert_null(roster_driving(&roster, COUNTER_TRACKMATE, "9"));
    roster.members[1].is_away = true;
    assert_string_equal(roster_driving(&roster, COUNTER_TRACKMATE, "9")->entrant.name, "Cy");
    assert_reports(&roster, "Name,Transponder,SCX car\nBo,9\nDi,1,3\n",
                   "Transponder 1 moved from Al to Di.\nSCX car 3 moved from Al to Di.\n1 of them "
                   "is still marked as away.");
    assert_roster(&roster, "Al|||;Bo|||9;Cy|||9;Di|||1;");
    assert_true(roster.members[1].is_away);
    roster_free(&roster);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_gives_the_same_roster),
        cmocka_unit_test(a_bad_file_names_its_line_and_changes_nothing),
        cmocka_unit_test(a_second_import_updates_by_name),
        cmocka_unit_test(a_plain_title_beats_a_guess_and_the_import_says_which),
        cmocka_unit_test(an_import_tells_what_it_moved_and_leaves_the_absent_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

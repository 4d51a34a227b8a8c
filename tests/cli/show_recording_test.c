/* `pitwall show` of a kart recording, and its exports. */
#include "tests/support/program.h"
#include "tests/support/xrk_files.h"

#include <string.h>

static char *save(char path[static PATH_SIZE], const char *name, struct buffer file)
{
    scratch_write(path, name, file.bytes, file.size);
    buffer_free(&file);
    return path;
}

/* Two seconds at 10 m/s, with a line after one, and texts that must stay text. */
static struct buffer tiny_file(void)
{
    static const struct xrk_written_channel channels[] = {
        {"=cmd()\033[2J", 2, XRK_UNIT_CELSIUS, XRK_DECODER_FLOAT16, 2, .period_us = 1000000},
        {"Gear", 3, 31, 13, 1, .period_us = 1000000},
    };
    struct buffer file = rpm_file();
    xrk_write_channels(&file, channels, COUNT_OF(channels));
    xrk_write_track(&file, "<script>&", 45, 10);
    for (int i = 0; i <= 2; i++) {
        xrk_write_sample(&file, 1000 * i, 1, 8000 + 1000 * i, 2);
        xrk_write_sample(&file, 1000 * i, 2, xrk_float16_bits(40 + 10 * i), 2);
        xrk_write_sample(&file, 1000 * i, 3, 1 + i, 1);
        xrk_write_fix(&file, (struct xrk_written_fix){.time_ms = 1000 * i,
                                                      .gps_ms = 1400000000000 + 1000 * i,
                                                      .east_mps = 10});
    }
    xrk_write_lap(&file, (struct xrk_written_lap){1, 0, 400, 400, XRK_KIND_FULL});
    xrk_write_lap(&file, (struct xrk_written_lap){0, 1, 1000, 1000, XRK_KIND_OUT});
    xrk_write_lap(&file, (struct xrk_written_lap){0, 2, 1000, 2000, XRK_KIND_IN});
    return file;
}

static void json_has_the_keys_that_scripts_rely_on(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    save(path, "named like anything.txt", tiny_file());
    assert_prints(ARGUMENTS("show", path, "--json"),
                  "\"laps\": [{\"number\": 1, \"duration_ms\": 1000,");
    assert_prints(
        ARGUMENTS("show", path, "--json", "--kart-units", "imperial"),
        "{\"name\": \"GPS Speed\", \"unit\": \"m/s\", \"count\": 3, \"min\": 10, \"max\": 10,");
}

static void the_real_kart_reads_as_text_in_either_units(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    capture_path(path, "xrk/mychron5_adria_kart.xrk");
    assert_prints(ARGUMENTS("show", path), "49.765 (lap 9)\nTheoretical   49.668\n");
    assert_prints(ARGUMENTS("show", path), "49.765*         16.957* 18.064* 14.744     117.7");
    assert_prints(ARGUMENTS("show", path, "--kart-units", "imperial"), "73.8 mph");
    assert_prints(ARGUMENTS("show", path, "--json"),
                  "\"count\": 570, \"min\": null, \"max\": null");
}

static void a_cut_file_is_shown_with_a_warning(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer file = outing_file(1, true);
    file.size /= 2;
    struct outcome outcome = run_program(ARGUMENTS("show", save(path, "a.hrz", file), "--json"));
    assert_int_equal(outcome.status, 0);
    assert_contains(buffer_text(&outcome.err), "a.hrz: warning: the recording is cut short");
    assert_contains(buffer_text(&outcome.out), "\"condition\": \"cut short\"");
    assert_contains(buffer_text(&outcome.out), "\"kind\": \"in\", \"inferred\": true");
    outcome_free(&outcome);
    assert_refused(ARGUMENTS("show", scratch_write(path, "b.xrz", "\x78\x01", 2)), 1,
                   "before its first sample");
}

static void the_csv_files_hold_numbers_and_no_formula(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    save(path, "a.xrk", tiny_file());
    assert_prints(ARGUMENTS("show", path), "=cmd()?[2J");
    assert_prints(ARGUMENTS("show", path, "--format", "laps"),
                  "RPM max,'=cmd()?[2J min (C),'=cmd()?[2J max (C),Slow corner RPM,Counts\n"
                  "1,out,0.000,1.000,0.400,0.600,10.0,36.0,36.0,8000,8000,40.0,40.0,,no\n"
                  "2,in,1.000,1.000,,,10.0,36.0,36.0,9000,9000,50.0,50.0,,no\n");
    assert_prints(
        ARGUMENTS("show", path, "--format", "csv"),
        "Time (s),Lap,Lap distance (m),RPM (rpm),'=cmd()?[2J (C),Gear (gear),GPS Speed (m/s),");
    assert_prints(
        ARGUMENTS("show", path, "--format", "csv", "--sample-rate", "4", "--only-lap", "2"),
        "\n1.750,2,7.5,9750,57.5,2,10,");
    assert_refused(ARGUMENTS("show", path, "--format", "csv", "--only-lap", "3"), 1,
                   "there is no lap 3");
}

static void gpx_has_utc_times_and_escaped_names(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer without_gps = rpm_file();
    save(path, "a.xrk", tiny_file());
    assert_prints(ARGUMENTS("show", path, "--format", "gpx"), "<name>&#60;script&#62;&#38;</name>");
    assert_prints(ARGUMENTS("show", path, "--format", "gpx"),
                  "<time>2024-05-17T16:53:04.000Z</time></trkpt>\n</trkseg>");
    append_rpm(&without_gps, 0, 1000);
    assert_refused(ARGUMENTS("show", save(path, "b.xrk", without_gps), "--format", "gpx"), 1,
                   "no GPS position");
}

static void the_plain_file_is_exact_and_replaces_nothing(void **state)
{
    (void)state;
    char path[PATH_SIZE], output[PATH_SIZE];
    struct buffer plain = outing_file(1, false);
    struct file_contents written;
    save(path, "a.xrz", outing_file(1, true));
    assert_prints(ARGUMENTS("show", path, "--output", scratch_path(output, "a.xrk")), "");
    assert_true(file_read(output, plain.size, &written, NULL));
    assert_int_equal(written.size, plain.size);
    assert_memory_equal(written.bytes, plain.bytes, plain.size);
    assert_refused(ARGUMENTS("show", path, "--output", output), 1, "already exists");
    free(written.bytes);
    buffer_free(&plain);
}

static void a_csv_beyond_the_limit_is_refused(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer file = tiny_file();
    xrk_write_lap(&file, (struct xrk_written_lap){0, 3, 1000, 1000000000, XRK_KIND_IN});
    assert_refused(ARGUMENTS("show", save(path, "a.xrk", file), "--format", "csv"), 1,
                   "limit of 50 million cells");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(json_has_the_keys_that_scripts_rely_on),
        scratch_test(the_real_kart_reads_as_text_in_either_units),
        scratch_test(a_cut_file_is_shown_with_a_warning),
        scratch_test(the_csv_files_hold_numbers_and_no_formula),
        scratch_test(gpx_has_utc_times_and_escaped_names),
        scratch_test(the_plain_file_is_exact_and_replaces_nothing),
        scratch_test(a_csv_beyond_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A track's corners, the user's edits of them, and gearing. */
#include "src/kart/gearing.h"
#include "tests/support/xrk_files.h"

#include <stdlib.h>

static void made_up_run(struct kart_run *run, uint64_t seed)
{
    struct buffer file = outing_file(seed, false);
    run_from(run, decode_and_free(&file));
    assert_non_null(run->track);
}

static void assert_corners_tile_every_lap(const struct kart_run *run)
{
    const struct kart_track *track = run->track;
    assert_near(track->corners[0].start_m, 0, 0);
    for (size_t i = 0; i < track->corner_count; i++)
        assert_true(track->corners[i].start_m <= track->corners[i].apex_m &&
                    track->corners[i].apex_m <= track_corner_end_m(track, i));
    for (const struct kart_lap *lap = run->laps.items + 1;
         lap + 1 < run->laps.items + run->laps.count; lap++) {
        const struct corner_figures *corners = kart_run_corners(run, lap);
        int32_t sum_ms = 0;
        assert_non_null(corners);
        for (size_t i = 0; i < track->corner_count; i++) {
            assert_true(corners[i].time_ms > 0 &&
                        corners[i].min_speed_kmh >= lap->low_speed_kmh - 0.01);
            sum_ms += corners[i].time_ms;
        }
        assert_int_equal(sum_ms, lap->lap->duration_ms);
    }
    assert_in_range(run->corner_best_ms, run->laps.best->lap->duration_ms - 1000,
                    run->laps.best->lap->duration_ms);
}

/* The counts and the slowest corners were read off the maps. */
static void the_real_tracks_have_the_corners_of_their_maps(void **state)
{
    (void)state;
    struct kart_run adria, other;
    run_from(&adria, real_recording("xrk/mychron5_adria_kart.xrk"));
    run_from(&other, real_recording("xrk/race_studio_export.csv"));
    assert_int_equal(adria.track->corner_count, 10);
    assert_int_equal(other.track->corner_count, 13);
    assert_corners_tile_every_lap(&adria);
    assert_corners_tile_every_lap(&other);
    const struct corner_figures *hairpin = &kart_run_corners(&adria, &adria.laps.items[7])[5];
    assert_near(hairpin->min_speed_kmh, 42.1, 0.1);
    assert_near(hairpin->rpm, 6050, 200);
    assert_int_equal(other.laps.count, 16);
    assert_int_equal(other.laps.best->lap->number, 13);
    assert_int_equal(other.laps.best->lap->duration_ms, 58510);
    assert_false(kart_runs_share_track(&adria, &other));
    assert_false(kart_run_is_on(&other, adria.track));
    kart_run_free(&adria);
    kart_run_free(&other);
}

static void another_driver_gets_the_same_corners(void **state)
{
    (void)state;
    struct kart_run first, second;
    made_up_run(&first, 1);
    made_up_run(&second, 2);
    assert_true(kart_run_is_on(&second, first.track));
    kart_run_take_track(&second, first.track);
    assert_memory_equal(second.track->corners, first.track->corners, sizeof first.track->corners);
    assert_corners_tile_every_lap(&second);
    kart_run_free(&first);
    kart_run_free(&second);
}

static void edits_keep_the_lap_tiled(void **state)
{
    (void)state;
    struct kart_run run;
    made_up_run(&run, 1);
    struct kart_track *track = xduplicate(run.track, 1, sizeof *track);
    const size_t count = track->corner_count;
    const struct corner_figures *corners = kart_run_corners(&run, run.laps.best);
    const int32_t both_ms = corners[1].time_ms + corners[2].time_ms,
                  best_ms = run.laps.best->lap->duration_ms;
    const double seam_m = track->corners[2].start_m;

    assert_false(track_merge(track, count - 1));
    assert_true(track_merge(track, 1));
    kart_run_take_track(&run, track);
    assert_int_equal(kart_run_corners(&run, run.laps.best)[1].time_ms, both_ms);

    assert_false(track_split(track, track->corners[1].start_m + 1));
    assert_true(track_split(track, seam_m));
    assert_int_equal(track->corner_count, count);
    kart_run_take_track(&run, track);
    assert_corners_tile_every_lap(&run);

    track_move_line(track, seam_m);
    kart_run_take_track(&run, track);
    assert_true(run.laps.best->lap->inferred);
    assert_near(run.laps.best->lap->duration_ms, best_ms, 1000);
    assert_non_null(kart_run_corners(&run, run.laps.best));
    free(track);
    kart_run_free(&run);
}

static void one_tooth_changes_the_rpm_by_its_share(void **state)
{
    (void)state;
    struct kart_run run;
    struct kart_gearing gearing;
    made_up_run(&run, 1);
    assert_true(kart_gearing(&gearing, &run));
    assert_true(isnan(kart_gearing_factor(&gearing, 0, 1)));
    assert_false(notes_set(&run.notes, NOTE_SPROCKETS, "eleven", NULL));
    assert_true(notes_set(&run.notes, NOTE_SPROCKETS, "11/80", NULL));
    assert_true(kart_gearing(&gearing, &run));
    assert_near(gearing.ratio, 80.0 / 11, 1e-9);
    assert_near(kart_gearing_factor(&gearing, 0, 1), 81.0 / 80, 1e-9);
    assert_near(kart_gearing_factor(&gearing, 1, 0), 11.0 / 12, 1e-9);
    assert_near(gearing.rpm_per_kmh, gearing.top_rpm / run.laps.top_speed_kmh, 3);
    kart_run_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_real_tracks_have_the_corners_of_their_maps),
        cmocka_unit_test(another_driver_gets_the_same_corners),
        cmocka_unit_test(edits_keep_the_lap_tiled),
        cmocka_unit_test(one_tooth_changes_the_rpm_by_its_share),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

# The tests and benchmarks, in path order. Each is one C file.

# These need no link, no terminal and no running pitwall, and take seconds together.
unit_tests = \
	tests/base/text_test \
	tests/base/typed_test \
	tests/blast/analysis_test \
	tests/blast/edition_test \
	tests/blast/site_limits_test \
	tests/blast/withheld_test \
	tests/export/shots_test \
	tests/feed/gspro_message_test \
	tests/golf/club_test \
	tests/golf/golf_test \
	tests/golf/history_test \
	tests/kart/bad_data_test \
	tests/kart/corners_test \
	tests/kart/laps_test \
	tests/proto/blast_ascii_test \
	tests/proto/blast_image_test \
	tests/proto/mevo_frame_test \
	tests/proto/mevo_session_test \
	tests/proto/mevo_shot_test \
	tests/proto/minimate_account_test \
	tests/proto/minimate_blank_test \
	tests/proto/minimate_frame_test \
	tests/proto/minimate_session_test \
	tests/proto/mychron_codec_test \
	tests/proto/mychron_session_test \
	tests/proto/scx_packet_test \
	tests/proto/trackmate_test \
	tests/proto/xrk_container_test \
	tests/proto/xrk_laps_test \
	tests/proto/xrk_real_test \
	tests/proto/xrk_samples_test \
	tests/race/classes_test \
	tests/race/corrections_test \
	tests/race/marks_test \
	tests/race/meeting_test \
	tests/race/rescore_test \
	tests/race/roster_test \
	tests/race/rules_test \
	tests/settings/config_test \
	tests/store/events_test \
	tests/store/versions_test \
	tests/ui/drawing_test

system_tests = \
	tests/cli/alerts_test \
	tests/cli/archive_test \
	tests/cli/backup_test \
	tests/cli/captures_test \
	tests/cli/contrib_test \
	tests/cli/events_test \
	tests/cli/kart_team_test \
	tests/cli/minimate_test \
	tests/cli/mychron_kill_test \
	tests/cli/mychron_test \
	tests/cli/race_test \
	tests/cli/shots_import_test \
	tests/cli/shots_test \
	tests/cli/show_recording_test \
	tests/cli/site_test \
	tests/cli/stand_in_test \
	tests/cli/stored_test \
	tests/cli/usage_test \
	tests/device/call_home_test \
	tests/device/mevo_test \
	tests/device/minimate_proof_test \
	tests/device/minimate_test \
	tests/device/mychron_client_test \
	tests/device/mychron_download_test \
	tests/device/mychron_erase_test \
	tests/device/mychron_proof_test \
	tests/device/scx_outage_test \
	tests/device/scx_test \
	tests/device/trackmate_clock_test \
	tests/device/trackmate_test \
	tests/doctor/devices_test \
	tests/doctor/machine_test \
	tests/faults/hostile_test \
	tests/faults/kill_test \
	tests/faults/limits_test \
	tests/faults/minimate_property_test \
	tests/faults/mychron_property_test \
	tests/faults/race_property_test \
	tests/faults/trouble_test \
	tests/link/alarm_test \
	tests/link/serial_test \
	tests/live/broadcast_test \
	tests/live/heats_test \
	tests/live/range_test \
	tests/live/saver_test \
	tests/screen/blast_test \
	tests/screen/doctor_test \
	tests/screen/faults_test \
	tests/screen/meeting_test \
	tests/screen/mychron_test \
	tests/screen/race_test \
	tests/screen/range_test \
	tests/screen/recording_test \
	tests/screen/season_test \
	tests/screen/tour_test \
	tests/screen/views_test \
	tests/web/routes_test

benchmarks = \
	tests/bench/blast_bench \
	tests/bench/console_bench \
	tests/bench/kart_library_bench \
	tests/bench/mevo_bench \
	tests/bench/minimate_bench \
	tests/bench/mychron_bench \
	tests/bench/race_bench \
	tests/bench/scale_bench \
	tests/bench/web_bench \
	tests/bench/xrk_bench

libtest_a_SOURCES = \
	tests/bench/stand.c tests/bench/stand.h \
	tests/faults/faulty_device.c tests/faults/faulty_device.h \
	tests/faults/store_checks.c tests/faults/store_checks.h \
	tests/support/blast_events.c tests/support/blast_events.h \
	tests/support/cable.c tests/support/cable.h \
	tests/support/golf_shots.c tests/support/golf_shots.h \
	tests/support/http.c tests/support/http.h \
	tests/support/keys.h \
	tests/support/meetings.c tests/support/meetings.h \
	tests/support/mevo_rig.c tests/support/mevo_rig.h \
	tests/support/minimate_line.h \
	tests/support/mychron_fixture.c tests/support/mychron_fixture.h \
	tests/support/night.c tests/support/night.h \
	tests/support/program.c tests/support/program.h \
	tests/support/race_script.c tests/support/race_script.h \
	tests/support/rig.c tests/support/rig.h \
	tests/support/screen.c tests/support/screen.h \
	tests/support/support.c tests/support/support.h \
	tests/support/xrk_files.c tests/support/xrk_files.h \
	tests/web/in_browser.c

EXTRA_DIST += tests/captures tests/run tests/screen/views \
	tests/store/version1.sql tests/store/version2.sql tests/store/version3.sql \
	tests/store/version3_event.sql tests/store/version4.sql

LDADD = libtest.a libui.a libcore.a $(DEPS_LIBS) $(CURSES_LIBS) $(CHECK_LIBS)
EXTRA_PROGRAMS = $(benchmarks) tests/bench/probe.so tests/web/in_browser
CLEANFILES = $(EXTRA_PROGRAMS) $(unit_tests:=.log) $(system_tests:=.log)

tests_bench_probe_so_SOURCES = tests/bench/probe.c tests/bench/probe.h
tests_bench_probe_so_CFLAGS = $(AM_CFLAGS) -fPIC
tests_bench_probe_so_LDFLAGS = -shared
tests_bench_probe_so_LDADD =

# These replace the clock and the network; tests/support/world.h says how.
world = tests/support/world.c tests/support/world.h
world_minimate = $(world) tests/support/world_minimate.c tests/support/world_minimate.h
world_mychron = $(world) tests/support/world_mychron.c tests/support/world_mychron.h
world_flags = $(AM_LDFLAGS) -Wl,--wrap=monotonic_us,--wrap=tcp_dial,--wrap=tcp_dial_cancel
property = tests/faults/property.c tests/faults/property.h
track = $(world) tests/support/track.c tests/support/track.h
track_flags = $(world_flags) -Wl,--wrap=wall_clock_us

tests_device_minimate_proof_test_SOURCES = tests/device/minimate_proof_test.c $(world_minimate)
tests_device_minimate_proof_test_LDFLAGS = $(world_flags)
tests_device_mychron_proof_test_SOURCES = tests/device/mychron_proof_test.c $(world_mychron)
tests_device_mychron_proof_test_LDFLAGS = $(world_flags)
tests_device_scx_outage_test_SOURCES = tests/device/scx_outage_test.c $(track)
tests_device_scx_outage_test_LDFLAGS = $(track_flags)
tests_device_trackmate_clock_test_SOURCES = tests/device/trackmate_clock_test.c $(track)
tests_device_trackmate_clock_test_LDFLAGS = $(track_flags)
tests_faults_minimate_property_test_SOURCES = \
	tests/faults/minimate_property_test.c $(property) $(world_minimate)
tests_faults_minimate_property_test_LDFLAGS = $(world_flags) \
	-Wl,--wrap=readings_add,--wrap=minimate_reconcile,--wrap=minimate_setup_read
tests_faults_mychron_property_test_SOURCES = \
	tests/faults/mychron_property_test.c $(property) $(world_mychron)
tests_faults_mychron_property_test_LDFLAGS = $(world_flags) \
	-Wl,--wrap=readings_add,--wrap=mychron_list_shape,--wrap=erase_log_settle
tests_faults_race_property_test_SOURCES = \
	tests/faults/race_property_test.c tests/faults/true_race.c tests/faults/true_race.h $(track)
tests_faults_race_property_test_LDFLAGS = $(track_flags)
tests_link_alarm_test_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=monotonic_us
tests_link_serial_test_SOURCES = tests/link/serial_test.c tests/support/serial_shim.c
tests_link_serial_test_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=sp_open

if HAVE_CHECK
check_LIBRARIES = libtest.a
check_PROGRAMS = $(unit_tests) $(system_tests)

check-programs: pitwall $(check_PROGRAMS)

check-local: check-programs
	@srcdir=$(srcdir) $(srcdir)/tests/run $(system_tests) $(unit_tests)

check-unit: $(unit_tests)
	@srcdir=$(srcdir) $(srcdir)/tests/run $(unit_tests)
else
check-programs check-local check-unit:
	@echo 'The tests need libcmocka-dev and libvterm-dev; install them and configure again' >&2
	@false
endif

bench-programs: pitwall $(check_LIBRARIES) $(EXTRA_PROGRAMS)

bench: bench-programs
	@for program in $(benchmarks); do CMOCKA_TEST_ABORT=1 stdbuf -oL ./$$program || exit; done

.PHONY: bench bench-programs check-programs check-unit

# Apart from the other tests, as it needs Chromium.
browsercheck: pitwall tests/web/in_browser
	@$(srcdir)/tests/run tests/web/in_browser

.PHONY: browsercheck

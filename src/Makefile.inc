# Everything between the protocols and the screen, in path order.

libcore_a_SOURCES += \
	src/base/alloc.c src/base/alloc.h \
	src/base/buffer.c src/base/buffer.h \
	src/base/clock.c src/base/clock.h \
	src/base/completion.c src/base/completion.h \
	src/base/csv_rows.c src/base/csv_rows.h \
	src/base/encoding.c src/base/encoding.h \
	src/base/error.c src/base/error.h \
	src/base/files.c src/base/files.h \
	src/base/json.c src/base/json.h \
	src/base/nearest.c src/base/nearest.h \
	src/base/period.c src/base/period.h \
	src/base/progress.c src/base/progress.h \
	src/base/quantity.c src/base/quantity.h \
	src/base/random.c src/base/random.h \
	src/base/text.c src/base/text.h \
	src/blast/agreement.c src/blast/agreement.h \
	src/blast/attenuation.c src/blast/attenuation.h \
	src/blast/cautions.c \
	src/blast/chart.c src/blast/chart.h \
	src/blast/compliance.c src/blast/compliance.h \
	src/blast/edition.c src/blast/edition.h \
	src/blast/envelope.c src/blast/envelope.h \
	src/blast/figures.c src/blast/figures.h \
	src/blast/limit_texts.c src/blast/limit_texts.h \
	src/blast/limits.c src/blast/limits.h \
	src/blast/report.c src/blast/report.h \
	src/blast/sites.c src/blast/sites.h \
	src/blast/spectrum.c src/blast/spectrum.h \
	src/blast/study.c src/blast/study.h \
	src/blast/units.c src/blast/units.h \
	src/blast/verdict.c \
	src/cli/arguments.c src/cli/arguments.h \
	src/cli/backup.c \
	src/cli/cli.c src/cli/cli.h \
	src/cli/command.c src/cli/command.h \
	src/cli/commands.c src/cli/commands.h \
	src/cli/confirm.c src/cli/confirm.h \
	src/cli/correct.c \
	src/cli/decode.c \
	src/cli/doctor.c \
	src/cli/help.c src/cli/help.h \
	src/cli/meter.c src/cli/meter.h \
	src/cli/minimate.c src/cli/minimate.h \
	src/cli/minimate_daemon.c \
	src/cli/minimate_import.c \
	src/cli/minimate_print.c \
	src/cli/minimate_setup.c \
	src/cli/mychron.c \
	src/cli/mychron_print.c src/cli/mychron_print.h \
	src/cli/output.c src/cli/output.h \
	src/cli/ports.c \
	src/cli/race.c \
	src/cli/relay.c src/cli/relay.h \
	src/cli/roster.c \
	src/cli/shots.c \
	src/cli/show.c src/cli/show.h \
	src/cli/show_event.c src/cli/show_event.h \
	src/cli/show_recording.c \
	src/cli/sim.c \
	src/cli/site.c \
	src/cli/stored.c src/cli/stored.h \
	src/cli/stored_erasures.c \
	src/cli/stored_events.c \
	src/cli/stored_races.c \
	src/cli/stored_recordings.c \
	src/cli/stored_shots.c \
	src/cli/task.c src/cli/task.h \
	src/device/device.c src/device/device.h \
	src/device/driver.c src/device/driver.h \
	src/device/drivers.c src/device/drivers.h \
	src/device/erase.c src/device/erase.h \
	src/device/erase_log.c src/device/erase_log.h \
	src/device/erase_plan.c src/device/erase_plan.h \
	src/device/hub.c src/device/hub.h \
	src/device/lap_counter.c src/device/lap_counter.h \
	src/device/mevo/decode.c src/device/mevo/decode.h \
	src/device/mevo/driver.c src/device/mevo/driver.h \
	src/device/mevo/finder.c src/device/mevo/finder.h \
	src/device/mevo/traffic.c src/device/mevo/traffic.h \
	src/device/mevo/warning.c src/device/mevo/warning.h \
	src/device/minimate/account.c src/device/minimate/account.h \
	src/device/minimate/call_home.c src/device/minimate/call_home.h \
	src/device/minimate/capture.c src/device/minimate/capture.h \
	src/device/minimate/client.c src/device/minimate/client.h \
	src/device/minimate/contact.c src/device/minimate/contact.h \
	src/device/minimate/decode.c src/device/minimate/decode.h \
	src/device/minimate/driver.c src/device/minimate/driver.h \
	src/device/minimate/erase.c src/device/minimate/erase.h \
	src/device/minimate/listed_records.c src/device/minimate/listed_records.h \
	src/device/minimate/pending_record.c src/device/minimate/pending_record.h \
	src/device/minimate/read.c src/device/minimate/read.h \
	src/device/minimate/setup.c src/device/minimate/setup.h \
	src/device/minimate/tasks.c src/device/minimate/tasks.h \
	src/device/minimate/unit.h \
	src/device/minimate/walk.c src/device/minimate/walk.h \
	src/device/minimate/walk_state.c src/device/minimate/walk_state.h \
	src/device/mychron/capture.c src/device/mychron/capture.h \
	src/device/mychron/client.c src/device/mychron/client.h \
	src/device/mychron/decode.c src/device/mychron/decode.h \
	src/device/mychron/download.c src/device/mychron/download.h \
	src/device/mychron/driver.c src/device/mychron/driver.h \
	src/device/mychron/erase.c src/device/mychron/erase.h \
	src/device/mychron/finder.c src/device/mychron/finder.h \
	src/device/mychron/listed_records.c src/device/mychron/listed_records.h \
	src/device/mychron/listing.c src/device/mychron/listing.h \
	src/device/mychron/queries.c src/device/mychron/queries.h \
	src/device/mychron/results.h \
	src/device/mychron/state.c src/device/mychron/state.h \
	src/device/mychron/transfer.c src/device/mychron/transfer.h \
	src/device/mychron/verify.c \
	src/device/readings.c src/device/readings.h \
	src/device/record_list.c src/device/record_list.h \
	src/device/scx/baud.c src/device/scx/baud.h \
	src/device/scx/chain.c src/device/scx/chain.h \
	src/device/scx/decode.c src/device/scx/decode.h \
	src/device/scx/driver.c src/device/scx/driver.h \
	src/device/scx/pits.c src/device/scx/pits.h \
	src/device/task.c src/device/task.h \
	src/device/trackmate/driver.c src/device/trackmate/driver.h \
	src/device/trackmate/start.c src/device/trackmate/start.h \
	src/doctor/checks.c src/doctor/checks.h \
	src/doctor/exam.c src/doctor/exam.h \
	src/doctor/examiner.h \
	src/doctor/machine.h \
	src/doctor/machine_ports.c \
	src/doctor/machine_store.c \
	src/doctor/machine_terminal.c \
	src/doctor/mevo.c \
	src/doctor/mevo_findings.c src/doctor/mevo_findings.h \
	src/doctor/minimate.c \
	src/doctor/minimate_events.c \
	src/doctor/minimate_findings.h \
	src/doctor/minimate_list.c \
	src/doctor/minimate_unit.c \
	src/doctor/mychron.c \
	src/doctor/mychron_findings.c src/doctor/mychron_findings.h \
	src/doctor/scx.c \
	src/doctor/trackmate.c \
	src/export/blast/ascii.c \
	src/export/blast/event.c src/export/blast/event.h \
	src/export/blast/event_format.c src/export/blast/event_format.h \
	src/export/blast/listing.c src/export/blast/listing.h \
	src/export/blast/pdf.c src/export/blast/pdf.h \
	src/export/blast/pdf_layout.c src/export/blast/pdf_layout.h \
	src/export/blast/pdf_page.c src/export/blast/pdf_page.h \
	src/export/blast/pdf_plots.c src/export/blast/pdf_plots.h \
	src/export/blast/rows.c src/export/blast/rows.h \
	src/export/blast/site_pdf.c src/export/blast/site_pdf.h \
	src/export/blast/site_summary.c src/export/blast/site_summary.h \
	src/export/blast/sites.c src/export/blast/sites.h \
	src/export/csv.c src/export/csv.h \
	src/export/file.c src/export/file.h \
	src/export/golf/history.c src/export/golf/history.h \
	src/export/golf/shots.c src/export/golf/shots.h \
	src/export/html.c src/export/html.h \
	src/export/kart/aim_csv.c src/export/kart/aim_csv.h \
	src/export/kart/corners.c src/export/kart/corners.h \
	src/export/kart/json.c src/export/kart/json.h \
	src/export/kart/recording.c src/export/kart/recording.h \
	src/export/kart/rows.c src/export/kart/rows.h \
	src/export/race/html.c \
	src/export/race/json.c \
	src/export/race/overall_table.c \
	src/export/race/results.c src/export/race/results.h \
	src/export/race/table.c \
	src/export/text_table.c src/export/text_table.h \
	src/feed/announcer.c src/feed/announcer.h \
	src/feed/gspro.c src/feed/gspro.h \
	src/feed/gspro_message.c src/feed/gspro_message.h \
	src/feed/rmonitor.c src/feed/rmonitor.h \
	src/feed/rmonitor_records.c src/feed/rmonitor_records.h \
	src/feed/tones.c src/feed/tones.h \
	src/golf/air.c src/golf/air.h \
	src/golf/bag.c src/golf/bag.h \
	src/golf/club.c src/golf/club.h \
	src/golf/drill.c src/golf/drill.h \
	src/golf/figure.c src/golf/figure.h \
	src/golf/filter.c src/golf/filter.h \
	src/golf/fs_golf.c src/golf/fs_golf.h \
	src/golf/fs_golf_cell.c src/golf/fs_golf_cell.h \
	src/golf/history.c src/golf/history.h \
	src/golf/radar.c \
	src/golf/roll.c src/golf/roll.h \
	src/golf/shape.c src/golf/shape.h \
	src/golf/shot.c src/golf/shot.h \
	src/golf/speech.c src/golf/speech.h \
	src/golf/stats.c src/golf/stats.h \
	src/golf/units.c src/golf/units.h \
	src/golf/yardage.c src/golf/yardage.h \
	src/kart/aim_columns.c src/kart/aim_columns.h \
	src/kart/aim_csv.c src/kart/aim_csv.h \
	src/kart/channels.c src/kart/channels.h \
	src/kart/corners.c src/kart/corners.h \
	src/kart/despike.c src/kart/despike.h \
	src/kart/find_corners.c src/kart/find_corners.h \
	src/kart/gearing.c src/kart/gearing.h \
	src/kart/lap_line.c src/kart/lap_line.h \
	src/kart/lap_table.c src/kart/lap_table.h \
	src/kart/laps.c src/kart/laps.h \
	src/kart/notes.c src/kart/notes.h \
	src/kart/overlay.c src/kart/overlay.h \
	src/kart/place.h \
	src/kart/report.c src/kart/report.h \
	src/kart/retime.c src/kart/retime.h \
	src/kart/run.c src/kart/run.h \
	src/kart/signals.c src/kart/signals.h \
	src/kart/trace.c src/kart/trace.h \
	src/kart/track.c src/kart/track.h \
	src/kart/units.c src/kart/units.h \
	src/link/address.c src/link/address.h \
	src/link/alarm.c src/link/alarm.h \
	src/link/capture.c src/link/capture.h \
	src/link/child.c src/link/child.h \
	src/link/job.c src/link/job.h \
	src/link/job_set.c src/link/job_set.h \
	src/link/link.c src/link/link.h \
	src/link/listener.c src/link/listener.h \
	src/link/outlet.c src/link/outlet.h \
	src/link/playback.c src/link/playback.h \
	src/link/replay.c src/link/replay.h \
	src/link/serial.c src/link/serial.h \
	src/link/signals.c src/link/signals.h \
	src/link/stream.c src/link/stream.h \
	src/link/tcp.c src/link/tcp.h \
	src/link/udp.c src/link/udp.h \
	src/live/announce.c src/live/announce.h \
	src/live/app.c src/live/app.h \
	src/live/blast/alerts.c src/live/blast/alerts.h \
	src/live/blast/courier.c src/live/blast/courier.h \
	src/live/blast/import.c src/live/blast/import.h \
	src/live/flusher.c src/live/flusher.h \
	src/live/golf/day.c src/live/golf/day.h \
	src/live/golf/history.c src/live/golf/history.h \
	src/live/golf/import.c src/live/golf/import.h \
	src/live/golf/range.c src/live/golf/range.h \
	src/live/golf/settings.c src/live/golf/settings.h \
	src/live/kart/catalog.c src/live/kart/catalog.h \
	src/live/kart/catalog_scan.c src/live/kart/catalog_scan.h \
	src/live/kart/import.c src/live/kart/import.h \
	src/live/kart/team.c src/live/kart/team.h \
	src/live/race/amend.c src/live/race/amend.h \
	src/live/race/backlog.c src/live/race/backlog.h \
	src/live/race/broadcast.c src/live/race/broadcast.h \
	src/live/race/chosen_rules.c src/live/race/chosen_rules.h \
	src/live/race/control.c src/live/race/control.h \
	src/live/race/drivers.c src/live/race/drivers.h \
	src/live/race/heats.c src/live/race/heats.h \
	src/live/race/meetings.c src/live/race/meetings.h \
	src/live/race/outage.c src/live/race/outage.h \
	src/live/race/seating.c src/live/race/seating.h \
	src/live/race/settings.c src/live/race/settings.h \
	src/live/race/state.c src/live/race/state.h \
	src/live/race/timing.c src/live/race/timing.h \
	src/live/race/unattended.c src/live/race/unattended.h \
	src/live/remember.c src/live/remember.h \
	src/live/saver.c src/live/saver.h \
	src/race/announcements.c src/race/announcements.h \
	src/race/banner.c src/race/banner.h \
	src/race/corrections.c src/race/corrections.h \
	src/race/final_order.c src/race/final_order.h \
	src/race/finals.c src/race/finals.h \
	src/race/flags.c src/race/flags.h \
	src/race/format.c src/race/format.h \
	src/race/guesses.c src/race/guesses.h \
	src/race/heat_draw.c src/race/heat_draw.h \
	src/race/heat_edit.c src/race/heat_edit.h \
	src/race/log.h \
	src/race/mark.h \
	src/race/marks.c src/race/marks.h \
	src/race/meeting.c src/race/meeting.h \
	src/race/model.c src/race/model.h \
	src/race/moves.c src/race/moves.h \
	src/race/overall.c src/race/overall.h \
	src/race/pace.c src/race/pace.h \
	src/race/pit_stops.c src/race/pit_stops.h \
	src/race/race.c src/race/race.h \
	src/race/rescore.c src/race/rescore.h \
	src/race/roster.c src/race/roster.h \
	src/race/roster_columns.c src/race/roster_columns.h \
	src/race/roster_csv.c src/race/roster_csv.h \
	src/race/rules.c src/race/rules.h \
	src/race/running_order.c src/race/running_order.h \
	src/race/score.c src/race/score.h \
	src/race/score_log.c src/race/score_log.h \
	src/race/scoring.c src/race/scoring.h \
	src/race/season.c src/race/season.h \
	src/race/standings.c src/race/standings.h \
	src/race/start_marks.c src/race/start_marks.h \
	src/race/stints.c src/race/stints.h \
	src/race/teams.c src/race/teams.h \
	src/race/unit_order.c src/race/unit_order.h \
	src/settings/blast.c src/settings/blast.h \
	src/settings/config_file.c src/settings/config_file.h \
	src/settings/config_text.c src/settings/config_text.h \
	src/settings/kart.c src/settings/kart.h \
	src/settings/settings.c src/settings/settings.h \
	src/sim/blast_maker.c src/sim/blast_maker.h \
	src/sim/dialect.c src/sim/dialect.h \
	src/sim/fault.c src/sim/fault.h \
	src/sim/kart_outing.c src/sim/kart_outing.h \
	src/sim/mevo.c \
	src/sim/mevo_history.c src/sim/mevo_history.h \
	src/sim/mevo_radar.c src/sim/mevo_radar.h \
	src/sim/mevo_swing.c src/sim/mevo_swing.h \
	src/sim/minimate.c \
	src/sim/minimate_memory.c src/sim/minimate_memory.h \
	src/sim/minimate_quirks.c \
	src/sim/minimate_unit.c src/sim/minimate_unit.h \
	src/sim/mychron.c \
	src/sim/mychron_answers.c src/sim/mychron_answers.h \
	src/sim/mychron_logger.c src/sim/mychron_logger.h \
	src/sim/mychron_memory.c src/sim/mychron_memory.h \
	src/sim/mychron_probes.c src/sim/mychron_probes.h \
	src/sim/quirk.c src/sim/quirk.h \
	src/sim/scx.c \
	src/sim/sim.c src/sim/sim.h \
	src/sim/simulators.c src/sim/simulators.h \
	src/sim/stand_in.c src/sim/stand_in.h \
	src/sim/trackmate.c \
	src/sim/transcript.c src/sim/transcript.h \
	src/sim/xrk_writer.c src/sim/xrk_writer.h \
	src/store/alerts.c src/store/alerts.h \
	src/store/archive_event.c src/store/archive_event.h \
	src/store/archive_walk.c src/store/archive_walk.h \
	src/store/backup.c src/store/backup.h \
	src/store/bags.c src/store/bags.h \
	src/store/connection.h \
	src/store/copy.c src/store/copy.h \
	src/store/disk.c src/store/disk.h \
	src/store/erasures.c src/store/erasures.h \
	src/store/event_filter.c src/store/event_filter.h \
	src/store/event_load.c src/store/event_load.h \
	src/store/event_recheck.c src/store/event_recheck.h \
	src/store/events.c src/store/events.h \
	src/store/file_list.c src/store/file_list.h \
	src/store/meetings.c src/store/meetings.h \
	src/store/race_history.c src/store/race_history.h \
	src/store/races.c src/store/races.h \
	src/store/recording_file.c src/store/recording_file.h \
	src/store/recording_paths.c src/store/recording_paths.h \
	src/store/recordings.c src/store/recordings.h \
	src/store/roster.c src/store/roster.h \
	src/store/run_columns.c src/store/run_columns.h \
	src/store/runs.c src/store/runs.h \
	src/store/schema.c src/store/schema.h \
	src/store/seasons.c src/store/seasons.h \
	src/store/seismographs.c src/store/seismographs.h \
	src/store/setup_backup.c src/store/setup_backup.h \
	src/store/shot_import.c src/store/shot_import.h \
	src/store/shots.c src/store/shots.h \
	src/store/sites.c src/store/sites.h \
	src/store/sql.c src/store/sql.h \
	src/store/store.c src/store/store.h \
	src/store/tracks.c src/store/tracks.h \
	src/store/transaction.h \
	src/store/wal_restart.c src/store/wal_restart.h \
	src/web/db_routes.c src/web/db_routes.h \
	src/web/device_routes.c src/web/device_routes.h \
	src/web/mhd.c src/web/mhd.h \
	src/web/pages.c src/web/pages.h \
	src/web/room.c src/web/room.h \
	src/web/server.c src/web/server.h \
	src/web/updates.c src/web/updates.h \
	src/web/web.c src/web/web.h

# The compiler does not see what the assembler includes.
web_pages = src/web/pages/page.css src/web/pages/page.html src/web/pages/page.js
EXTRA_DIST += $(web_pages)
src/web/pages.$(OBJEXT): $(web_pages)

# The console, in path order.

libui_a_SOURCES += \
	ui/area.c ui/area.h \
	ui/bars.c ui/bars.h \
	ui/blast/dialogs.c \
	ui/blast/event_pages.c \
	ui/blast/event_tables.c \
	ui/blast/event_view.c ui/blast/event_view.h \
	ui/blast/export.c \
	ui/blast/import.c \
	ui/blast/lists.c \
	ui/blast/pages.c \
	ui/blast/pane.c \
	ui/blast/plots.c \
	ui/blast/recheck.c \
	ui/blast/setup_page.c \
	ui/blast/site_dialogs.c \
	ui/blast/sites_page.c \
	ui/blast/stored_lists.c \
	ui/blast/unit_dialogs.c \
	ui/blast/unit_tables.c \
	ui/blast/view.h \
	ui/connect.c ui/connect.h \
	ui/devices_pane.c \
	ui/doctor.c ui/doctor.h \
	ui/erase.c ui/erase.h \
	ui/help.c ui/help.h \
	ui/karts/list.h \
	ui/karts/list_dialogs.c \
	ui/karts/list_view.c \
	ui/karts/pane.c \
	ui/karts/preview.c \
	ui/karts/recording.c ui/karts/recording.h \
	ui/karts/recording_corners.c \
	ui/karts/recording_cursor.c \
	ui/karts/recording_dialogs.c \
	ui/karts/recording_edits.c \
	ui/karts/recording_load.c \
	ui/karts/recording_map.c \
	ui/karts/recording_pages.c \
	ui/karts/recording_plots.c \
	ui/karts/recording_setup.c \
	ui/karts/recording_tables.c \
	ui/karts/recording_view.h \
	ui/karts/rows.c \
	ui/keyboard.c ui/keyboard.h \
	ui/keys.c ui/keys.h \
	ui/page.h \
	ui/pages_code.c ui/pages_code.h \
	ui/pane.h \
	ui/panes.c ui/panes.h \
	ui/quit.c ui/quit.h \
	ui/race/banner.c \
	ui/race/big.c \
	ui/race/chart.c \
	ui/race/corrections.c \
	ui/race/export.c \
	ui/race/flags.c \
	ui/race/format_fields.c ui/race/format_fields.h \
	ui/race/history.c \
	ui/race/laps.c \
	ui/race/live.c \
	ui/race/meeting.c \
	ui/race/meeting_dialog.c \
	ui/race/meeting_menu.c \
	ui/race/overall.c \
	ui/race/pane.c \
	ui/race/roster.c \
	ui/race/rules_dialog.c \
	ui/race/season.c \
	ui/race/season_dialog.c \
	ui/race/standings.c \
	ui/race/stints.c \
	ui/race/trade_dialog.c \
	ui/race/view.c ui/race/view.h \
	ui/range/banner.c \
	ui/range/corrections.c \
	ui/range/figures.c \
	ui/range/files.c \
	ui/range/history_pages.c \
	ui/range/pages.c \
	ui/range/pane.c \
	ui/range/plots.c \
	ui/range/scene.h \
	ui/range/settings.c \
	ui/range/setup.c \
	ui/range/tables.c \
	ui/range/target.c \
	ui/range/view.c ui/range/view.h \
	ui/shell.c ui/shell.h \
	ui/terminal.c ui/terminal.h \
	ui/theme.c ui/theme.h \
	ui/widgets/advice.c ui/widgets/advice.h \
	ui/widgets/big_text.c ui/widgets/big_text.h \
	ui/widgets/canvas.c ui/widgets/canvas.h \
	ui/widgets/dialog.c ui/widgets/dialog.h \
	ui/widgets/export.c ui/widgets/export.h \
	ui/widgets/filter.c ui/widgets/filter.h \
	ui/widgets/plot.c ui/widgets/plot.h \
	ui/widgets/progress.c ui/widgets/progress.h \
	ui/widgets/table.c ui/widgets/table.h \
	ui/widgets/text_table.c ui/widgets/text_table.h \
	ui/widgets/views.c ui/widgets/views.h \
	ui/widgets/zoom.c ui/widgets/zoom.h

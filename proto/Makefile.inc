# The protocols and file formats, in path order.

libcore_a_SOURCES += \
	proto/blast/ascii.c proto/blast/ascii.h \
	proto/blast/ascii_header.c proto/blast/ascii_header.h \
	proto/blast/ascii_table.c proto/blast/ascii_table.h \
	proto/blast/ascii_text.c proto/blast/ascii_text.h \
	proto/blast/chain.c proto/blast/chain.h \
	proto/blast/channel.c proto/blast/channel.h \
	proto/blast/event.c proto/blast/event.h \
	proto/blast/event_file.c proto/blast/event_file.h \
	proto/blast/file_name.c proto/blast/file_name.h \
	proto/blast/histogram.c proto/blast/histogram.h \
	proto/blast/image.c proto/blast/image.h \
	proto/blast/layout.h \
	proto/blast/waveform.c proto/blast/waveform.h \
	proto/mevo/catalogue.c proto/mevo/catalogue.h \
	proto/mevo/collector.c proto/mevo/collector.h \
	proto/mevo/discovery.c proto/mevo/discovery.h \
	proto/mevo/field.c proto/mevo/field.h \
	proto/mevo/frame.c proto/mevo/frame.h \
	proto/mevo/layouts.c proto/mevo/layouts.h \
	proto/mevo/message.c proto/mevo/message.h \
	proto/mevo/profile.h \
	proto/mevo/script.c proto/mevo/script.h \
	proto/mevo/session.c proto/mevo/session.h \
	proto/mevo/shot.c proto/mevo/shot.h \
	proto/mevo/status.c proto/mevo/status.h \
	proto/minimate/account.c proto/minimate/account.h \
	proto/minimate/blank.c proto/minimate/blank.h \
	proto/minimate/exchange.c proto/minimate/exchange.h \
	proto/minimate/frame.c proto/minimate/frame.h \
	proto/minimate/image.c proto/minimate/image.h \
	proto/minimate/record.c proto/minimate/record.h \
	proto/minimate/script.c proto/minimate/script.h \
	proto/minimate/search.c proto/minimate/search.h \
	proto/minimate/session.c proto/minimate/session.h \
	proto/minimate/setup.c proto/minimate/setup.h \
	proto/minimate/status.c proto/minimate/status.h \
	proto/minimate/timestamp.c proto/minimate/timestamp.h \
	proto/minimate/walk.c proto/minimate/walk.h \
	proto/mychron/blank.c proto/mychron/blank.h \
	proto/mychron/discovery.c proto/mychron/discovery.h \
	proto/mychron/frame.c proto/mychron/frame.h \
	proto/mychron/info.c proto/mychron/info.h \
	proto/mychron/list.c proto/mychron/list.h \
	proto/mychron/live.c proto/mychron/live.h \
	proto/mychron/message.c proto/mychron/message.h \
	proto/mychron/session.c proto/mychron/session.h \
	proto/scx/packet.c proto/scx/packet.h \
	proto/scx/unit.c proto/scx/unit.h \
	proto/trackmate/decoder.c proto/trackmate/decoder.h \
	proto/trackmate/line.c proto/trackmate/line.h \
	proto/wire.h \
	proto/xrk/channel.c proto/xrk/channel.h \
	proto/xrk/container.c proto/xrk/container.h \
	proto/xrk/decoder.c proto/xrk/decoder.h \
	proto/xrk/definition.c proto/xrk/definition.h \
	proto/xrk/expansion.c \
	proto/xrk/file.c proto/xrk/file.h \
	proto/xrk/gps.c \
	proto/xrk/header.c proto/xrk/header.h \
	proto/xrk/laps.c \
	proto/xrk/metadata.c \
	proto/xrk/model.c proto/xrk/model.h \
	proto/xrk/pool.c proto/xrk/pool.h \
	proto/xrk/quick.c \
	proto/xrk/recording.c proto/xrk/recording.h \
	proto/xrk/samples.c \
	proto/xrk/strays.c \
	proto/xrk/timeline.c

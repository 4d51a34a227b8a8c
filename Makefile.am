# One non-recursive build. Each file in mk/ lists the sources and tests of one part.

AM_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I$(srcdir) \
	$(DEPS_CFLAGS) $(CURSES_CFLAGS) $(CHECK_CFLAGS)
AM_CFLAGS = -std=c11 $(WARNINGS) $(SANITIZERS)
AM_LDFLAGS = -Wl,--as-needed

bin_PROGRAMS = pitwall
pitwall_SOURCES = src/main.c
pitwall_LDADD = libui.a libcore.a $(DEPS_LIBS) $(CURSES_LIBS)

noinst_LIBRARIES = libcore.a libui.a
libcore_a_SOURCES =
libui_a_SOURCES =
libtest_a_SOURCES =
unit_tests =
benchmarks =
fuzzers =
dist_man_MANS =
EXTRA_DIST = bootstrap

include mk/frame.am
include mk/race.am
include mk/mevo.am
include mk/range.am
include mk/xrk.am
include mk/mychron.am
include mk/blast.am
include mk/minimate.am
include mk/contrib.am
include mk/faults.am
include mk/check.am
include mk/fuzz.am

# One non-recursive build. Each top folder lists its files in a Makefile.inc.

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
EXTRA_DIST = bootstrap debian

dist_man_MANS = \
	man/pitwall-blast.7 \
	man/pitwall-club.7 \
	man/pitwall-doctor.7 \
	man/pitwall-http.7 \
	man/pitwall-internals.7 \
	man/pitwall-karts.7 \
	man/pitwall-mevo.7 \
	man/pitwall-minimate.7 \
	man/pitwall-mychron.7 \
	man/pitwall-race.7 \
	man/pitwall-range.7 \
	man/pitwall-scx.7 \
	man/pitwall-sites.7 \
	man/pitwall-trackmate.7 \
	man/pitwall.1 \
	man/pitwall.5

include contrib/Makefile.inc
include proto/Makefile.inc
include src/Makefile.inc
include ui/Makefile.inc
include tests/Makefile.inc
include tests/fuzz/Makefile.inc

# For clangd and other editors. Every file is compiled alike, so nothing need be built first.
# Any string will do for the version, and that one needs no quotes.
editor_command = $(CC) -DPACKAGE_VERSION=__DATE__ $(AM_CPPFLAGS) $(CPPFLAGS) $(AM_CFLAGS)

compile_commands.json: Makefile
	$(AM_V_GEN)find $(addprefix $(abs_srcdir)/,proto src ui tests) -name '*.c' | sort | awk ' \
		BEGIN { print "[" } \
		{ printf "%s{\"directory\": \"%s\", \"file\": \"%s\", \"command\": \"%s -c %s\"}\n", \
			(NR > 1 ? "," : ""), "$(abs_builddir)", $$0, "$(editor_command)", $$0 } \
		END { print "]" }' >$@

DISTCLEANFILES = compile_commands.json

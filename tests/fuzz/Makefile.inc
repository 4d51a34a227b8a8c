# The libFuzzer targets listed here. They need clang, so they and their own copy of the
# core library are built apart, in build-fuzz/.
# Seeds go in tests/fuzz/inputs/NAME/; see tests/fuzz/run.
#
#   make fuzz         runs each for FUZZ_SECONDS; with -j, several at once
#   make fuzz-NAME    the same for tests/fuzz/NAME_fuzz.c alone
#   make fuzzcheck    runs each on its kept inputs, then on FUZZ_RUNS seeded mutations

fuzzers = \
	tests/fuzz/address_fuzz \
	tests/fuzz/blanking_fuzz \
	tests/fuzz/blast_event_fuzz \
	tests/fuzz/capture_fuzz \
	tests/fuzz/config_fuzz \
	tests/fuzz/doctor_fuzz \
	tests/fuzz/fs_golf_fuzz \
	tests/fuzz/gspro_fuzz \
	tests/fuzz/mevo_fuzz \
	tests/fuzz/minimate_fuzz \
	tests/fuzz/minimate_session_fuzz \
	tests/fuzz/mychron_answers_fuzz \
	tests/fuzz/mychron_fuzz \
	tests/fuzz/race_fuzz \
	tests/fuzz/radar_discovery_fuzz \
	tests/fuzz/radar_session_fuzz \
	tests/fuzz/roster_fuzz \
	tests/fuzz/scx_fuzz \
	tests/fuzz/setup_backup_fuzz \
	tests/fuzz/stand_in_fuzz \
	tests/fuzz/text_fuzz \
	tests/fuzz/trackmate_fuzz \
	tests/fuzz/typed_fuzz \
	tests/fuzz/xrk_fuzz

fuzz_support = \
	tests/fuzz/fuzz.c tests/fuzz/fuzz.h \
	tests/fuzz/playback.c tests/fuzz/playback.h

EXTRA_DIST += $(fuzzers:=.c) $(fuzz_support) tests/fuzz/inputs tests/fuzz/run

FUZZ_SECONDS = 600
FUZZ_BYTES = 20000
FUZZ_RUNS = 500
FUZZ_CC = clang
FUZZ_CFLAGS = -O1 -gline-tables-only

fuzz_cc = $(FUZZ_CC) -std=c11 -Wall $(FUZZ_CFLAGS) \
	-fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
fuzz_names = $(fuzzers:tests/fuzz/%_fuzz=%)
fuzz_sources = $(filter-out src/cli/% src/web/%,$(libcore_a_SOURCES)) $(fuzz_support) \
	tests/support/mevo_rig.c tests/support/support.c
fuzz_objects = $(patsubst %.c,build-fuzz/%.o,$(filter %.c,$(fuzz_sources)))

build-fuzz/%.o: %.c
	@$(MKDIR_P) $(@D)
	$(AM_V_CC)$(fuzz_cc) $(DEFS) $(AM_CPPFLAGS) $(CPPFLAGS) -MMD -MP -c -o $@ $<

build-fuzz/libcore.a: $(fuzz_objects)
	$(AM_V_AR)rm -f $@ && $(AR) $(ARFLAGS) $@ $^

$(fuzz_names:%=build-fuzz/%_fuzz): build-fuzz/%: build-fuzz/tests/fuzz/%.o build-fuzz/libcore.a
	$(AM_V_CCLD)$(fuzz_cc) $(LDFLAGS) -o $@ $^ $(DEPS_LIBS) $(CHECK_LIBS) $(LIBS)

-include $(fuzz_objects:.o=.d) $(fuzzers:%=build-fuzz/%.d)

fuzz: $(fuzz_names:%=fuzz-%)
fuzzcheck: $(fuzz_names:%=fuzzcheck-%)

# What a long run learns is kept in NAME.corpus for the next. Longer inputs reach the parsers' size
# limits; shorter ones are tried many times faster.
$(fuzz_names:%=fuzz-%): fuzz-%: build-fuzz/%_fuzz
	@$(MKDIR_P) build-fuzz/$*.corpus
	@$(srcdir)/tests/fuzz/run $< -max_total_time=$(FUZZ_SECONDS) -max_len=$(FUZZ_BYTES) \
		build-fuzz/$*.corpus

# Without the captures, which are too long for a short run.
$(fuzz_names:%=fuzzcheck-%): fuzzcheck-%: build-fuzz/%_fuzz
	@rm -rf build-fuzz/$*.fresh && $(MKDIR_P) build-fuzz/$*.fresh
	@PITWALL_CAPTURES= $(srcdir)/tests/fuzz/run $< -seed=1 -runs=$(FUZZ_RUNS) -reload=0 \
		build-fuzz/$*.fresh

clean-local:
	rm -rf build-fuzz

.PHONY: fuzz fuzzcheck $(fuzz_names:%=fuzz-%) $(fuzz_names:%=fuzzcheck-%)

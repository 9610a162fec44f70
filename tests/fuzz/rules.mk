# make fuzz runs the libFuzzer targets side by side under ASan and UBSan, FUZZ_SECONDS each.
# In build-fuzz/fuzz/, NAME.log is a target's output, NAME.corpus/ what it has learnt, and
# NAME-crash-… an input that broke a promise: `build-fuzz/fuzz/NAME FILE` runs that one again.
# make fuzz-briefly gives each a fixed number of inputs from a fixed seed, and forgets what it learnt.

FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= json csv layouts workbook
FUZZ_CORPUS ?= $(BUILD)/fuzz
FUZZERS := $(FUZZ_TARGETS:%=$(BUILD)/fuzz/%)
FUZZ_BUILD = BUILD=build-fuzz CC=clang CFLAGS='$(SANITIZE_CFLAGS) -fsanitize=fuzzer-no-link'

.PHONY: fuzz fuzz-briefly fuzz-build fuzzers

fuzz: fuzz-build
	@MAKEFLAGS= $(MAKE) --no-print-directory -j -k $(FUZZ_BUILD) $(FUZZ_TARGETS:%=fuzz/%)

fuzz-briefly: fuzz-build
	@corpus=$$(mktemp -d) && trap 'rm -rf "$$corpus"' EXIT && \
		$(MAKE) $(PARALLEL) -k $(FUZZ_BUILD) $(FUZZ_TARGETS:%=fuzz/%) \
		FUZZ_CORPUS="$$corpus" FUZZ_SECONDS=60 FUZZ_ARGS='-seed=1 -runs=20000'

fuzz-build:
	@scripts/install-packages build fuzz
	@$(MAKE) $(PARALLEL) $(FUZZ_BUILD) fuzzers

fuzzers: $(FUZZERS)

$(FUZZERS): $(call objects,$(addprefix tests/fuzz/,entry.c targets.c promises.c zipped.c)) \
		$(BUILD)/libschema.a $(BUILD)/libcleave.a
	@echo link $@
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $^ $(LIBRARIES) -o $@

fuzz/%: $(BUILD)/fuzz/% FORCE
	@mkdir -p $(FUZZ_CORPUS)/$*.corpus
	@UBSAN_OPTIONS=print_stacktrace=1 $< -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=20 \
		-dict=tests/fuzz/words.dict -artifact_prefix=$<- $(FUZZ_ARGS) \
		$(FUZZ_CORPUS)/$*.corpus tests/fuzz/seeds/$* 2> $<.log || { tail -n 60 $<.log; exit 1; }
	@echo "$*: $$(tail -n 1 $<.log)"

# make            the daemon and the command line, build/cleaved and build/cleave
# make install    both, with their man pages, under PREFIX (/usr/local); make uninstall removes them
# make run        install what is missing, build, and serve on 127.0.0.1:8080 (flags in ARGS)
# make test       install what is missing, build, and run every test
# make sanitize   the same tests under ASan and UBSan, built in build-sanitize/
# make lint       clang-format, clang-tidy with its warnings as errors, flake8, mypy, shellcheck
# make format     rewrite the C sources in the project's style
# make fuzz       the libFuzzer targets, built in build-fuzz/
# make deb        a Debian package, in build/
#
# One unit test: make build/tests/schema/test_decimal. One file's clang-tidy: make tidy/FILE.c.

BUILD ?= build
# The system's Python sees the modules that apt installs, and another on PATH may not.
export PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

# Nothing reads errno or the exception flags after arithmetic, and saying so lets more loops be
# vectorised. Results stay those of IEEE 754, which the safe bounds rely on.
CFLAGS ?= -O3 -g -fno-math-errno -fno-trapping-math -fno-plt
SANITIZE_CFLAGS := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all
SANITIZE_BUILD := BUILD=build-sanitize ASSERTS=1 CFLAGS='$(SANITIZE_CFLAGS)'
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wvla $(if $(findstring clang,$(CC)),-Wno-enum-float-conversion)
# GLPK and libcsv come without a file for pkg-config: CPPFLAGS and LDFLAGS can say where they are.
# A missing package is reported when the first object is built, since some goals install it first.
PKG_CONFIG ?= pkg-config
PACKAGES := libmicrohttpd jansson libzip expat zlib sqlite3 libpq libcurl gnutls libutf8proc
package_flags = $(shell $(PKG_CONFIG) $(1) $(PACKAGES) 2>/dev/null)
# Without fused multiply-adds, a job gives the same answer on every processor.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -pthread -ffp-contract=off $(call package_flags,--cflags)
ALL_CFLAGS := $(LANGUAGE) $(WARNINGS) $(if $(WERROR),-Werror) $(CPPFLAGS) $(CFLAGS)
LIBRARIES := -Wl,--as-needed $(call package_flags,--libs) -lglpk -lcsv -lm

find = $(if $(wildcard $(1)),$(sort $(shell find $(wildcard $(1)) -type f -name '$(2)')))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CODE := solver schema server clients/cli tests
SOURCES := $(call find,$(CODE),*.c)
HEADERS := $(call find,$(CODE),*.h)
TEST_SOURCES := $(call find,tests,test_*.c)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
SHELL_SCRIPTS := .ci/run scripts/install-packages

# Each archive uses only those after it.
ARCHIVES := $(addprefix $(BUILD)/,libserver.a libschema.a libcleave.a)

# The programs drop the solver's assertions, unless ASSERTS=1. Unit tests always keep them.
RELEASE_FLAGS := $(if $(ASSERTS),,-DNDEBUG)
CHECKED_ARCHIVES := $(if $(ASSERTS),$(ARCHIVES),$(ARCHIVES:libcleave.a=libchecked.a))

# Goals that install packages first build in a second make, on all cores unless -j says otherwise.
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

.PHONY: all run test test-programs sanitize sanitizer-builds lint linters quick-linters format clean FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/cleaved

include clients/cli/rules.mk
# The product builds without the tests, as it does in the image.
-include tests/rules.mk

run:
	@scripts/install-packages build run
	@$(MAKE) $(PARALLEL) all
	@printf '\nTry this in another terminal:\n\n    %s\n\n' \
		"curl 'localhost:8080/v1/jobs?stock=6000&kerf=3.2&wait=10' --data-binary @$(CURDIR)/docs/cut-list.csv"
	@exec $(BUILD)/cleaved $(ARGS)

test:
	@scripts/install-packages build test mip
	@$(MAKE) $(PARALLEL) test-programs
	@CLEAVED=$(abspath $(BUILD)/cleaved) $(PYTHON) scripts/run_tests.py $(UNIT_TESTS) $(SERVICE_TESTS)

test-programs: all $(UNIT_TESTS)

sanitize:
	@UBSAN_OPTIONS=print_stacktrace=1 $(MAKE) --no-print-directory test $(SANITIZE_BUILD) \
		SERVICE_TESTS='$(SANITIZED_SERVICE_TESTS)'

sanitizer-builds:
	@$(MAKE) $(PARALLEL) test-programs $(SANITIZE_BUILD)
	@$(MAKE) $(PARALLEL) thread-programs $(THREAD_BUILD)

lint:
	@scripts/install-packages build test lint
	@$(MAKE) $(PARALLEL) --keep-going --output-sync linters

linters: quick-linters $(addprefix tidy/,$(SOURCES))

# clang-tidy makes clang's warnings errors, and a build with WERROR=1 those of $(CC).
quick-linters:
	@clang-format --dry-run --Werror $(SOURCES) $(HEADERS)
	$(PYTHON) scripts/check_layers.py
	flake8
	mypy --strict scripts clients/python/cleave tests/bench/mip.py tests/bench/models.py
	shellcheck $(SHELL_SCRIPTS)

include schema/openapi/rules.mk
include server/metrics/rules.mk
-include tests/fuzz/rules.mk
include deploy/rules.mk

tidy/%: FORCE
	@echo clang-tidy $*
	@clang-tidy --quiet $* -- $(LANGUAGE) $(WARNINGS) -fno-caret-diagnostics

format:
	@clang-format -i $(SOURCES) $(HEADERS)

clean:
	rm -rf $(BUILD) build-sanitize build-threads

$(BUILD)/libcleave.a: $(call objects,$(filter solver/%,$(SOURCES)))
$(BUILD)/libchecked.a: $(patsubst %.c,$(BUILD)/checked/%.o,$(filter solver/%,$(SOURCES)))
$(BUILD)/libschema.a: $(call objects,$(filter schema/%,$(SOURCES)))
$(BUILD)/libserver.a: $(call objects,$(filter-out server/main.c,$(filter server/%,$(SOURCES))))
$(BUILD)/libtests.a: $(call objects,$(filter-out $(TEST_SOURCES),$(filter tests/%,$(SOURCES))))

include clients/dashboard/rules.mk

WORDS := schema/files/spreadsheet/words
$(call objects,$(WORDS)/vocabulary.c): $(wildcard $(WORDS)/languages/*.txt)

$(BUILD)/%.a: $(BUILD)/sources
	@rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(BUILD)/cleaved: $(call objects,server/main.c) $(ARCHIVES)
	@echo link $@
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/obj/%.o $(BUILD)/libtests.a $(CHECKED_ARCHIVES)
	@mkdir -p $(@D)
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -lcmocka -o $@

# This test makes allocations fail, and counts the blocks that are left.
$(BUILD)/tests/solver/test_faults: private LDFLAGS += \
	-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

$(BUILD)/tests/solver/engine/lp/test_fallback: private LDFLAGS += -Wl,--wrap=native_solve

define compile
@mkdir -p $(@D)
@echo compile $<
@$(CC) $(ALL_CFLAGS) $(1) -MMD -MP -c $< -o $@
endef

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	$(call compile,$(if $(filter solver/%,$<),$(RELEASE_FLAGS)))

$(BUILD)/checked/%.o: %.c $(BUILD)/flags
	$(call compile)

# These two files change only when their text does: new flags rebuild the objects, and a removed
# source leaves its archive.
remember = mkdir -p $(@D) && echo '$(1)' | cmp -s - $@ || echo '$(1)' > $@

$(BUILD)/flags: FORCE
	@$(PKG_CONFIG) --print-errors --exists $(PACKAGES)
	@$(call remember,$(CC) $(ALL_CFLAGS) $(RELEASE_FLAGS))

$(BUILD)/sources: FORCE
	@$(call remember,$(SOURCES))

-include $(foreach kind,obj checked,$(patsubst %.c,$(BUILD)/$(kind)/%.d,$(SOURCES)))

# make soak               kill -9 the daemon 200 times under load (KILLS, SEED)
# make sanitize-threads   the tests in which threads meet, under ThreadSanitizer
# make bench-load         the figures of "The daemon" in docs/benchmarks.md

KILLS ?= 200
SERVICE_PYTHON = CLEAVED=$(abspath $(BUILD)/cleaved) PYTHONPATH=tests/service $(PYTHON)

THREAD_CFLAGS := -O1 -g1 -fsanitize=thread
# test_native is long, and has one thread.
THREAD_UNIT_TESTS := $(filter-out %/test_native,\
	$(filter $(BUILD)/tests/server/% $(BUILD)/tests/solver/engine/%,$(UNIT_TESTS)))
THREAD_SERVICE_TESTS := $(patsubst %,tests/service/test_%.py,faults history job_limits kills queue)

.PHONY: soak sanitize-threads test-threads bench-load

soak: $(BUILD)/cleaved
	@KILLS=$(KILLS) $(SERVICE_PYTHON) -m unittest test_kills

sanitize-threads:
	@scripts/install-packages build test
	@TSAN_OPTIONS=halt_on_error=1 $(MAKE) $(PARALLEL) test-threads \
		BUILD=build-threads CFLAGS='$(THREAD_CFLAGS)'

test-threads: $(BUILD)/cleaved $(THREAD_UNIT_TESTS)
	@$(SERVICE_PYTHON) scripts/run_tests.py $(THREAD_UNIT_TESTS) $(THREAD_SERVICE_TESTS)

bench-load: $(BUILD)/cleaved
	@scripts/install-packages bench
	@$(SERVICE_PYTHON) tests/bench/load.py $(ARGS)

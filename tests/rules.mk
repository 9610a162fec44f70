# make soak               kill -9 the daemon 200 times under load (KILLS, SEED)
# make test-postgres      the tests of the store and the daemon, on a throwaway PostgreSQL
# make soak-cluster       three daemons take 2,000 jobs while they and PostgreSQL fail (JOBS, SEED)
# make sanitize-threads   the tests in which threads meet, under ThreadSanitizer
# make bench              every type of problem beside CBC or glpsol (flags in ARGS)
# make bench-load         polls, streams, memory and a million jobs
# make bench-stores       the cost of a job on each store
# make bench-planning     batches, searches and urgent jobs

KILLS ?= 200
JOBS ?= 2000
SERVICE_PYTHON = CLEAVED=$(abspath $(BUILD)/cleaved) PYTHONPATH=tests/service $(PYTHON)

THREAD_CFLAGS := -O1 -g1 -fsanitize=thread
THREAD_BUILD := BUILD=build-threads ASSERTS=1 CFLAGS='$(THREAD_CFLAGS)'
# test_native is long, and has one thread.
THREAD_UNIT_TESTS := $(filter-out %/test_native,\
	$(filter $(BUILD)/tests/server/% $(BUILD)/tests/solver/engine/% %/test_materials,$(UNIT_TESTS)))
THREAD_SERVICE_TESTS := $(patsubst %,tests/service/test_%.py,faults history job_limits kills queue \
	threads preemption planning_system)

# These modules test scripts and pages, and reach no C that the others do not.
SANITIZED_SERVICE_TESTS := $(filter-out $(patsubst %,tests/service/test_%.py,bench docs layers \
	python_package),$(call find,tests/service,test_*.py))

STORE_UNIT_TESTS := $(filter $(BUILD)/tests/server/test_store%,$(UNIT_TESTS))
# These modules ask nothing of the store that the others do not.
STORELESS_TESTS := $(patsubst %,tests/service/test_%.py,access agreement bench cli cut_lists docs exporters \
	fresh_machine http_limits layers python_package store_faults workbooks)
POSTGRES_SERVICE_TESTS := $(filter-out $(STORELESS_TESTS),$(call find,tests/service,test_*.py))

SHELL_SCRIPTS += scripts/with-postgres

.PHONY: soak test-postgres soak-cluster sanitize-threads thread-programs test-threads bench bench-load \
	bench-stores bench-planning

soak: $(BUILD)/cleaved
	@KILLS=$(KILLS) $(SERVICE_PYTHON) -m unittest test_kills

# No test cuts the power, so PostgreSQL need not wait for the disk.
test-postgres:
	@scripts/install-packages build test postgres
	@$(MAKE) $(PARALLEL) all $(STORE_UNIT_TESTS)
	@CLEAVE_TEST_POSTGRES_OPTIONS='-c fsync=off' scripts/with-postgres env $(SERVICE_PYTHON) \
		scripts/run_tests.py $(STORE_UNIT_TESTS) $(POSTGRES_SERVICE_TESTS)

soak-cluster: $(BUILD)/cleaved
	@scripts/install-packages postgres
	@JOBS=$(JOBS) SOAK=1 scripts/with-postgres env $(SERVICE_PYTHON) -m unittest test_cluster_soak

sanitize-threads:
	@scripts/install-packages build test
	@TSAN_OPTIONS=halt_on_error=1 $(MAKE) $(PARALLEL) test-threads $(THREAD_BUILD)

thread-programs: all $(THREAD_UNIT_TESTS)

test-threads: thread-programs
	@$(SERVICE_PYTHON) scripts/run_tests.py $(THREAD_UNIT_TESTS) $(THREAD_SERVICE_TESTS)

bench:
	@scripts/install-packages build mip
	@$(MAKE) $(PARALLEL) all
	@$(SERVICE_PYTHON) tests/bench/solvers.py $(ARGS)

bench-load: $(BUILD)/cleaved
	@scripts/install-packages bench
	@$(SERVICE_PYTHON) tests/bench/load.py $(ARGS)

bench-stores: $(BUILD)/cleaved
	@scripts/install-packages bench postgres
	@scripts/with-postgres env $(SERVICE_PYTHON) tests/bench/stores.py

bench-planning: $(BUILD)/cleaved
	@scripts/install-packages postgres
	@scripts/with-postgres env $(SERVICE_PYTHON) tests/bench/planning.py $(ARGS)

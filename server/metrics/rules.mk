.PHONY: lint-metrics
lint-metrics:
	@scripts/install-packages build test metrics
	@$(MAKE) $(PARALLEL) all
	@CLEAVED=$(abspath $(BUILD)/cleaved) PYTHONPATH=tests/service $(PYTHON) tests/promtool/lint.py

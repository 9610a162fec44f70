# The assembler embeds these files, so the compiler does not list them as dependencies.
$(BUILD)/obj/schema/openapi/openapi.o: $(wildcard schema/openapi/*.json)

REDOCLY := tests/redocly/node_modules/.bin/redocly

.PHONY: lint-openapi
lint-openapi:
	@scripts/install-packages build test node
	@$(MAKE) $(PARALLEL) all $(REDOCLY)
	@CLEAVED=$(abspath $(BUILD)/cleaved) PYTHONPATH=tests/service $(PYTHON) tests/redocly/lint.py

$(REDOCLY): tests/redocly/package-lock.json
	cd tests/redocly && npm ci --ignore-scripts --no-audit --no-fund
	@touch $@

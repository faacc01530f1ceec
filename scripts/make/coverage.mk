# make coverage   runs what `make test` runs, shows the share of the lines in src/ that it reached,
#                 and fails below the minimum. The lines themselves are in BUILD/coverage/report/.

COVERAGE_MINIMUM := 90
COVERAGE_BUILD := $(BUILD)/coverage

# A process may end by _exit(), by exec or by a signal, and then its lines do not count.
COVERAGE_FLAGS := -O0 --coverage -fprofile-update=atomic -fprofile-abs-path
COVERAGE_MAKE = $(QUIET_MAKE) BUILD=$(COVERAGE_BUILD) CC=gcc VARIANT='$(COVERAGE_FLAGS)' \
	PRELOAD_VARIANT='$(COVERAGE_FLAGS)'

.PHONY: coverage

coverage:
	@scripts/install-packages build test coverage
	@mkdir -p $(COVERAGE_BUILD)/report
	@find $(COVERAGE_BUILD) -name '*.gcda' -delete
	@+$(COVERAGE_MAKE) run-unit
	@+$(COVERAGE_MAKE) test-system
	@gcovr --root . --filter src/ --json-summary $(COVERAGE_BUILD)/report/summary.json \
		--html-details $(COVERAGE_BUILD)/report/index.html $(COVERAGE_BUILD)
	@scripts/coverage-table $(COVERAGE_BUILD)/report/summary.json $(COVERAGE_MINIMUM)

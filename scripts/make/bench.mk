# make bench   measures the figures of docs/performance.md; FIGURE='sdo sim' selects among them

PROBES := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/probe_*.c))

.PHONY: bench probes

bench: $(VENV)/installed
	@scripts/install-packages build test
	@+$(QUIET_MAKE) all probes
	@$(VENV)/bin/python tests/bench/bench.py $(BUILD) $(FIGURE)

probes: $(PROBES)

$(PROBES): %: %.o $(BUILD)/tests/bench/probe.o $(LIBRARY)
	$(LINK) -o $@ $^ $(LIBRARIES) $(LDLIBS)

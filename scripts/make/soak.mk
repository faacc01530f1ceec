# make soak   the tests in tests/soak at their full length, with their figures (about half an hour)

.PHONY: soak

soak:
	@scripts/install-packages build test
	@+$(QUIET_MAKE) all
	CANEMU=$(abspath $(BUILD)/canemu) CANEMU_SOAK=full $(SYSTEM_PYTHON) -m pytest -v \
		--capture=tee-sys tests/soak $(PYTEST_FLAGS)

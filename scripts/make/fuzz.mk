# make fuzz   every libFuzzer target under ASan and UBSan, briefly and the same way every time
#             FUZZ_SECONDS=600 searches that long with each; FUZZ='canopen eds' picks targets

FUZZ ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(sort $(wildcard tests/fuzz/fuzz_*.c)))
FUZZ_CC ?= clang
FUZZ_PROGRAMS = $(FUZZ:%=$(BUILD)/tests/fuzz/fuzz_%)
FUZZ_HELPERS := $(filter-out tests/fuzz/fuzz_%,$(wildcard tests/fuzz/*.c))

# The stack's depth varies with its address, which would make two runs differ.
FUZZ_VARIANT = $(SANITIZE) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=stack-depth

.PHONY: fuzz fuzz-programs

fuzz:
	@scripts/install-packages build fuzz
	@+$(QUIET_MAKE) BUILD=$(BUILD)/fuzz CC=$(FUZZ_CC) VARIANT='$(FUZZ_VARIANT)' fuzz-programs
	@scripts/run-fuzzers $(if $(FUZZ_SECONDS),--seconds $(FUZZ_SECONDS)) $(BUILD)/fuzz $(FUZZ)

fuzz-programs: $(FUZZ_PROGRAMS)

$(BUILD)/libfuzzing.a: $(FUZZ_HELPERS:%.c=$(BUILD)/%.o)
	$(RM) $@
	$(AR) qcs $@ $^

$(BUILD)/tests/fuzz/fuzz_profile: LDLIBS += -Wl,--wrap=profile_locate

# Before LLVM 18, ASan can fail to start in a position-independent program on a recent kernel.
$(FUZZ_PROGRAMS): %: %.o $(BUILD)/libfuzzing.a $(BUILD)/libsupport.a $(LIBRARY)
	$(LINK) -fsanitize=fuzzer -no-pie -o $@ $^ $(LIBRARIES) $(LDLIBS)

# make deb            a Debian package in build/deb
# make test-package   lintian; then the package, installed, and a fresh clone each run a sensor
# make test-systemd   the package's units under a real systemd, in User-Mode Linux
# make arm64          cross-compiles into build/arm64
# make test-arm64     that build, under qemu-user, simulates the same bytes as the native one

.PHONY: deb test-package test-systemd arm64 test-arm64

DEB_FOLDER = $(BUILD)/deb
DEB_INPUTS = Makefile $(wildcard README.md) completion debian docs include man profiles scripts src systemd
DEB = $(DEB_FOLDER)/canemu_$(VERSION)_$$(dpkg --print-architecture).deb

deb: $(DEB_FOLDER)/built

# From a copy, since dpkg-buildpackage cleans the tree and writes into the folder above it.
$(DEB_FOLDER)/built: $(shell find $(DEB_INPUTS) -type f)
	@scripts/install-packages build deb
	$(RM) -r $(@D)
	mkdir -p $(@D)/source
	cp -R $(DEB_INPUTS) $(@D)/source
	cd $(@D)/source && env -u MAKEFLAGS -u BUILD DEB_BUILD_OPTIONS="terse $$DEB_BUILD_OPTIONS" \
		dpkg-buildpackage --build=binary --no-sign
	touch $@

test-package: deb
	@scripts/install-packages package
	lintian --fail-on error $(DEB)
	tests/package/test-installed $(DEB)

GUEST_PACKAGES = can-utils iproute2 libcyaml1 libev4 libsocketcan2 libncursesw6

$(BUILD)/guest.ext4: scripts/make-guest-image
	@scripts/install-packages guest
	@mkdir -p $(@D)
	scripts/make-guest-image $@ $(GUEST_PACKAGES)

test-systemd: deb $(BUILD)/guest.ext4
	tests/package/test-systemd $(BUILD)/guest.ext4 $(DEB)

SYSROOT = $(abspath $(BUILD)/arm64-sysroot)

$(BUILD)/arm64-sysroot/unpacked: scripts/make-sysroot
	scripts/make-sysroot $(@D) arm64 libc6-dev libcyaml-dev libyaml-dev libev-dev libsocketcan-dev \
		libncurses-dev
	touch $@

arm64: $(BUILD)/arm64-sysroot/unpacked
	@scripts/install-packages arm64
	@+$(QUIET_MAKE) BUILD=$(BUILD)/arm64 CC='aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)' \
		AR=aarch64-linux-gnu-ar all

test-arm64: arm64
	@scripts/install-packages build qemu
	@+$(QUIET_MAKE) all
	tests/package/test-same-bytes $(BUILD)/canemu qemu-aarch64 -L $(SYSROOT) $(BUILD)/arm64/canemu

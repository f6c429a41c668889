# make deps [GOAL...]: install the Debian packages that the goals need, then make the goals.
# A second make does the goals, because libraries are looked for as the Makefile is read.

BUILD_PACKAGES := gcc libc6-dev pkgconf libnetpbm-dev libpng-dev zlib1g-dev libmpfr-dev libisal-dev \
	libjpeg-dev libgif-dev libmicrohttpd-dev libopenexr-dev
CHECK_PACKAGES := bats libcmocka-dev netpbm pngcheck mandoc python3-numpy python3-pil bsdutils time \
	curl strace ffmpeg chafa openexr
NODE := $(if $(shell command -v npm),,npm)

packages.check := $(CHECK_PACKAGES)
packages.check-sanitized := $(CHECK_PACKAGES)
packages.check-minimal := $(CHECK_PACKAGES)
packages.check-posix := $(CHECK_PACKAGES)
packages.check-threads := $(CHECK_PACKAGES)
packages.check-browser := chromium fonts-dejavu-core $(NODE)
packages.check-cluster := bats parallel openssh-server openssh-client python3
packages.check-slurm := bats slurmctld slurmd slurm-client munge python3
packages.check-install := bats pngcheck git dpkg-dev
packages.check-arm64 := gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user libmpfr-dev:arm64 \
	libcmocka-dev:arm64
packages.check-avx512 := libsimde-dev libcmocka-dev
packages.deb := dpkg-dev
packages.fuzz := clang libclang-rt-dev
packages.bench := netpbm time ffmpeg
packages.gallery := netpbm
packages.lint := clang clang-format clang-tidy shellcheck mandoc libcmocka-dev libomp-dev \
	flake8 mypy python3-numpy $(NODE)

GOALS := $(filter-out deps,$(MAKECMDGOALS))
PACKAGES := $(BUILD_PACKAGES) $(foreach goal,$(or $(GOALS),check),$(packages.$(goal)))

.PHONY: deps $(GOALS)
deps:
	@.make/install-packages.sh $(sort $(PACKAGES))
	$(if $(GOALS),+$(MAKE) $(GOALS))

$(GOALS): deps
	@:

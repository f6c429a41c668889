# Tests, linters and the benchmark. mbtools(7) says what each goal does.

# tests/unit/mbcolor_x.c is linked with the parts of mbcolor, and so on.
parts_for = $(filter-out %/main.o,$(call objects,cmd/$(firstword $(subst _, ,$(1)))))
UNITS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*.c))
UNITS := $(filter-out $(if $(filter posix,$(SYSTEM)),$(BUILD)/tests/common_linux_%),$(UNITS))
HELPERS := $(patsubst tests/cli/%.c,$(BUILD)/tests/%,$(wildcard tests/cli/*.c))
# The slowest start first.
SLOW_TESTS := tests/cli/long.bats tests/cli/deep.bats tests/cli/formulas.bats \
	tests/cli/channels.bats tests/cli/manual.bats
TESTS = $(SLOW_TESTS) $(filter-out $(SLOW_TESTS),$(wildcard tests/cli/*.bats)) $(UNITS)

FUZZERS := $(patsubst tests/fuzz/%.c,$(BUILD)/fuzzers/%,$(wildcard tests/fuzz/*.c))
FUZZ_SECONDS ?= 180
SANITIZE := -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

.PHONY: check check-sanitized check-threads check-minimal check-posix check-cross \
	check-browser check-cluster check-slurm check-install check-arm64 check-avx512 \
	fuzz fuzz-each bench
check: all $(UNITS) $(HELPERS)
	@BUILD=$(abspath $(BUILD)) SYSTEM=$(SYSTEM) tests/run.sh $(TESTS)

check-sanitized:
	+SANITIZED=yes $(MAKE) check BUILD=build/sanitized CFLAGS='$(SANITIZE)'

# Older ThreadSanitizers cannot start under the address randomisation of newer kernels.
check-threads:
	+SANITIZED=yes $$(setarch -R true 2>/dev/null && echo setarch -R) $(MAKE) check \
		BUILD=build/threads CFLAGS='-O1 -g1 -fsanitize=thread' UNITS= TESTS='tests/cli/threads.bats tests/cli/serve.bats'

check-minimal:
	+$(MAKE) check BUILD=build/minimal $(OPTIONAL:%=%=no) \
		TESTS='tests/cli/png.bats tests/cli/minimal/build.bats'

check-posix:
	+$(MAKE) check BUILD=build/posix SYSTEM=posix

check-cross:
	+tests/cross.sh $(MAKE)

check-cluster: all
	@BUILD=$(abspath $(BUILD)) tests/run.sh tests/cluster/parallel.bats

check-slurm: all
	@BUILD=$(abspath $(BUILD)) tests/run.sh tests/cluster/slurm.bats

check-install: all
	@BUILD=$(abspath $(BUILD)) tests/run.sh tests/install/install.bats

check-arm64:
	+$(MAKE) build/arm64/tests/mbcompute_kernels BUILD=build/arm64 CC=aarch64-linux-gnu-gcc \
		AR=aarch64-linux-gnu-ar CFLAGS='-O2 -Werror' LIBS='-lmpfr -lgmp -lm'
	@BUILD=build/arm64 RUNNER=qemu-aarch64 tests/run.sh build/arm64/tests/mbcompute_kernels

# Only the AVX-512 kernel is compiled differently, and only where the CPU can stand in for it.
build/avx512/obj/cmd/mbcompute/isa/avx512.o: \
	private OUR_CFLAGS += -mavx2 -mfma -Wno-psabi -include tests/unit/emulated_avx512.h
check-avx512:
	+if grep -qsw avx2 /proc/cpuinfo; then \
		$(MAKE) build/avx512/tests/mbcompute_kernels BUILD=build/avx512 CFLAGS=-O1 && \
		BUILD=build/avx512 tests/run.sh build/avx512/tests/mbcompute_kernels; fi

check-browser: all build/node/node_modules
	@BUILD=$(abspath $(BUILD)) NODE_PATH=$(abspath build/node/node_modules) \
		tests/run.sh $(wildcard tests/browser/*.test.js)

build/node/node_modules: tests/browser/package.json
	mkdir -p $(@D)
	cp $< $(@D)
	cd $(@D) && npm install --silent --no-audit --no-fund --ignore-scripts
	touch $@

$(UNITS): $(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $$(call parts_for,$$*) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS) -lcmocka $(LDLIBS)

# These are the judges, not the judged, so they get no sanitizer.
$(HELPERS): $(BUILD)/tests/%: tests/cli/%.c
	@mkdir -p $(@D)
	$(CC) $(OUR_CPPFLAGS) $(CPPFLAGS) -O2 -o $@ $< $(OUR_LDFLAGS) $(LDFLAGS) $(LIBS)

fuzz:
	+$(MAKE) fuzz-each BUILD=build/fuzz CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

# What a fuzzer finds is left beside it; the corpus grows from run to run.
fuzz-each: $(FUZZERS:%=%.run)
$(BUILD)/fuzzers/%.run: $(BUILD)/fuzzers/%
	mkdir -p $<.corpus
	LSAN_OPTIONS=suppressions=tests/fuzz/leaks.txt $< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=10 \
		-artifact_prefix=$<. $<.corpus tests/fuzz/seeds tests/fixtures >$<.log 2>&1 || \
		{ tail -n 40 $<.log; false; }
	grep -a ^Done $<.log

$(FUZZERS): $(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $$(call parts_for,$$*) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS) $(LDLIBS)

bench: all $(addprefix $(BUILD)/bench/,yardstick empty) \
		$(if $(filter x86_64,$(shell uname -m)),$(BUILD)/bench/yardstick-avx2)
	@BUILD=$(abspath $(BUILD)) tests/bench/bench.py $(SECTIONS)

$(BUILD)/bench/yardstick: tests/bench/yardstick.c
	@mkdir -p $(@D)
	$(CC) -O2 -march=native -fopenmp -o $@ $< -lm

$(BUILD)/bench/yardstick-avx2: tests/bench/yardstick.c
	@mkdir -p $(@D)
	$(CC) -O2 -march=haswell -fopenmp -o $@ $< -lm

$(BUILD)/bench/empty:
	@mkdir -p $(@D)
	echo 'int main(void) { return 0; }' | $(CC) -O2 -x c -o $@ -

include tests/lint.mk

# Tests, linters and the benchmark. mbtools(7) says what each goal does.

# tests/unit/mbcolor_x.c is linked with the parts of mbcolor, and so on.
parts_for = $(filter-out %/main.o,$(call objects,cmd/$(firstword $(subst _, ,$(1)))/*.c))
UNITS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*.c))
HELPERS := $(patsubst tests/cli/%.c,$(BUILD)/tests/%,$(wildcard tests/cli/*.c))
TESTS = $(wildcard tests/cli/*.bats) $(UNITS)

.PHONY: check check-sanitized check-minimal bench
check: all $(UNITS) $(HELPERS)
	@BUILD=$(abspath $(BUILD)) tests/run.sh $(TESTS)

check-sanitized:
	+SANITIZED=yes $(MAKE) check BUILD=build/sanitized \
		CFLAGS='-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'

check-minimal:
	+$(MAKE) check BUILD=build/minimal $(OPTIONAL:%=%=no) \
		TESTS='tests/cli/png.bats tests/cli/minimal/build.bats'

$(UNITS): $(BUILD)/tests/%: $(BUILD)/obj/tests/unit/%.o $$(call parts_for,$$*) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lcmocka $(LIBS) $(LDLIBS)

$(HELPERS): $(BUILD)/tests/%: $(BUILD)/obj/tests/cli/%.o
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lmpfr -lm $(LDLIBS)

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

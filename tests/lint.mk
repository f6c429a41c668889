# make lint: formatters and linters on all code, and strict compilers and types on the source.

files = $(sort $(shell find .ci .make cmd common man tests -name node_modules -prune -o \
	-type f \( $(1) \) -print))
C_FILES = $(call files,-name '*.c')
SOURCE_C_FILES = $(filter-out tests/%,$(C_FILES))
LINT_FLAGS = -std=c11 $(OUR_CPPFLAGS)
STRICT := -Werror -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings
LINTS := $(addprefix lint-,includes templates format tidy gcc clang shell luck python script manual)

.PHONY: lint $(LINTS)
lint: $(LINTS)

lint-includes:
	tests/includes.sh

# An editor opens a template alone, so each must compile so.
lint-templates:
	for template in $(call files,-name '*_tmpl.h'); do echo "#include \"$$template\"" | \
		gcc $(LINT_FLAGS) $(STRICT) -Wno-unused-function -fsyntax-only -x c - || exit; done

# The yardstick is fixed, so that figures stay comparable: its layout is not ours to change.
lint-format:
	clang-format --dry-run -Werror $(filter-out %/yardstick.c,$(call files,-name '*.[ch]'))

# One file a run, as the analyser carries state from one to the next.
lint-tidy:
	printf '%s\n' $(C_FILES) | xargs -P "$$(nproc)" -I {} sh -c \
		'said=$$(clang-tidy --quiet "$$@" 2>&1) || { echo "$$said"; exit 1; }' \
		sh {} -- -fopenmp $(LINT_FLAGS)

lint-gcc lint-clang: lint-%:
	$* $(LINT_FLAGS) $(STRICT) -fsyntax-only $(SOURCE_C_FILES)

lint-shell:
	shellcheck -x .ci/run $(call files,-name '*.sh' -o -name '*.bash' -o -name '*.bats')

lint-luck:
	tests/luck.sh $(filter-out %/helper.bats,$(call files,-name '*.bats'))

lint-python:
	/usr/bin/python3 -m flake8 $(call files,-name '*.py')
	/usr/bin/python3 -m mypy --strict --cache-dir $(BUILD)/mypy $(wildcard man/examples/*.py)

lint-script: build/node/node_modules
	NODE_PATH=$(abspath $<) $</.bin/eslint -c tests/browser/eslint.config.js $(call files,-name '*.js')
	$</.bin/tsc --noEmit --allowJs --checkJs --strict --target es2022 --module es2022 \
		$(wildcard cmd/mbserve/explorer/*.js)

# Cross references are checked by a test, as our pages need not be installed.
lint-manual:
	said=$$(mandoc -T lint $(wildcard man/*.[157]) 2>/dev/null); status=$$?; \
		! printf %s "$$said" | grep -v 'referenced manual not found' && [ $$status -le 1 ]

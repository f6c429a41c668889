# make              build the programs into build/bin
# make demo         write out.png
# make check        run the tests
# make install      install under PREFIX, which is /usr/local
# make deps GOAL    first install the packages that GOAL needs, or name them
# mbtools(7) lists the other goals.

VERSION := 1.1.0

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
MAKEFLAGS += --no-builtin-rules --no-print-directory

ifneq ($(filter deps,$(MAKECMDGOALS)),)
include .make/deps.mk
else

BUILD := build
CFLAGS ?= -O2 -g

# Contraction is off so that every kernel rounds exactly as it is written. Nothing reads errno or
# the exception flags after arithmetic, and saying so lets loops be vectorised.
OUR_CFLAGS := -std=c11 -pthread -ffp-contract=off -fno-math-errno -fno-trapping-math -Wall -Wextra
OUR_CPPFLAGS := -I. -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 -DMBTOOLS_VERSION='"$(VERSION)"'
OUR_LDFLAGS := -pthread

include .make/system.mk

PROGRAMS := $(filter-out mbserve,$(notdir $(wildcard cmd/*))) $(call with,HTTPD,mbserve)

sources = $(filter-out $(OTHER_TWINS),$(wildcard $(1)/*.c $(1)/*/*.c $(1)/*/*/*.c))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(call sources,$(1))) \
	$(if $(filter cmd/mbserve,$(1)),$(BUILD)/obj/explorer.o)
COMMON := $(BUILD)/libcommon.a
BINARIES := $(PROGRAMS:%=$(BUILD)/bin/%)
COMPILE = $(CC) $(OUR_CPPFLAGS) $(CPPFLAGS) $(OUR_CFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(OUR_LDFLAGS) $(LDFLAGS)

.PHONY: all objects demo gallery clean FORCE
all: $(BINARIES)
	@$(foreach library,$(OPTIONAL),$(if $(call with,$(library),yes),, \
		echo 'Left out: $(lack.$(library)).';)) :

# Compiles every file and links nothing, for a system whose libraries are not at hand.
objects: $(foreach folder,common $(PROGRAMS:%=cmd/%),$(call objects,$(folder)))

demo: all
	export PATH="$(abspath $(BUILD))/bin:$$PATH" && \
		mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png

gallery: all
	cd man/pictures && export PATH="$(abspath $(BUILD))/bin:$$PATH" && \
		mbrender --batch gallery.txt -w 280 -s 4 -q 88 && ./sheet.sh looks.jpg -w 212 -s 4 && \
		mbrender --batch film.txt

clean:
	rm -rf build

# This file changes when the flags or the libraries found do, and then all is built again.
$(BUILD)/flags: export FLAGS = $(SYSTEM) $(COMPILE) $(LINK) $(LIBS)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo "$$FLAGS" | cmp -s - $@ || echo "$$FLAGS" > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

EXPLORER := $(wildcard cmd/mbserve/explorer/*.* cmd/mbserve/explorer/*/*)
$(BUILD)/obj/explorer.o: $(EXPLORER) .make/embed.sh cmd/mbserve/route/embedded.h $(BUILD)/flags
	@mkdir -p $(@D)
	.make/embed.sh cmd/mbserve/explorer $(EXPLORER) > $(BUILD)/explorer.c
	$(COMPILE) -c -o $@ $(BUILD)/explorer.c

$(COMMON): $(call objects,common)
	rm -f $@
	$(AR) rcs $@ $^

.SECONDEXPANSION:
$(BINARIES): $(BUILD)/bin/%: $$(call objects,cmd/$$*) $(COMMON)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBS) $(LDLIBS)

include .make/install.mk tests/tests.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)

endif

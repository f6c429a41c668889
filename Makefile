# make              build the programs into build/bin
# make demo         write out.png
# make check        run the tests
# make install      install under PREFIX, which is /usr/local
# make deps GOAL    first install the Debian packages that GOAL needs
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
OUR_CPPFLAGS := -I. -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DMBTOOLS_VERSION='"$(VERSION)"'
OUR_LDFLAGS := -pthread -Wl,--as-needed

# Optional libraries are used if their header is found; ISAL=no and the like overrule that.
found = $(shell $(CC) $(CPPFLAGS) -E -include stdio.h -include $(1) -x c /dev/null \
	>/dev/null 2>&1 && echo yes || echo no)
OPTIONAL := ISAL JPEG GIF HTTPD EXR
header.ISAL := isa-l/igzip_lib.h
header.JPEG := jpeglib.h
header.GIF := gif_lib.h
header.HTTPD := microhttpd.h
header.EXR := OpenEXR/openexr.h
lack.ISAL := faster PNG, which needs ISA-L (libisal-dev)
lack.JPEG := JPEG, which needs libjpeg (libjpeg-dev)
lack.GIF := GIF, which needs giflib (libgif-dev)
lack.HTTPD := mbserve, which needs libmicrohttpd (libmicrohttpd-dev)
lack.EXR := mbdump -f exr, which needs OpenEXR 3.1 (libopenexr-dev)
$(foreach library,$(OPTIONAL),$(if $($(library)),, \
	$(eval $(library) := $(call found,$(header.$(library))))))
with = $(if $(filter yes,$($(1))),$(2))
OUR_CPPFLAGS += $(foreach library,$(OPTIONAL),$(call with,$(library),-DHAVE_$(library)))

PROGRAMS := $(filter-out mbserve,$(notdir $(wildcard cmd/*))) $(call with,HTTPD,mbserve)

# The linker keeps only those that a program uses.
LIBS := -lnetpbm -lpng -lz -lmpfr -lgmp -lm $(call with,ISAL,-lisal) $(call with,JPEG,-ljpeg) \
	$(call with,GIF,-lgif) $(call with,HTTPD,-lmicrohttpd) $(call with,EXR,-lOpenEXRCore)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)/*.c $(1)/*/*.c))
COMMON := $(BUILD)/libcommon.a
BINARIES := $(PROGRAMS:%=$(BUILD)/bin/%)
COMPILE = $(CC) $(OUR_CPPFLAGS) $(CPPFLAGS) $(OUR_CFLAGS) $(CFLAGS)
LINK = $(CC) $(CFLAGS) $(OUR_LDFLAGS) $(LDFLAGS)

.PHONY: all demo gallery clean FORCE
all: $(BINARIES)
	@$(foreach library,$(OPTIONAL),$(if $(call with,$(library),yes),, \
		echo 'Left out: $(lack.$(library)).';)) :

demo: all
	PATH="$(abspath $(BUILD))/bin:$$PATH" bash -o pipefail -c \
		'mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png'

gallery: all
	cd man/pictures && export PATH="$(abspath $(BUILD))/bin:$$PATH" && \
		mbrender --batch gallery.txt -w 280 -s 4 -q 88 && ./sheet.sh looks.jpg -w 212 -s 4 && \
		mbrender --batch film.txt

clean:
	rm -rf build

# This file changes when the flags or the libraries found do, and then all is built again.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LINK) $(LIBS)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo "$$FLAGS" | cmp -s - $@ || echo "$$FLAGS" > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/obj/cmd/mbserve/route/page.o: $(wildcard $(addprefix cmd/mbserve/explorer/,*.* */*))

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

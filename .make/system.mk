# What differs from one system to the next: the twins in common/system, the linker, the libraries.

TARGET := $(shell $(CC) -dumpmachine)

# SYSTEM=posix builds on Linux what is built on the other systems.
SYSTEM := $(if $(findstring linux,$(TARGET)),linux,posix)
OTHER_TWINS := $(if $(filter linux,$(SYSTEM)),common/system/posix/%,common/system/linux/%)

# Every program is linked with all the libraries, and keeps only those that it uses.
ifneq ($(findstring apple,$(TARGET)),)
OUR_LDFLAGS += -Wl,-dead_strip_dylibs
else
OUR_LDFLAGS += -Wl,--as-needed
endif

# Homebrew, MacPorts and the BSDs keep their packages where the compiler does not look, and not
# every library tells pkg-config its place.
PACKAGE_PREFIX := $(firstword $(patsubst %/include/netpbm,%, \
	$(wildcard $(addsuffix /include/netpbm,/opt/homebrew /opt/local /usr/local /usr/pkg))))

# For each library: its name in pkg-config, and the linker's flag for when that does not know it.
REQUIRED := NETPBM PNG ZLIB MPFR GMP
OPTIONAL := ISAL JPEG GIF HTTPD EXR
library.NETPBM := netpbm -lnetpbm
library.PNG := libpng -lpng
library.ZLIB := zlib -lz
library.MPFR := mpfr -lmpfr
library.GMP := gmp -lgmp
library.ISAL := libisal -lisal
library.JPEG := libjpeg -ljpeg
library.GIF := libgif -lgif
library.HTTPD := libmicrohttpd -lmicrohttpd
library.EXR := OpenEXR -lOpenEXRCore

header.ISAL := isa-l/igzip_lib.h
header.JPEG := jpeglib.h
header.GIF := gif_lib.h
header.HTTPD := microhttpd.h
header.EXR := OpenEXR/openexr.h
lack.ISAL := faster PNG, which needs ISA-L
lack.JPEG := JPEG, which needs libjpeg
lack.GIF := GIF, which needs giflib
lack.HTTPD := mbserve, which needs libmicrohttpd
lack.EXR := mbdump -f exr, which needs OpenEXR 3.1 or later

PKG_CONFIG ?= pkg-config
ask = $(shell $(PKG_CONFIG) $(1) $(firstword $(library.$(2))) 2>/dev/null)

# As system headers, the libraries' own are spared our warnings.
INCLUDES := $(foreach library,$(REQUIRED) $(OPTIONAL),$(call ask,--cflags-only-I,$(library))) \
	$(PACKAGE_PREFIX:%=-I%/include)
OUR_CPPFLAGS += $(patsubst -I%,-isystem %,$(filter-out -I/usr/include,$(INCLUDES)))

# An optional library is used if its header is found; ISAL=no and the like overrule that.
found = $(shell $(CC) $(OUR_CPPFLAGS) $(CPPFLAGS) -E -include stdio.h -include $(1) -x c /dev/null \
	>/dev/null 2>&1 && echo yes || echo no)
$(foreach library,$(OPTIONAL),$(if $($(library)),, \
	$(eval $(library) := $(call found,$(header.$(library))))))
with = $(if $(filter yes,$($(1))),$(2))
USED := $(foreach library,$(OPTIONAL),$(call with,$(library),$(library)))
OUR_CPPFLAGS += $(USED:%=-DHAVE_%)

LIBS := $(foreach library,$(REQUIRED) $(USED), \
	$(or $(call ask,--libs,$(library)),$(word 2,$(library.$(library))))) \
	$(PACKAGE_PREFIX:%=-L%/lib) -lm

# make install, uninstall, dist and deb.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/mbtools
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

PAGES := $(notdir $(wildcard man/*.[157]))
EXAMPLES := $(notdir $(wildcard man/examples/*.*))
ALL_PROGRAMS := $(notdir $(wildcard cmd/*))
page_path = "$(DESTDIR)$(MANDIR)/man$(subst .,,$(suffix $(1)))/$(1)"

.PHONY: install uninstall dist deb
install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(DOCDIR)/examples" "$(DESTDIR)$(COMPLETIONDIR)"
	install -m 755 $(BINARIES) "$(DESTDIR)$(BINDIR)"
	for section in 1 5 7; do \
		install -d "$(DESTDIR)$(MANDIR)/man$$section" && \
		install -m 644 man/*.$$section "$(DESTDIR)$(MANDIR)/man$$section" || exit; done
	install -m 644 $(addprefix man/examples/,$(EXAMPLES)) "$(DESTDIR)$(DOCDIR)/examples"
	chmod 755 "$(DESTDIR)$(DOCDIR)"/examples/*.sh
	for program in $(PROGRAMS); do install -m 644 man/completion.bash \
		"$(DESTDIR)$(COMPLETIONDIR)/$$program" || exit; done

uninstall:
	rm -f $(ALL_PROGRAMS:%="$(DESTDIR)$(BINDIR)/%") $(ALL_PROGRAMS:%="$(DESTDIR)$(COMPLETIONDIR)/%")
	rm -f $(foreach page,$(PAGES),$(call page_path,$(page)))
	rm -f $(EXAMPLES:%="$(DESTDIR)$(DOCDIR)/examples/%")
	rmdir "$(DESTDIR)$(DOCDIR)/examples" "$(DESTDIR)$(DOCDIR)" 2>/dev/null || true

dist:
	rm -rf $(BUILD)/dist
	mkdir -p $(BUILD)/dist/mbtools-$(VERSION)
	cp -R Makefile README.md cmd common man tests .ci .make .clang-format .clang-tidy .clangd .flake8 \
		$(BUILD)/dist/mbtools-$(VERSION)
	cd $(BUILD)/dist && tar -czf ../mbtools-$(VERSION).tar.gz --exclude __pycache__ mbtools-$(VERSION)
	rm -rf $(BUILD)/dist

deb: all
	rm -rf $(BUILD)/deb
	+$(MAKE) install PREFIX=/usr DESTDIR=$(abspath $(BUILD))/deb/debian/mbtools
	.make/make-deb.sh $(BUILD)/deb $(VERSION)

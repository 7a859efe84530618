man1_MANS = vgm.1
CLEANFILES += vgm.1

vgm.1: doc/vgm.1.in Makefile
	$(AM_V_GEN)$(fill_template) $(srcdir)/doc/vgm.1.in >$@

# The pages and the examples keep their places beside the README, so that links hold.
manual_files = README.md doc/*.md examples/*

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(docdir)/doc' '$(DESTDIR)$(docdir)/examples'
	for file in $$(cd $(srcdir) && echo $(manual_files)); do \
		$(INSTALL_DATA) $(srcdir)/$$file '$(DESTDIR)$(docdir)'/$$file || exit; \
	done

uninstall-local:
	for file in $$(cd $(srcdir) && echo $(manual_files)); do \
		rm -f '$(DESTDIR)$(docdir)'/$$file || exit; \
	done

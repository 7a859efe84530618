command_sources = \
	src/command.c src/command.h \
	src/console.c src/console.h \
	src/exhaustion.c src/exhaustion.h \
	src/heap.c src/heap.h \
	src/interrupt.c src/interrupt.h \
	src/options.c src/options.h \
	src/output.c src/output.h \
	src/progress.c src/progress.h \
	src/report.c src/report.h \
	src/request.c src/request.h \
	src/terminal.c src/terminal.h

vgm_SOURCES += $(command_sources) \
	src/completion.c src/completion.h \
	src/demo.c src/demo.h \
	src/editor.c src/editor.h \
	src/history.c src/history.h \
	src/main.c \
	src/pager.c src/pager.h \
	src/repl.c src/repl.h

EXTRA_DIST += src/vgm.bash
completiondir = $(datadir)/bash-completion/completions

# Bash loads the completion of a command from the file of that name.
install-data-hook:
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	for name in $(bin_PROGRAMS); do \
		$(INSTALL_DATA) $(srcdir)/src/vgm.bash '$(DESTDIR)$(completiondir)'/$$name || exit; \
	done

uninstall-hook:
	for name in $(bin_PROGRAMS); do rm -f '$(DESTDIR)$(completiondir)'/$$name || exit; done

if WITH_MPI
bin_PROGRAMS += vgm-mpi
vgm_mpi_SOURCES = $(command_sources) \
	src/mpi/main.c \
	src/mpi/node.c src/mpi/node.h \
	src/mpi/ranks.c src/mpi/ranks.h \
	src/mpi/watch.c src/mpi/watch.h
vgm_mpi_CPPFLAGS = $(AM_CPPFLAGS) $(MPI_CFLAGS)
vgm_mpi_LDADD = libcore.la $(MPI_LIBS)
endif

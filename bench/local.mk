# `make bench BENCH='NAME...'` runs only the benchmarks named.
.PHONY: bench
bench: $(bin_PROGRAMS)
	python3 -B $(srcdir)/bench/run.py ./vgm$(EXEEXT) $(BENCH)

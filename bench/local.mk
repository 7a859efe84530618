# `make bench BENCH='NAME...'` runs only the benchmarks named.
.PHONY: bench
bench: vgm$(EXEEXT)
	python3 -B $(srcdir)/bench/run.py ./vgm$(EXEEXT) $(BENCH)

EXTRA_DIST += bench/harness.py bench/run.py
EXTRA_DIST += bench/formulas.py bench/longitudinal.frm bench/transverse.gp
EXTRA_DIST += bench/data.py bench/data_make.py bench/data_peer.py

# `make bench BENCH='NAME...'` runs only the benchmarks named.
.PHONY: bench
bench: vgm$(EXEEXT)
	python3 -B $(srcdir)/bench/run.py ./vgm$(EXEEXT) $(BENCH)

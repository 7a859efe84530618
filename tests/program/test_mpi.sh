#!/bin/sh
# vgm-mpi on several ranks, against one process.
[ -x "$VGM-mpi" ] && mpirun --version 2>/dev/null | grep -q 'Open MPI' || exit 77

# Any user and any number of cores will do, and the ranks talk through shared memory alone.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
export OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_odls_base_sigkill_timeout=0

. "$SRCDIR/tests/shell_fixture.sh"
need_python_with 'numpy, h5py'
"$python" "$SRCDIR/tests/program/mpi_runs.py"

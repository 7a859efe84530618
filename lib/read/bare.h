/* Numbers with no header to describe them, as in raw and Fortran files. */
#ifndef VGM_READ_BARE_H
#define VGM_READ_BARE_H

#include "read/stored.h"

/* Whether so many bytes hold the option `shape`, in the option `type` or else a common one. */
bool bare_fits(const load_options_t *options, uint64_t bytes);

/* Gives the runs their shape and type, and adds the type to the description, which must name the
 * format already. `big_endian` is whether the format says so. */
bool bare_settle(task_t *task, stored_t *stored, const input_t *input, bool big_endian);

#endif

/* libvgm: exact moments of the velocity gradient in isotropic turbulence, and their test on data.
 *
 * A function that returns an int gives 0 on success and 1 on failure. Strings are UTF-8 and end
 * with a NUL. Returned text and bytes belong to the object, and last until the next call that takes
 * it without const. One thread at a time may use an object; distinct objects are independent.
 * Nothing here prints or exits, or depends on the caller's locale or floating-point modes. */
#ifndef VGM_H
#define VGM_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As "0.1.0". */
const char *vgm_version(void);

/* A session runs scripts in vgm's language. Its variables and settings last from run to run. */
typedef struct vgm_session vgm_session;

vgm_session *vgm_session_new(void);
void vgm_session_free(vgm_session *session);

/* Runs the statements up to the first that fails. A script can read and write files. */
int vgm_session_run(vgm_session *session, const char *script);

/* What vgm would have printed in the last run: on standard output, and on standard error, where
 * notes and warnings come before the error, if there is one. */
const char *vgm_session_output(const vgm_session *session);
const char *vgm_session_messages(const vgm_session *session);

/* An accumulator sums what a report needs over a series of gradients, in bounded memory and on the
 * calling thread. A call that fails leaves its samples as they were.
 *
 * Errors come from the scatter between long runs of the series, so keep samples that are close in
 * space or time close in the series. How the series is cut into calls changes only rounding. */
typedef struct vgm_accumulator vgm_accumulator;

/* For moments up to an order from 2 to 24, or 0 for longitudinal ones to 8 and transverse to 6.
 * With any other order, every call on the accumulator fails. */
vgm_accumulator *vgm_accumulator_new(int order);
void vgm_accumulator_free(vgm_accumulator *accumulator);

/* Appends `count` samples of nine numbers: gradients[9*k + 3*i + j] is du_i/dx_j of sample k, all
 * counted from 0. In Fortran that is gradients(j, i, k). Fails if a number is NaN or infinite. */
int vgm_accumulator_add(vgm_accumulator *accumulator, const double *gradients, size_t count);

/* Appends the series of another accumulator of the same order, as samples of their own. */
int vgm_accumulator_merge(vgm_accumulator *accumulator, const vgm_accumulator *other);

/* The same through `*size` bytes, to send to another process and not to store. The first returns
 * NULL on failure. The second fails if the bytes are damaged, or are of another order, version of
 * vgm or kind of processor. */
const void *vgm_accumulator_pack(vgm_accumulator *accumulator, size_t *size);
int vgm_accumulator_merge_packed(vgm_accumulator *accumulator, const void *bytes, size_t size);

/* The report on the samples so far, or NULL on failure. The form is "text", "pretty", "latex",
 * "csv", "json" or "html". */
const char *vgm_accumulator_report(vgm_accumulator *accumulator, const char *form);

/* Why the last call failed, or "" if it did not. */
const char *vgm_accumulator_error(const vgm_accumulator *accumulator);

#ifdef __cplusplus
}
#endif

#endif

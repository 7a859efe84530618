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

/* Makes the run or the export that is in progress fail soon, and leaves the session usable. Any
 * thread may call it, and so may a signal handler. Between calls it has no effect. */
void vgm_session_interrupt(vgm_session *session);

/* A result. It keeps its meaning whatever the session assumes later. Using it is a use of its
 * session, which must outlive it. */
typedef struct vgm_value vgm_value;

/* These get what a run gives as it happens, in place of the texts above. Any may be NULL. They may
 * call vgm_value_free, and nothing else that uses the session. */
typedef struct {
    void (*output)(void *data, const char *text);
    void (*message)(void *data, const char *text);        /* a whole note, warning or error */
    void (*derivation)(void *data, const char *markdown); /* of `explain`, with LaTeX formulas */
    void (*result)(void *data, vgm_value *value);         /* which it must free in the end */
    void *data;
} vgm_listener;

/* For later runs. The listener is copied, and NULL is none. */
void vgm_session_listen(vgm_session *session, const vgm_listener *listener);

void vgm_value_free(vgm_value *value);

/* One of "boolean", "rational", "real", "formula", "string", "list", "data", "report",
 * "distribution" and "series", which is a list with a figure. Later versions may add more. */
const char *vgm_value_type(const vgm_value *value);

/* A new value for an item of a list, counted from 0, or NULL after the last. */
vgm_value *vgm_value_item(const vgm_value *list, size_t index);

/* The value in a format of the function `export`, or NULL with the cause in vgm_session_messages.
 * In the format "plain" a string is itself, and a data set is what `load` said of it. In "plain"
 * and "latex", a formula of more than `most_terms` terms shows only its ends, unless that is 0. The
 * text belongs to the session. */
const char *vgm_value_export(const vgm_value *value, const char *format, size_t most_terms);

/* An array of the host, with what a NetCDF file would say about it. */
typedef struct {
    size_t file;      /* arrays with the same number, from 0, belong together as in one file */
    const char *name; /* "" for the only array of its file */
    const char *type; /* as in NumPy: "<f4", ">f8", "<i2"; also this machine's long double */
    int rank;
    const size_t *shape;
    const char *const *axes;       /* NULL, or their names; an array of that name is a coordinate */
    const char *const *attributes; /* NULL, or names and values in turn up to a NULL */

    /* The first number, and the bytes from one to the next along each axis. */
    const void *start;
    const ptrdiff_t *strides;

    /* Or, if `start` is NULL, this converts a box of the array, with its last axis fastest. It
     * returns 0 on success. Several threads may call it at once. */
    int (*read)(void *data, const size_t *corner, const size_t *sides, double *out);
    void *data;
} vgm_array;

/* In the next run, load(name) reads these arrays in place, as it would read files. Nothing is
 * copied: all must last until release(data), which comes once no data set needs them. */
void vgm_session_offer(vgm_session *session, const char *name, const vgm_array *arrays,
                       size_t count, void (*release)(void *data), void *data);

/* Work that would exceed the memory limit is refused. If an allocation fails all the same, GMP and
 * FLINT cannot go on, and the process aborts. After this call it runs the handler instead, which
 * must not return: it may end the process, or put its thread to sleep for good. This replaces the
 * allocators of GMP and FLINT, in the whole process, by ones that call malloc. */
void vgm_on_exhaustion(void (*handler)(void));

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

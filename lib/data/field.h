/* A velocity field on a grid, and any fields beside it, read a few rows at a time. */
#ifndef VGM_DATA_FIELD_H
#define VGM_DATA_FIELD_H

#include "data/geometry.h"
#include "data/portion.h"
#include "data/tiles.h"
#include "data/workspace.h"
#include "read/array.h"
#include "read/options.h"

typedef struct field field_t;

/* Its three axes are in the order of storage, from slowest to fastest. The state of whoever
 * supplies the planes follows it in a larger struct. */
struct field {
    size_t side[3];
    geometry_t geometry;
    portion_t portion; /* of its planes; a transform needs all of them, or a team */

    const recipe_t *recipe; /* NULL for that of a velocity */
    size_t rim; /* a point is used only if a stencil that reaches so much further would do too */

    /* Fills in side[2] values of each channel for each row. Any thread may call it. */
    bool (*read)(task_t *task, field_t *field, double *const channel[], strip_t strip);

    /* Frees the supplier's state and the struct. */
    void (*free)(field_t *field);
};

static inline const recipe_t *field_recipe(const field_t *field)
{
    return field->recipe ? field->recipe : &RECIPE_OF_VELOCITY;
}

/* As workspace_for, with a job for each plane of its portion. */
bool field_for_planes(task_t *task, const field_t *field, const char *stage, size_t doubles,
                      workspace_job_t *job, void *data);

/* Reads a whole plane of each channel, one after another. */
bool field_read_plane(task_t *task, field_t *field, double *out, size_t plane);

/* Sends u, v and w themselves, as the first three rows and in no order, wherever they are finite.
 * One that the field lacks is zero. */
void field_send_velocity(task_t *task, field_t *field, const sink_t *sink);

/* Fourier modes of a periodic field, without 1/N³. The array has the shape (ky, kz, kx, 3, 2), with
 * half of kx, and the real part first. */
typedef struct {
    array_t *array;
    size_t side[3];
    bool of_vorticity;
    portion_t portion; /* as in a field */
} modes_t;

/* A periodic, staggered field at the centres of its cells. It gives whole planes only, and reads
 * the other field as it does. This and the next three return NULL after a failure. */
field_t *field_centred(task_t *task, field_t *staggered);

/* A periodic field whose modes are multiplied by exp(-k² width² / 24). */
field_t *field_filtered(task_t *task, field_t *rough, double width);

/* The velocity that the modes stand for, less its mean, in a box of those lengths. The array stays
 * the caller's, and is not used after the call. */
field_t *field_from_modes(task_t *task, const modes_t *modes, const double box[3]);

/* Gaussian, isotropic and solenoidal, on side³ points of a periodic box of length 2 pi. The
 * expected square of A11 is 1. */
field_t *field_random(task_t *task, size_t side, unsigned long seed);

enum { RANDOM_LEAST_SIDE = 8, RANDOM_MOST_SIDE = 1024 };

/* Fails, at no cost, unless field_random takes that side. */
bool field_random_allow(task_t *task, size_t side);

#endif

#include "config.h"

#include "data/derived.h"

#include "base/memory.h"
#include "data/missing.h"

enum { AT_ONCE = 512 };

typedef struct {
    array_t array;
    array_t *source[1 + MOST_CHANNELS];
    uint64_t run, times;
    packing_t packing;
} derived_t;

static void clear(array_t *array)
{
    for (int k = 0; k <= MOST_CHANNELS; k++)
        array_close(((derived_t *)array)->source[k]);
}

static array_t *derive(derived_t model)
{
    derived_t *derived = memory_array(1, sizeof *derived);
    *derived = model;
    derived->array.clear = clear;
    return &derived->array;
}

typedef uint64_t two_words_t __attribute__((vector_size(16)));

/* Every NetCDF variable has a mark, and few of its values are one. So their bits are first
 * searched, two at a time and without a branch: (x - 1) & ~x has its top bit set only if x is 0. */
static bool may_have_mark(const double *value, size_t count, double mark)
{
    const uint64_t exponent = UINT64_C(0x7FF) << 52,
                   mask = isnan(mark) ? exponent : UINT64_MAX >> 1;
    uint64_t wanted;
    two_words_t found = {0}, bits;
    memcpy(&wanted, &mark, sizeof wanted);
#pragma GCC unroll 4
    for (size_t k = 0; k < count / 2; k++) {
        memcpy(&bits, value + 2 * k, sizeof bits);
        bits = (bits ^ wanted) & mask;
        found |= (bits - 1) & ~bits;
    }
    return count % 2 || (found[0] | found[1]) >> 63;
}

static bool read_unpacked(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const derived_t *d = (derived_t *)array;
    const packing_t *packing = &d->packing;
    if (!d->source[0]->read(task, d->source[0], out, first, count))
        return false;
    for (size_t k = 0; k < count && packing->modulus != 0; k++)
        out[k] += out[k] < 0 ? packing->modulus : 0;
    for (const double *mark = packing->mark; mark < packing->mark + packing->marks; mark++)
        for (size_t k = may_have_mark(out, count, *mark) ? 0 : count; k < count; k++)
            if (isnan(*mark) ? isnan(out[k]) : out[k] == *mark)
                out[k] = missing_value();
    for (size_t k = 0; k < count && (isfinite(packing->least) || isfinite(packing->most)); k++)
        if (out[k] < packing->least || out[k] > packing->most)
            out[k] = missing_value();
    for (size_t k = 0; k < count && packing_scales(packing); k++)
        if (!isnan(out[k]))
            out[k] = packing->scale * out[k] + packing->offset;
    return true;
}

array_t *array_unpacked(array_t *stored, const packing_t *packing)
{
    if (!packing_marks(packing) && !packing_scales(packing) && packing->modulus == 0)
        return stored;
    return derive((derived_t){{.read = read_unpacked}, {stored}, .packing = *packing});
}

static bool read_masked(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    array_t *values = ((derived_t *)array)->source[0], *mask = ((derived_t *)array)->source[1];
    double some[AT_ONCE];
    values->read(task, values, out, first, count);
    for (size_t done = 0; done < count; done += AT_ONCE) {
        size_t length = FLINT_MIN(AT_ONCE, count - done);
        if (!mask->read(task, mask, some, first + done, length))
            break;
        for (size_t k = 0; k < length; k++)
            if (isnan(some[k]))
                out[done + k] = missing_value();
    }
    return task_ok(task);
}

array_t *array_masked(array_t *values, array_t *mask)
{
    return derive((derived_t){{.read = read_masked}, .source = {values, mask}});
}

/* Runs of one value are read into the start of `out`, and spread from its end. */
static bool read_spread(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const derived_t *d = (derived_t *)array;
    uint64_t start = first / d->times, end = (first + count + d->times - 1) / d->times;
    if (count && d->source[0]->read(task, d->source[0], out, start, end - start))
        for (size_t k = count; k-- > 0;)
            out[k] = out[(first + k) / d->times - start];
    return task_ok(task);
}

/* The runs are those of each source in turn, or else of the one source. */
static bool read_runs(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const derived_t *d = (derived_t *)array;
    for (size_t done = 0, length; done < count && task_ok(task); done += length) {
        uint64_t run = (first + done) / d->run, within = (first + done) % d->run;
        array_t *source = d->source[d->times ? 0 : run];
        length = FLINT_MIN(count - done, d->run - within);
        if (source)
            source->read(task, source, out + done,
                         within + (d->times ? run / d->times * d->run : 0), length);
        else
            memset(out + done, 0, length * sizeof *out);
    }
    return task_ok(task);
}

array_t *array_repeated(array_t *values, uint64_t run, uint64_t times)
{
    if (times == 1)
        return values;
    return derive(
        (derived_t){{.read = run == 1 ? read_spread : read_runs}, {values}, run, .times = times});
}

array_t *array_joined(array_t *const *part, int parts, uint64_t length)
{
    derived_t joined = {{.read = read_runs}, .run = length};
    memcpy(joined.source, part, (size_t)parts * sizeof *part);
    return parts == 1 ? *part : derive(joined);
}

static void sort_some(double *out, const double *some, size_t first, size_t count,
                      const sorting_t *s)
{
    for (size_t k = 0; k < count; k++) {
        double *point = out + s->width * (s->place ? s->place[first + k] : first + k);
        bool missing = s->zero_is_missing;
        for (size_t c = 0; c < s->width; c++) {
            point[c] = some[s->interleaved ? s->width * k + c : c * count + k];
            missing &= point[c] == 0;
        }
        for (size_t c = 0; c < s->width && missing; c++)
            point[c] = missing_value();
    }
}

array_t *array_sorted(task_t *task, array_t *values, const sorting_t *s, const char *path)
{
    size_t total = s->width * s->places;
    if ((!s->place && (s->interleaved || s->width == 1) && !s->zero_is_missing) ||
        !task_reserve(task, (double)total * sizeof(double), path))
        return values;
    double *out = memory_resize(NULL, total * sizeof *out), some[3 * AT_ONCE];
    for (size_t k = 0; k < total && s->places > s->points; k++)
        out[k] = missing_value();
    for (size_t first = 0; first < s->points && task_ok(task); first += AT_ONCE) {
        size_t count = FLINT_MIN(AT_ONCE, s->points - first);
        for (size_t c = 0; c < s->width; c++)
            values->read(task, values, some + c * count,
                         s->interleaved ? s->width * first + c * count : c * s->points + first,
                         count);
        if (task_ok(task))
            sort_some(out, some, first, count, s);
    }
    array_close(values);
    return array_in_memory(out);
}

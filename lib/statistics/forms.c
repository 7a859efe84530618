#include "config.h"

#include "statistics/forms.h"

#include "base/memory.h"

/* Up to this degree, several forms may need the same quantity. */
enum { SHARED_DEGREE = 3 };

void quantities_clear(quantities_t *quantities)
{
    for (size_t q = 0; q < quantities->length; q++)
        expr_clear(quantities->quantity + q);
    free(quantities->quantity);
}

static size_t add_quantity(quantities_t *quantities, const expr_t *x)
{
    if (expr_degree(x) <= SHARED_DEGREE)
        for (size_t q = 0; q < quantities->length; q++)
            if (expr_compare(quantities->quantity + q, x) == 0)
                return q;
    quantities->quantity =
        memory_grow(quantities->quantity, &quantities->capacity, quantities->length + 1, sizeof *x);
    quantities->quantity[quantities->length] = (expr_t){0};
    expr_set(quantities->quantity + quantities->length, x);
    return quantities->length++;
}

void quantities_set(quantities_t *out, const quantities_t *quantities)
{
    for (size_t q = 0; q < quantities->length; q++)
        add_quantity(out, quantities->quantity + q);
}

linear_t linear_of_whole(quantities_t *quantities, const expr_t *x)
{
    linear_t linear = {memory_array(1, sizeof(addend_t)), 1};
    *linear.addend = (addend_t){1, add_quantity(quantities, x)};
    return linear;
}

linear_t linear_of_terms(quantities_t *quantities, const expr_t *x)
{
    linear_t linear = {memory_array(x->num.length, sizeof(addend_t)), x->num.length};
    for (size_t k = 0; k < linear.length; k++) {
        term_t term = {{{1, 1}}, x->num.term[k].monomial};
        linear.addend[k] = (addend_t){fmpq_get_d(x->num.term[k].coefficient),
                                      add_quantity(quantities, &(expr_t){.num = {&term, 1, 1}})};
    }
    return linear;
}

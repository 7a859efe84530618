#include "config.h"

#include "closed_form/monomials.h"

#include "base/memory.h"

static void add_angular(monomials_t *table, size_t *count, angular_t m)
{
    int traces = FLINT_MIN(monomials_rest(table, m), table->most_trace) / 2 + 1;
    table->angular[(*count)++] = m;
    table->start[angular_cell(table->order, m)] = table->length;
    table->length += (size_t)(traces * (monomials_most_q0(table, m) + 1));
}

void monomials_init(monomials_t *table, int order, int most_trace, int most_rotation)
{
    size_t count = 0;
    *table = (monomials_t){order,
                           most_trace,
                           most_rotation,
                           memory_array(angular_cells(order), sizeof(angular_t)),
                           memory_array((size_t)order + 2, sizeof(size_t)),
                           memory_array(angular_cells(order), sizeof(size_t)),
                           .length = 0};
    for (int degree = 0; degree <= order; degree++) {
        for (int f = 0; f < 2; f++) {
            for (int c = 0, left = degree - 6 * f; left >= 0; c++, left -= 4) {
                for (int b = 0; 3 * b <= left && left % 3 == 0; b++) {
                    angular_t m = {left / 3 - b, b, c, f};
                    if (angular_rotation(m) <= most_rotation)
                        add_angular(table, &count, m);
                }
            }
        }
        table->first[degree + 1] = count;
    }
}

void monomials_clear(monomials_t *table)
{
    free(table->angular);
    free(table->first);
    free(table->start);
}

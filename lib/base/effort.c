#include "config.h"

#include "base/effort.h"

#include <math.h>

/* On one thread, at about 3 ns for a product modulo a prime. */
static const double PRODUCTS_IN_A_DAY = 3e13;

bool effort_allow(task_t *task, double products, const char *what)
{
    double days = products / PRODUCTS_IN_A_DAY / task->threads;
    if (!(days <= 1))
        return task_fail(task, "%s is too large: it would run for about %.0f days on %d thread%s",
                         what, ceil(days), task->threads, task->threads == 1 ? "" : "s");
    return task_ok(task);
}

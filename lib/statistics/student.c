#include "config.h"

#include "statistics/student.h"

#include <math.h>

/* With t = sqrt(freedom) tan x, the density of x is proportional to cos(x)^(freedom - 1).
 * Integration by parts raises the freedom by 2 at a time, from 1 or 2. */
double student_tails(double t, int freedom)
{
    long double angle = atanl(fabs(t) / sqrtl(freedom)), sine = sinl(angle), cosine = cosl(angle);
    long double half_pi = acosl(0);
    long double within = freedom % 2 ? angle / half_pi : sine;
    long double step = sine * cosine * (freedom % 2 ? 1 / half_pi : cosine / 2);
    for (int reached = 2 - freedom % 2; reached < freedom; reached += 2) {
        within += step;
        step *= cosine * cosine * (reached + 1) / (reached + 2);
    }
    return fmax((double)(1 - within), 0);
}

double student_limit(double chance, int freedom)
{
    double low = 0, high = 64;
    while (high - low > 1e-4) {
        double middle = (low + high) / 2;
        *(student_tails(middle, freedom) > chance ? &low : &high) = middle;
    }
    return high;
}

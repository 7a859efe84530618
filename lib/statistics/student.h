/* Student's t distribution. */
#ifndef VGM_STATISTICS_STUDENT_H
#define VGM_STATISTICS_STUDENT_H

/* The chance that |T| exceeds |t|, to an absolute error near 1e-16. There is at least one degree
 * of freedom. */
double student_tails(double t, int freedom);

/* The t that |T| exceeds with that chance, which is at least 1%. */
double student_limit(double chance, int freedom);

#endif

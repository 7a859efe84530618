#include "config.h"

#include "report/cells.h"

#include <math.h>

enum { MOST_DIGITS = 7, UNSURE_DIGITS = 4, ERROR_DIGITS = 2 };

cell_t cell_number(long double number, int digits)
{
    cell_t cell = {""};
    if (isfinite(number))
        snprintf(cell.string, sizeof cell.string, "%.*Lg", digits, number == 0 ? 0 : number);
    return cell;
}

cell_t cell_percent(double fraction)
{
    cell_t cell = {""};
    double percent = 100 * fraction, size = fabs(percent);
    if (isfinite(percent))
        snprintf(cell.string, sizeof cell.string,
                 size >= 1e6                    ? "%.1e%%"
                 : size >= 1e3                  ? "%.0f%%"
                 : size >= 1e-4 && size < 0.005 ? "%.4f%%"
                                                : "%.2f%%",
                 size < 1e-4 ? 0 : percent);
    return cell;
}

cell_t cell_delta(const row_t *row)
{
    return cell_percent(row->vanishes ? NAN : row->delta);
}

/* The power of ten of the first digit, after rounding to so many. */
static int leading_place(long double number, int digits)
{
    cell_t cell;
    snprintf(cell.string, sizeof cell.string, "%.*Le", digits - 1, number);
    return (int)strtol(strchr(cell.string, 'e') + 1, NULL, 10);
}

/* Rounded where the second digit of the error stands. */
static cell_t cell_within(long double number, long double error)
{
    if (!isfinite(number) || number == 0 || !(error > 0) || !isfinite(error))
        return cell_number(number, isnan(error) ? UNSURE_DIGITS : MOST_DIGITS);
    int last = leading_place(error, ERROR_DIGITS) - ERROR_DIGITS + 1;
    bool is_tiny = last <= -MOST_DIGITS;
    last = FLINT_MAX(last, leading_place(number, MOST_DIGITS) - MOST_DIGITS + 1);
    long double unit = powl(10, last), rounded = roundl(number / unit) * unit;
    if (rounded == 0 && is_tiny)
        return cell_number(0, 1);
    cell_t cell;
    rounded += 0.0L; /* so that it is not -0 */
    int first = leading_place(rounded, MOST_DIGITS);
    if (first >= MOST_DIGITS || (is_tiny && first < -2))
        snprintf(cell.string, sizeof cell.string, "%.*Le", first - last, rounded);
    else
        snprintf(cell.string, sizeof cell.string, "%.*Lf", FLINT_MAX(-last, 0), rounded);
    return cell;
}

cells_t cells_of(const comparison_t *value)
{
    /* The prediction may be far larger, and far less sure, than what was measured. */
    long double own = value->measured_error, loose = value->error > 10 * own ? value->error : own;
    return (cells_t){cell_within(value->measured, own), cell_within(own, own),
                     cell_within(value->predicted, loose), cell_within(value->error, value->error)};
}

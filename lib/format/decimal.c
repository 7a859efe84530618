/* Reals as decimals. */
#include "config.h"

#include "algebra/real.h"
#include "format/printer.h"

/* Outside these powers of ten, and where zeros would pass for digits, the exponent is written. */
enum { LOWEST_FIXED = -4, HIGHEST_FIXED = 20 };

static void add_zeros(text_t *out, slong count)
{
    for (; count > 0; count--)
        text_add_char(out, '0');
}

/* The point comes after `whole` figures, and has at least one figure on each side. */
static void add_fixed(text_t *out, const text_t *figures, slong whole)
{
    slong length = (slong)figures->length, before = FLINT_MAX(0, FLINT_MIN(whole, length));
    text_add_bytes(out, figures->data, (size_t)before);
    add_zeros(out, whole > 0 ? whole - before : 1);
    text_add_char(out, '.');
    add_zeros(out, -whole);
    text_add(out, before < length ? figures->data + before : "0");
}

void printer_decimal(const printer_t *printer, const fmpq_t number, int digits)
{
    text_t figures = {0};
    fmpz_t mantissa;
    fmpz_init(mantissa);
    slong leading = real_decimal(mantissa, number, digits);
    text_add_fmpz(&figures, mantissa);
    leading += (slong)figures.length - 1;
    while (figures.length > 1 && figures.data[figures.length - 1] == '0')
        text_truncate(&figures, figures.length - 1);

    bool fixed = leading >= LOWEST_FIXED && leading <= HIGHEST_FIXED && leading < digits;
    add_fixed(printer->out, &figures, fixed ? leading + 1 : 1);
    if (!fixed)
        printer->notation->scale(printer->out, leading);
    fmpz_clear(mantissa);
    text_clear(&figures);
}

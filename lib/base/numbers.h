/* GMP, MPFR and FLINT's numbers, in the order that FLINT 2.9 and 3.x both accept. */
#ifndef VGM_BASE_NUMBERS_H
#define VGM_BASE_NUMBERS_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpq.h>

#endif

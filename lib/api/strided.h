/* The numbers of a host's array, in the order of its indices and whatever their order in memory. */
#ifndef VGM_API_STRIDED_H
#define VGM_API_STRIDED_H

#include "api/call.h"
#include "read/array.h"
#include "read/element.h"

/* As element_parse, and also this machine's long double, which no file holds. */
bool strided_parse_type(element_t *element, const char *name);

/* The host's array and the path, which is for messages, must outlive it. */
array_t *strided_open(const vgm_array *host, element_t element, const char *path);

#endif

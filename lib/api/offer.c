#include "config.h"

#include "api/offer.h"

#include "api/strided.h"
#include "base/memory.h"
#include "read/attributes.h"

struct offer {
    size_t references;
    const char *name;
    const vgm_array *array;
    size_t count;
    void (*release)(void *data);
    void *data;
};

offer_t *offer_new(const char *name, const vgm_array *arrays, size_t count,
                   void (*release)(void *data), void *data)
{
    offer_t *offer = memory_array(1, sizeof *offer);
    *offer = (offer_t){1, name, arrays, count, release, data};
    return offer;
}

void offer_release(offer_t *offer)
{
    if (!offer || --offer->references > 0)
        return;
    if (offer->release)
        offer->release(offer->data);
    free(offer);
}

bool offer_has_name(const offer_t *offer, const char *name)
{
    return offer && strcmp(offer->name, name) == 0;
}

static const char *find_attribute(const vgm_array *array, const char *name)
{
    for (const char *const *pair = array->attributes; pair && *pair; pair += 2)
        if (strcmp(*pair, name) == 0)
            return pair[1];
    return NULL;
}

static bool read_text(text_t *out, const void *array, const char *name)
{
    const char *value = find_attribute(array, name);
    text_add(out, value ? value : "");
    return value != NULL;
}

static numbers_t read_numbers(const void *array, const char *name)
{
    const char *at = find_attribute(array, name);
    numbers_t numbers = {.is_real = at && at[strspn(at, "0123456789+- ")]};
    for (char *end; at && *at; at = end) {
        double number = strtod(at, &end);
        if (end == at || numbers.count == MOST_MARKS)
            return (numbers_t){0};
        numbers.value[numbers.count++] = number;
    }
    return numbers;
}

static void add_variable(task_t *task, description_t *description, const vgm_array *array)
{
    element_t element;
    if (array->rank < 1 || array->rank > MOST_AXES) {
        task_fail(task, "%s: an array must have from 1 to %d axes, not %d", description->path,
                  MOST_AXES, array->rank);
    } else if (!strided_parse_type(&element, array->type)) {
        task_fail(task, "%s: '%s' is no type of real number", description->path, array->type);
    } else {
        file_variable_t *variable =
            description_add(description, array->name, element, array->shape, array->rank);
        for (int a = 0; a < array->rank && array->axes; a++)
            variable->axis[a].name = array->axes[a];
        attributes_apply(variable, &(attributes_t){read_numbers, read_text, array}, NULL);
        variable->array = strided_open(array, element, description->path);
    }
}

static void describe(task_t *task, description_t *description, size_t file, void *data)
{
    const offer_t *offer = data;
    for (const vgm_array *array = offer->array; array < offer->array + offer->count; array++)
        if (array->file == file)
            add_variable(task, description, array);
    for (size_t k = 0; k < description->count; k++) {
        file_variable_t *variable = description->variable + k;
        for (axis_t *axis = variable->axis; axis < variable->axis + variable->rank; axis++)
            axis->coordinate = description_find(description, axis->name) ? axis->name : NULL;
    }
    description->is_one_field = description->count == 1 && !*description->variable->name;
    text_add(&description->format, description->is_one_field ? "array" : "arrays");
}

static void release_for_dataset(void *offer)
{
    offer_release(offer);
}

dataset_t *offer_load(task_t *task, offer_t *offer, const load_options_t *options)
{
    size_t files = 0;
    for (size_t k = 0; k < offer->count; k++)
        files = FLINT_MAX(files, FLINT_MIN(offer->array[k].file, offer->count) + 1);
    if (files == 0 || files > offer->count) {
        task_fail(task, "%s lacks arrays of numbers", offer->name);
        return NULL;
    }
    char **name = memory_array(files, sizeof *name);
    for (size_t k = 0; k < files; k++) {
        text_t text = {0};
        text_printf(&text, files > 1 ? "%s[%zu]" : "%s", offer->name, k);
        name[k] = text.data;
    }
    offer->references++;
    dataset_t *dataset = dataset_supplied(task, &(supplier_t){describe, release_for_dataset, offer},
                                          (const char *const *)name, files, options);
    while (files > 0)
        free(name[--files]);
    free(name);
    return dataset;
}

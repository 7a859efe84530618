/* XDMF: XML that describes grids, and points to their numbers in raw or HDF5 files (xdmf.org). Each
 * grid of a collection in time is a part of the description. Sides are listed slowest first. */
#include "config.h"

#include <strings.h>

#include "base/file.h"
#include "base/memory.h"
#include "read/binary.h"
#include "read/grid.h"
#include "read/hdf5/file.h"
#include "read/xml.h"

enum { MOST_REFERENCES = 16, LONGEST_NAME = 100 };

typedef struct {
    const xml_t *item;
    size_t column, columns; /* of rows of positions; all of an item is its one column */
} origin_t;

typedef struct {
    xml_t *root;
    const xml_t *grid; /* the one that is described */
    origin_t *origin;  /* of each variable */
    size_t capacity;
} xdmf_t;

typedef struct {
    task_t *task;
    description_t *description;
    xdmf_t *xdmf;
    const char *path;
} context_t;

static context_t context_of(task_t *task, description_t *description)
{
    return (context_t){task, description, description->state, description->path};
}

static bool recognise(const input_t *input)
{
    return xml_recognise(input, "<Xdmf");
}

/* Most kinds have two names: GridType or Type, and so on. */
static const char *kind_of(const xml_t *element, const char *name, const char *otherwise)
{
    return xml_attribute(element, name, xml_attribute(element, "Type", otherwise));
}

static bool is(const char *word, const char *wanted)
{
    return strcasecmp(word, wanted) == 0;
}

/* Whether the element passes what follows its name in a path: nothing, [2] or [@Name="mesh"]. */
static bool passes(const xml_t *element, const char *test, long place)
{
    char name[LONGEST_NAME], value[LONGEST_NAME];
    if (sscanf(test, "[@%99[^=]=%*[\"']%99[^\"']", name, value) == 2)
        return strcmp(xml_attribute(element, name, ""), value) == 0;
    return *test != '[' || strtol(test + 1, NULL, 10) == place;
}

/* The first of the elements, or of those inside them, that a plain XPath leads to. */
static const xml_t *follow_path(const xml_t *first, const char *path)
{
    bool anywhere = path[0] == '/' && path[1] == '/';
    const char *step = path + strspn(path, "/ \t\r\n"), *test = step + strcspn(step, "[/) \t\r\n");
    const char *rest = *test == '[' && strchr(test, ']') ? strchr(test, ']') + 1 : test;
    long place = 0;
    for (const xml_t *element = first, *found = NULL; element; element = element->next) {
        if (slice_is((slice_t){step, test}, element->name) && passes(element, test, ++place))
            found = *rest == '/' ? follow_path(element->child, rest) : element;
        if (!found && anywhere && !strstr(rest, "//"))
            found = follow_path(element->child, path);
        if (found)
            return found;
    }
    return NULL;
}

/* An element may stand for another of the same file. Returns NULL after a failure. */
static const xml_t *resolve(const context_t *c, const xml_t *start)
{
    const xml_t *element = start;
    for (int k = 0; element && k < MOST_REFERENCES; k++) {
        const char *path = xml_attribute(element, "Reference", NULL);
        if (is(element->name, "xi:include"))
            path =
                xml_attribute(element, "href", NULL) ? "" : xml_attribute(element, "xpointer", "");
        if (!path)
            return element;
        path = is(path, "XML") ? text_string(&element->text) : path;
        element = follow_path(c->xdmf->root, path + strcspn(path, "/"));
    }
    xml_fail(c->task, c->path, start,
             "this reference cannot be followed\nput what it refers to in its place");
    return NULL;
}

/* The first of that name from `*next` on, which then moves past it; or NULL. */
static const xml_t *take(const context_t *c, const xml_t **next, const char *name)
{
    while (*next && task_ok(c->task)) {
        const xml_t *element = resolve(c, *next);
        *next = (*next)->next;
        if (element && is(element->name, name))
            return element;
    }
    return NULL;
}

static const xml_t *child_of(const context_t *c, const xml_t *parent, const char *name)
{
    const xml_t *next = parent->child, *child = take(c, &next, name);
    if (!child)
        xml_fail(c->task, c->path, parent, "this %.40s has no %s", parent->name, name);
    return child;
}

/* Returns how many there are, or 0 after a failure. */
static int read_counts(const context_t *c, size_t *out, int most, const xml_t *element,
                       const char *text)
{
    double number[3 * MOST_AXES];
    size_t count = xml_numbers(number, (size_t)most, text);
    for (size_t k = 0; k < count; k++)
        if (number[k] >= 0 && number[k] < 0x1p53)
            out[k] = (size_t)number[k];
        else
            count = 0;
    if (!count)
        xml_fail(c->task, c->path, element, "the sizes of this %.40s are not understood",
                 element->name);
    return (int)count;
}

static int read_shape(const context_t *c, size_t shape[MOST_AXES], const xml_t *element)
{
    const char *otherwise = xml_attribute(element, "NumberOfElements", "");
    return read_counts(c, shape, MOST_AXES, element,
                       xml_attribute(element, "Dimensions", otherwise));
}

static uint64_t count_of(const context_t *c, const xml_t *item)
{
    size_t shape[MOST_AXES];
    return shape_count(shape, read_shape(c, shape, item));
}

static element_t element_of(const xml_t *item)
{
    const char *type = xml_attribute(item, "NumberType", xml_attribute(item, "DataType", "Float"));
    const char *precision = is(type, "Double") ? "8" : strcasestr(type, "Char") ? "1" : "4";
    char kind = (char)(is(type, "Float") || is(type, "Double") ? 'f' : *type == 'U' ? 'u' : 'i');
    char name[] = {kind, *xml_attribute(item, "Precision", precision), 0};
    element_t element = {0};
    const char *endian = xml_attribute(item, "Endian", "Native");
    element_parse(&element, name);
    element.big_endian = is(endian, "Native") ? element_native(0, 0).big_endian : is(endian, "Big");
    return element;
}

/* A raw file that is just twice as long holds doubles, where its writer forgot the Precision. */
static array_t *open_binary(const context_t *c, const xml_t *item, const char *path, uint64_t count)
{
    size_t seek = 0;
    element_t element = element_of(item);
    input_t input;
    if (input_open(c->task, &input, path, NULL) && !xml_attribute(item, "Seek", NULL) &&
        element.size == 4 && !xml_attribute(item, "Precision", NULL) && input.size == 8 * count)
        xml_fail(c->task, c->path, item,
                 "%s has twice the bytes that this DataItem says\n"
                 "if it holds doubles, add Precision=\"8\"; if not, add Precision=\"4\"",
                 path);
    input_close(&input);
    if (!element.kind || !is(xml_attribute(item, "Compression", "Raw"), "Raw"))
        xml_fail(c->task, c->path, item, "this DataItem is compressed, or of an unknown type");
    description_add_companion(c->description, path);
    return read_counts(c, &seek, 1, item, xml_attribute(item, "Seek", "0")) && task_ok(c->task)
               ? binary_open(c->task, path, element, seek, count)
               : NULL;
}

static array_t *open_hdf5(const context_t *c, const xml_t *item, char *path, uint64_t count)
{
    char *colon = strstr(path, ":/") ? strstr(path, ":/") : strrchr(path, ':');
#ifdef HDF5_SONAME
    file_variable_t wanted = {c->description, .element = {8, 'f', false}, .rank = 1,
                              .axis = {{.length = count}}};
    if (colon) {
        *colon = '\0';
        hdf5_file_t *file = NULL;
        array_t *array = hdf5_open_variable(c->task, &file, path, colon + 1, &wanted);
        hdf5_close(file);
        return array;
    }
#else
    (void)count;
#endif
    xml_fail(c->task, c->path, item, "%s",
             colon ? "it points to an HDF5 file, and this vgm was built without HDF5"
                   : "it names no dataset, as FILE:/NAME would");
    return NULL;
}

static array_t *open_uniform(const context_t *c, const xml_t *item)
{
    const char *format = xml_attribute(item, "Format", "XML");
    uint64_t count = count_of(c, item);
    array_t *array = NULL;
    text_t path = {0};
    file_add_beside(&path, c->path, text_string(&item->text));
    while (path.length && (unsigned char)path.data[path.length - 1] <= ' ')
        text_truncate(&path, path.length - 1);
    if (!is(kind_of(item, "ItemType", "Uniform"), "Uniform") || !item->text.length)
        xml_fail(c->task, c->path, item,
                 "this DataItem is empty, or computed from others\n"
                 "load the files that hold the velocity, and give box");
    else if (is(format, "Binary"))
        array = open_binary(c, item, path.data, count);
    else if (is(format, "HDF"))
        array = open_hdf5(c, item, path.data, count);
    else
        array = xml_text_array(c->task, c->path, item, count);
    text_clear(&path);
    return array;
}

/* A hyperslab has two items: the starts, steps and counts along each axis, and the whole array. */
static array_t *open_item(const context_t *c, const xml_t *item)
{
    if (!is(kind_of(item, "ItemType", ""), "HyperSlab"))
        return open_uniform(c, item);
    const xml_t *next = item->child, *choice = take(c, &next, "DataItem");
    const xml_t *whole = take(c, &next, "DataItem");
    size_t number[3 * MOST_AXES] = {0};
    slab_t slab = {0};
    slab.rank = whole ? read_shape(c, slab.whole, whole) : 0;
    bool valid =
        choice && slab.rank &&
        read_counts(c, number, 3 * MOST_AXES, choice, text_string(&choice->text)) == 3 * slab.rank;
    for (int a = 0; a < slab.rank && valid; a++) {
        slab.start[a] = number[a];
        slab.step[a] = number[slab.rank + a];
        slab.count[a] = number[2 * slab.rank + a];
        valid = slab.step[a] && slab.count[a] && slab.start[a] < slab.whole[a] &&
                slab.count[a] - 1 <= (slab.whole[a] - 1 - slab.start[a]) / slab.step[a];
    }
    if (valid && shape_count(slab.count, slab.rank) == count_of(c, item))
        return array_slab(open_uniform(c, whole), &slab);
    xml_fail(c->task, c->path, item, "this HyperSlab does not fit its Dimensions or its array");
    return NULL;
}

static array_t *open_variable(task_t *task, const file_variable_t *variable)
{
    context_t c = context_of(task, variable->description);
    origin_t origin = c.xdmf->origin[variable->place];
    uint64_t due = variable_shape(NULL, variable) * origin.columns;
    if (count_of(&c, origin.item) != due) {
        xml_fail(task, c.path, origin.item, "this DataItem does not fit the Topology of its grid");
        return NULL;
    }
    array_t *array = open_item(&c, origin.item);
    return origin.columns == 1 ? array : array_column(array, origin.column, origin.columns);
}

static void note_origin(const context_t *c, file_variable_t *variable, origin_t origin)
{
    xdmf_t *xdmf = c->xdmf;
    variable->place = c->description->count - 1;
    xdmf->origin =
        memory_grow(xdmf->origin, &xdmf->capacity, variable->place + 1, sizeof *xdmf->origin);
    xdmf->origin[variable->place] = origin;
}

/* ParaView takes the steps as dz, dy, dx, but many programs write dx, dy, dz. */
static void add_steps(const context_t *c, const size_t side[3], const xml_t *item, size_t axes)
{
    double step[3] = {0};
    if (count_of(c, item) != axes)
        xml_fail(c->task, c->path, item, "this DataItem should hold %s steps",
                 axes == 2 ? "two" : "three");
    array_t *array = task_ok(c->task) ? open_item(c, item) : NULL;
    if (array)
        array->read(c->task, array, step + 3 - axes, 0, axes);
    array_close(array);
    grid_add_steps(c->description, side, (double[]){step[2], step[1], step[0]});
    c->description->steps_unsorted = step[3 - axes] != step[2];
}

static void add_geometry(const context_t *c, const size_t side[3], const xml_t *geometry)
{
    const char *kind = kind_of(geometry, "GeometryType", "XYZ");
    const xml_t *next = geometry->child, *item[3];
    for (int d = 0; d < 3; d++)
        item[d] = take(c, &next, "DataItem");
    size_t axes = strpbrk(kind, "Zz") || side[2] > 1 ? 3 : 2;
    bool together = is(kind, axes == 2 ? "XY" : "XYZ"),
         along_lines = is(kind, axes == 2 ? "VXVY" : "VXVYVZ");
    if (is(kind, axes == 2 ? "ORIGIN_DXDY" : "ORIGIN_DXDYDZ") && item[1])
        add_steps(c, side, item[1], axes);
    else if (together ? item[0] != NULL
                      : item[axes - 1] && (along_lines || is(kind, axes == 2 ? "X_Y" : "X_Y_Z")))
        for (size_t d = 0; d < axes; d++)
            note_origin(c, grid_add_coordinate(c->description, side, (int)d, !along_lines),
                        together ? (origin_t){item[0], d, axes} : (origin_t){item[d], 0, 1});
    else
        xml_fail(c->task, c->path, geometry, "this Geometry does not give x, y and z");
}

static void add_field(const context_t *c, const size_t side[3], const char *name, const xml_t *item,
                      bool in_cells)
{
    size_t cells[3];
    for (int d = 0; d < 3; d++)
        cells[d] = side[d] - (in_cells && side[d] > 1);
    uint64_t width = count_of(c, item) / shape_count(cells, 3);
    note_origin(
        c,
        grid_add_field(c->description, side, name, element_of(item), FLINT_MAX(width, 1), in_cells),
        (origin_t){item, 0, 1});
}

/* A vector that is joined from three items gives the variables NAME_x, NAME_y and NAME_z. */
static void add_attribute(const context_t *c, const size_t side[3], const xml_t *attribute)
{
    const char *name = xml_attribute(attribute, "Name", "unnamed");
    const char *centre = xml_attribute(attribute, "Center", "Node");
    const xml_t *item = child_of(c, attribute, "DataItem");
    if (!item || (!is(centre, "Node") && !is(centre, "Cell")))
        return;
    char function[LONGEST_NAME] = "", joined[LONGEST_NAME + 2];
    size_t length = 0;
    for (const char *at = xml_attribute(item, "Function", ""); *at && length + 1 < LONGEST_NAME;
         at++)
        if (*at != ' ')
            function[length++] = (char)(*at == ';' ? ',' : *at);
    if (!is(function, "JOIN($0,$1,$2)")) {
        add_field(c, side, name, item, is(centre, "Cell"));
        return;
    }
    const xml_t *next = item->child;
    for (int d = 0; d < 3 && (item = take(c, &next, "DataItem")); d++) {
        snprintf(joined, sizeof joined, "%.99s_%c", name, 'x' + d);
        add_field(c, side, joined, item, is(centre, "Cell"));
    }
}

static void add_grid(const context_t *c, const xml_t *grid)
{
    const xml_t *topology = child_of(c, grid, "Topology"),
                *geometry = child_of(c, grid, "Geometry");
    size_t shape[MOST_AXES];
    if (!topology || !geometry)
        return;
    const char *kind = kind_of(topology, "TopologyType", "");
    int axes = strncasecmp(kind, "3D", 2) == 0 ? 3 : strncasecmp(kind, "2D", 2) == 0 ? 2 : 0;
    if (!axes || read_shape(c, shape, topology) != axes ||
        !shape_allow(c->task, c->path, shape, axes)) {
        xml_fail(c->task, c->path, topology,
                 "the Topology %.40s is no structured grid\n" GRID_ADVICE, kind);
        return;
    }
    const size_t side[3] = {shape[axes - 1], shape[axes - 2], axes == 3 ? shape[0] : 1};
    add_geometry(c, side, geometry);
    for (const xml_t *next = grid->child, *attribute; (attribute = take(c, &next, "Attribute"));)
        add_attribute(c, side, attribute);
}

/* The element after this one in the file, leaving out those inside it. */
static const xml_t *after(const xml_t *element)
{
    while (element && !element->next)
        element = element->parent;
    return element ? element->next : NULL;
}

static bool has_fields(const xml_t *grid)
{
    return xml_find(grid->child, "Attribute") != NULL;
}

/* Grids side by side in space are pieces of one field, and cannot be differentiated alone. */
static void check_alone(const context_t *c, const xml_t *grid)
{
    if (is(xml_attribute(grid->parent, "CollectionType", ""), "Temporal"))
        return;
    for (const xml_t *other = grid; (other = xml_find(other->next, "Grid"));)
        if (has_fields(other) && !xml_find(other->child, "Time")) {
            xml_fail(c->task, c->path, other, "several grids lie side by side\n" GRID_ADVICE);
            return;
        }
}

static bool next_grid(task_t *task, description_t *description)
{
    context_t c = context_of(task, description);
    const xml_t *element = c.xdmf->grid ? after(c.xdmf->grid) : c.xdmf->root->child;
    while (element && !(is(element->name, "Grid") && has_fields(element))) {
        if (is(element->name, "xi:include") && xml_attribute(element, "href", NULL))
            return xml_fail(task, c.path, element,
                            "it includes other files\nload those, with a pattern");
        element = element->child ? element->child : after(element);
    }
    if (!element)
        return false;
    c.xdmf->grid = element;
    check_alone(&c, element);
    add_grid(&c, element);
    return true;
}

static void clear(void *state)
{
    xdmf_t *xdmf = state;
    xml_free(xdmf->root);
    free(xdmf->origin);
}

static void describe(task_t *task, description_t *description, const input_t *input)
{
    xdmf_t *xdmf = description->state = memory_array(1, sizeof *xdmf);
    description->open = open_variable;
    description->next = next_grid;
    description->clear = clear;
    text_add(&description->format, "XDMF");
    if ((xdmf->root = xml_read(task, input, "")) && !next_grid(task, description))
        task_fail(task, "%s has no Grid with an Attribute", input->path);
}

const reader_t READER_XDMF = {recognise, describe};

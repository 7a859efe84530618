#include "config.h"

#include "syntax/tree.h"

#include "base/memory.h"

enum { FIRST_BLOCK_NODES = 16, LARGEST_BLOCK_NODES = 1 << 15 };

typedef struct node_block {
    struct node_block *previous;
    size_t used, capacity;
    node_t nodes[];
} node_block_t;

tree_t *tree_new(source_t *source)
{
    tree_t *tree = memory_array(1, sizeof *tree);
    *tree = (tree_t){.references = 1, .source = source_share(source)};
    return tree;
}

tree_t *tree_share(tree_t *tree)
{
    tree->references++;
    return tree;
}

void tree_release(tree_t *tree)
{
    if (!tree || --tree->references > 0)
        return;
    while (tree->blocks) {
        node_block_t *block = tree->blocks;
        tree->blocks = block->previous;
        free(block);
    }
    source_release(tree->source);
    free(tree);
}

static bool add_block(task_t *task, tree_t *tree)
{
    size_t capacity = tree->blocks ? 2 * tree->blocks->capacity : FIRST_BLOCK_NODES;
    if (capacity > LARGEST_BLOCK_NODES)
        capacity = LARGEST_BLOCK_NODES;
    size_t bytes = sizeof(node_block_t) + capacity * sizeof(node_t);
    if (!task_reserve(task, (double)bytes, "the statement"))
        return false;
    node_block_t *block = memory_resize(NULL, bytes);
    *block = (node_block_t){.previous = tree->blocks, .capacity = capacity};
    tree->blocks = block;
    return true;
}

node_t *tree_add(task_t *task, tree_t *tree, node_kind_t kind, span_t span)
{
    bool has_room = tree->blocks && tree->blocks->used < tree->blocks->capacity;
    if (!has_room && !add_block(task, tree))
        return NULL;
    node_t *node = &tree->blocks->nodes[tree->blocks->used++];
    *node = (node_t){.kind = kind, .span = span};
    return node;
}

size_t node_count_children(const node_t *node)
{
    size_t count = 0;
    for (const node_t *child = node->child; child; child = child->next)
        count++;
    return count;
}

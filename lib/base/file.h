/* Files that the user asks for. */
#ifndef VGM_BASE_FILE_H
#define VGM_BASE_FILE_H

#include "base/task.h"
#include "base/text.h"

/* What follows the last slash, or the whole of a path that has none. */
const char *file_leaf(const char *path);

/* Replaces or creates a file, whole or not at all: after a failure or an interrupt the old one is
 * as it was. It keeps its mode, and a symbolic link to it stays a link. A device, a pipe or the
 * process's own output cannot be replaced, and is written to. Returns task_ok. */
bool file_replace(task_t *task, const char *path, const text_t *text);

#endif

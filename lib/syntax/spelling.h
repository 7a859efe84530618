/* Words that are nearly right, or right in another language. */
#ifndef VGM_SYNTAX_SPELLING_H
#define VGM_SYNTAX_SPELLING_H

#include "syntax/tree.h"

/* A search for the word that is nearest to one that was typed. */
typedef struct {
    const char *typed;
    name_t best; /* empty while no word is near enough */
    size_t cost; /* what a better word must stay below */
} spelling_t;

spelling_t spelling_start(const char *typed);
void spelling_consider(spelling_t *spelling, const char *word);

/* What to write for a word of Python, MATLAB or Mathematica, or NULL. */
const char *spelling_translate(const char *word);

#endif

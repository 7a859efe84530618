/* Guesses at what an unknown word was meant to be. Each appends a newline and a hint, or nothing.
 */
#ifndef VGM_LANG_HELP_SUGGEST_H
#define VGM_LANG_HELP_SUGGEST_H

#include "lang/eval.h"

/* For a name in an expression. */
void suggest_name(text_t *hint, const frame_t *frame, const char *name, bool called);

/* For the word after `help`. */
void suggest_topic(text_t *hint, const frame_t *frame, const char *topic);

/* The nearest of the words that may follow `before`, such as "set format". */
void suggest_word(text_t *hint, const frame_t *frame, const char *before, const char *word);

#endif

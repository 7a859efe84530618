/* Guesses at what an unknown word was meant to be. */
#ifndef VGM_LANG_HELP_SUGGEST_H
#define VGM_LANG_HELP_SUGGEST_H

#include "lang/frame.h"

#define SUGGEST_VELOCITY                                                                           \
    "for the velocity: vector U; d = load(file, U=[\"u\", \"v\", \"w\"]); mean(U^2, d)"

/* Reports a name that has no value, or no function if it is `called`. */
void suggest_fail_unknown(frame_t *frame, const node_t *name, bool called);

/* These two append a newline and a hint, or nothing. The first is for the word after `help`. */
void suggest_topic(text_t *hint, const frame_t *frame, const char *topic);

/* The nearest of the words that may follow `before`, such as "set format". */
void suggest_word(text_t *hint, const frame_t *frame, const char *before, const char *word);

#endif

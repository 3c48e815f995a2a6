/* Between packed states, which have only their declared bits, and the structs that algorithms use.
 * An unpacked state is layout->word_count words. */
#ifndef BEEPGRID_AGENT_RUNNERS_CODEC_H
#define BEEPGRID_AGENT_RUNNERS_CODEC_H

#include "agent/runners/layout.h"

/* Both work on the stack, so `count` should be a few dozen at most. */
void codec_unpack(const Layout *layout, const uint8_t *states, size_t count, uint64_t *unpacked);
/* False if some value was cut to its field's width. */
bool codec_pack(const Layout *layout, const uint64_t *unpacked, size_t count, uint8_t *states);

#endif

/* Trees with targets to test on, as the lines of a scenario that state them. */
#ifndef BEEPGRID_TESTS_SUPPORT_PAIR_SUPPLY_H
#define BEEPGRID_TESTS_SUPPORT_PAIR_SUPPLY_H

#include <stdbool.h>

/* `equivalent` tells whether the pair is topologically equivalent; geometrically it always is. The
 * text has no `seed`: `number` is meant for that. */
typedef void PairVisitor(const char *pair, bool equivalent, unsigned number);

/* Every tree of up to `most` nodes, with every target that is nowhere longer. */
void each_small_pair(unsigned most, PairVisitor *visit);

/* scaled(count) random trees of up to `most` nodes, with some segments shortened at random. */
void each_shortened_pair(unsigned count, unsigned most, PairVisitor *visit);

/* scaled(count) pairs of the family `random-pair`, of up to `most` nodes. */
void each_generated_pair(unsigned count, unsigned most, PairVisitor *visit);

/* scaled(count) equivalent pairs of paths that zigzag away from a wall and end right beside it,
 * with gaps of up to `widest` edges. Their gaps often widen, and a small error makes them collide.
 */
void each_zigzag_pair(unsigned count, unsigned widest, PairVisitor *visit);

#endif

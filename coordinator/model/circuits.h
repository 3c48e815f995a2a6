/* Who hears a beep. */
#ifndef BEEPGRID_COORDINATOR_MODEL_CIRCUITS_H
#define BEEPGRID_COORDINATOR_MODEL_CIRCUITS_H

#include "coordinator/model/shape.h"
#include "proto/records.h"

/* Working memory, and whatever is worth keeping from one round for the next. */
typedef struct Circuits Circuits;

Circuits *circuits_new(void);
void circuits_destroy(Circuits **circuits);

/* Must be called whenever the shape or the cut pins differ from the last circuits_resolve. */
void circuits_forget(Circuits *circuits);

/* Sets bit s of heard[u] if set s of node u lies on a circuit that carries a beep. The shape is
 * connected.
 * `cut_pins` is NULL, or has bit p of entry u set if nothing crosses the link at u's pin p. */
void circuits_resolve(Circuits *circuits, const Shape *shape, const Action *actions,
                      const uint8_t *cut_pins, uint8_t *heard);

#endif

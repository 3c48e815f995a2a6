/* Quick passes over a document's text before libyaml sees it. */
#ifndef BEEPGRID_COORDINATOR_SCENARIO_PRESCAN_H
#define BEEPGRID_COORDINATOR_SCENARIO_PRESCAN_H

#include "coordinator/scenario/text.h"

/* Refuses what libyaml would be slow over: %TAG directives, which no format of ours has a use for,
 * and more of the marks that come before values than there may be values. */
bool prescan_check(const char *path, const char *text, Error *error);
/* Sets the error and is false. */
bool too_many_values(Place place, Error *error);

/* YAML takes a block's margin from its first row. Where that row of a picture starts with spaces,
 * the rows that reach further left would be lost as comments, since they start with '#'. So each
 * `grid: |` becomes `grid: |1`: every line that is indented past the key is part of the picture.
 * Reallocates `text`. */
char *prescan_pin_pictures(char *text);

#endif

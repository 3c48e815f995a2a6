/* Numbers as people write them: 10_000, 1e-3, +5, 1e6, 12.0, 0x2a. */
#ifndef BEEPGRID_COORDINATOR_SCENARIO_NUMBER_H
#define BEEPGRID_COORDINATOR_SCENARIO_NUMBER_H

#include <stdint.h>

/* Wide enough for every int64_t and uint64_t. */
typedef __int128_t Whole;

/* Both return NULL, or what is wrong as a phrase that can follow the quoted text. */
const char *number_real(const char *text, double *real);
const char *number_whole(const char *text, Whole *whole);

#endif

/* Where the running program is, so that it can find the files that came with it. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_PROGRAM_H
#define BEEPGRID_COORDINATOR_SUPPORT_PROGRAM_H

/* `relative`, taken from the folder of the executable. The caller frees it. */
char *beside_program(const char *relative);

/* How many cores this process may use. */
unsigned usable_cores(void);

#endif

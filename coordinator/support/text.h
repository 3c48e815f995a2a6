/* Text that comes from outside. */
#ifndef BEEPGRID_COORDINATOR_SUPPORT_TEXT_H
#define BEEPGRID_COORDINATOR_SUPPORT_TEXT_H

/* Turns every byte that is no part of valid UTF-8 into a question mark. Returns `text`. */
char *text_repair(char *text);

#endif

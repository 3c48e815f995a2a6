#include <stdlib.h>

__attribute__((constructor)) static void give_up(void) {
    abort();
}

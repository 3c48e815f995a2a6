#include "coordinator/support/text.h"

#include <stddef.h>
#include <stdint.h>

/* The length of the well-formed character at `bytes`, or 0. */
static size_t character_length(const unsigned char *bytes) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80) return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4) return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] >> 6 != 2) return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    int surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

char *text_repair(char *text) {
    for (char *c = text; *c;) {
        size_t length = character_length((const unsigned char *)c);
        if (!length) *c = '?';
        c += length ? length : 1;
    }
    return text;
}

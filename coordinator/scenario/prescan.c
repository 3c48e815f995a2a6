#include "coordinator/scenario/prescan.h"

#include "coordinator/scenario/limits.h"
#include "coordinator/support/memory.h"

#include <string.h>

bool too_many_values(Place place, Error *error) {
    return bad_input_at(error, place,
                        "the file holds more than the limit of %d values and keys; give a large "
                        "shape as a grid or a CSV file",
                        LIMIT_VALUES);
}

bool prescan_check(const char *path, const char *text, Error *error) {
    Place place = {path, 1};
    unsigned marks = 0;
    for (const char *c = text; *(c += strcspn(c, "\n%,[{:-")); c++) {
        if (*c == '\n') {
            place.line++;
        } else if (*c == '%') {
            if ((c == text || c[-1] == '\n') && !strncmp(c, "%TAG", 4))
                return bad_input_at(error, place, "%%TAG directives are not supported");
        } else if ((*c != '-' || c[1] == ' ' || c[1] == '\n') && ++marks > LIMIT_VALUES) {
            return too_many_values(place, error);
        }
    }
    return true;
}

char *prescan_pin_pictures(char *text) {
    LIST(size_t) cuts = {0};
    for (const char *bar = text; (bar = strchr(bar, '|')); bar++) {
        const char *colon = bar, *rest = bar + 1 + (bar[1] == '-' || bar[1] == '+');
        while (colon > text && colon[-1] == ' ') colon--;
        if (colon == bar || colon - text < 5 || strncasecmp(colon - 5, "grid:", 5) != 0) continue;
        rest += strspn(rest, " ");
        if ((*rest == '\n' || *rest == '#') && cuts.count < LIMIT_VALUES)
            LIST_PUSH(cuts, (size_t)(bar + 1 - text));
    }
    if (!cuts.count) return text;
    size_t end = strlen(text) + 1;
    text = reallocate(text, end + cuts.count, 1);
    for (size_t i = cuts.count; i--; end = cuts.items[i]) {
        memmove(text + cuts.items[i] + i + 1, text + cuts.items[i], end - cuts.items[i]);
        text[cuts.items[i] + i] = '1';
    }
    free(cuts.items);
    return text;
}

#include "coordinator/scenario/number.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 80 };

static const char NOT_A_NUMBER[] = "is not a number";

/* Drops the blanks around the text and the underscores between its digits. */
static const char *tidy(const char *text, char out[static LONGEST_NUMBER]) {
    size_t length = 0;
    text += strspn(text, " \t\n");
    for (; *text && !isspace((unsigned char)*text); text++) {
        if (*text == ',')
            return "has a comma, which could mark thousands or decimals; write 1500 or 1.5";
        if (length + 1 == LONGEST_NUMBER) return "is too long for a number";
        if (*text != '_' || !length || !isxdigit((unsigned char)text[1])) out[length++] = *text;
    }
    out[length] = '\0';
    return length && !text[strspn(text, " \t\n")] ? NULL : NOT_A_NUMBER;
}

static const char *read_real(const char *digits, long double *real) {
    char *end = NULL;
    *real = strtold(digits, &end);
    if (*end || isnan(*real)) return NOT_A_NUMBER;
    return fabsl(*real) < 1e300L ? NULL : "is too large";
}

const char *number_real(const char *text, double *real) {
    char digits[LONGEST_NUMBER];
    long double wide = 0;
    const char *problem = tidy(text, digits);
    if (!problem) problem = read_real(digits, &wide);
    if (!problem) *real = strtod(digits, NULL);
    return problem;
}

/* Like 1.000, which is a thousand in much of the world. */
static bool looks_grouped(const char *digits) {
    size_t leading = strspn(digits, "0123456789");
    return leading >= 1 && leading <= 3 && digits[0] != '0' && digits[leading] == '.' &&
           strspn(digits + leading + 1, "0123456789") == 3 && !digits[leading + 4];
}

const char *number_whole(const char *text, Whole *whole) {
    char digits[LONGEST_NUMBER] = "";
    const char *problem = tidy(text, digits);
    if (problem) return problem;
    const char *magnitude = digits + (digits[0] == '-' || digits[0] == '+');
    size_t length = strspn(magnitude, "0123456789");
    if (length && length < 30 && !magnitude[length]) {
        *whole = 0;
        for (size_t i = 0; i < length; i++) *whole = *whole * 10 + (magnitude[i] - '0');
        if (digits[0] == '-') *whole = -*whole;
        return NULL;
    }
    if (looks_grouped(magnitude))
        return "has a point that could mark thousands or decimals; write it without the point";
    long double real = 0;
    if ((problem = read_real(digits, &real))) return problem;
    if (fabsl(real) > 1e30L) return "is too large";
    if (real != floorl(real)) return "is not a whole number";
    *whole = (Whole)real;
    return NULL;
}

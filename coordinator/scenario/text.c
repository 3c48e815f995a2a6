#include "coordinator/scenario/text.h"

#include "coordinator/scenario/limits.h"
#include "coordinator/support/memory.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef LIST(char) Bytes;

void error_set_at(Error *error, Place place, const char *format, ...) {
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (place.line)
        error_set(error, EXIT_BAD_INPUT, "%s:%u: %s", place.file, place.line, cause);
    else
        error_set(error, EXIT_BAD_INPUT, "%s: %s", place.file, cause);
}

static bool too_large(const char *path, size_t limit, Error *error) {
    return bad_input(error, "%s: the file is larger than the limit of %zu MiB", path, limit >> 20);
}

/* Known by the byte-order mark, or by the zeros that go with ASCII. NULL for a narrow encoding. */
static const char *wide_encoding(const uint8_t *bytes, size_t size) {
    if (size >= 4 && !memcmp(bytes, "\xff\xfe\0\0", 4)) return "UTF-32LE";
    if (size >= 4 && !memcmp(bytes, "\0\0\xfe\xff", 4)) return "UTF-32BE";
    if (size < 2) return NULL;
    if (!memcmp(bytes, "\xff\xfe", 2) || (bytes[0] && !bytes[1])) return "UTF-16LE";
    if (!memcmp(bytes, "\xfe\xff", 2) || (!bytes[0] && bytes[1])) return "UTF-16BE";
    return NULL;
}

static bool narrow(const char *path, const char *encoding, const void *bytes, size_t size,
                   Bytes *utf8, Error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return machinery_failed(error, "%s: cannot convert from %s: %s", path, encoding,
                                strerror(errno));
    LIST_RESERVE(*utf8, size + size / 2);
    char *from = (char *)bytes, *to = utf8->items;
    size_t room = utf8->capacity;
    bool whole = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    utf8->count = (size_t)(to - utf8->items);
    if (whole) return true;
    Place place = {path, 1};
    for (size_t i = 0; i < utf8->count; i++) place.line += utf8->items[i] == '\n';
    return bad_input_at(error, place, "the file starts as %s but is damaged here", encoding);
}

/* The length of the well-formed sequence of several bytes at `bytes`; 0 if there is none. */
static size_t read_sequence(const uint8_t *bytes, size_t size, uint32_t *character) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4) return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (length > size) return 0;
    uint32_t c = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return 0;
        c = c << 6 | (bytes[i] & 0x3fU);
    }
    *character = c;
    return c < least[length] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff) ? 0 : length;
}

/* What to put for a character that editors slip in or that YAML forbids; NULL to keep it. */
static const char *substitute(uint32_t character) {
    switch (character) {
    case 0xfeff:
    case 0x200b: return ""; /* a byte-order mark, a space of no width */
    case 0xa0:
    case 0x202f:
    case 0x2028:
    case 0x2029: return " ";
    case 0x2212: return "-";
    case 0xfffe:
    case 0xffff: return TEXT_UNKNOWN;
    default: return character < 0xa0 ? TEXT_UNKNOWN : NULL;
    }
}

static bool is_plain(uint8_t byte) {
    return (byte >= ' ' && byte < 0x7f) || byte == '\t';
}

static void append(Bytes *text, const void *bytes, size_t size) {
    if (text->count + size > text->capacity) LIST_RESERVE(*text, text->count + size);
    memcpy(text->items + text->count, bytes, size);
    text->count += size;
}

static void trim_line(Bytes *text) {
    while (text->count &&
           (text->items[text->count - 1] == ' ' || text->items[text->count - 1] == '\t'))
        text->count--;
}

static bool clean(const char *path, const uint8_t *bytes, size_t size, size_t limit, Bytes *text,
                  Error *error) {
    Place place = {path, 1};
    if (size && bytes[size - 1] == 0x1a) size--; /* the end-of-file mark of DOS */
    LIST_RESERVE(*text, size + 1);
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = bytes[i];
        if (is_plain(byte)) {
            size_t length = 1;
            while (i + length < size && is_plain(bytes[i + length])) length++;
            append(text, bytes + i, length);
            i += length - 1;
        } else if (byte == '\n' || byte == '\r') {
            if (byte == '\r' && i + 1 < size && bytes[i + 1] == '\n') i++;
            trim_line(text);
            LIST_PUSH(*text, '\n');
            if (place.line++ > LIMIT_LINES)
                return bad_input(error, "%s: the file is longer than the limit of %d lines", path,
                                 LIMIT_LINES);
        } else if (byte < 0x80) {
            return bad_input_at(error, place, "control character 0x%02x: this is not a text file",
                                byte);
        } else {
            uint32_t character = 0;
            size_t length = read_sequence(bytes + i, size - i, &character);
            const char *other = length ? substitute(character) : TEXT_UNKNOWN;
            if (other)
                append(text, other, strlen(other));
            else
                append(text, bytes + i, length);
            if (length) i += length - 1;
        }
        if (text->count > limit) return too_large(path, limit, error);
    }
    trim_line(text);
    LIST_PUSH(*text, '\0');
    return true;
}

char *text_decode(const char *path, const void *bytes, size_t size, size_t limit, Error *error) {
    Bytes utf8 = {0}, text = {0};
    const char *encoding = wide_encoding(bytes, size);
    bool ok;
    if (size > limit)
        ok = too_large(path, limit, error);
    else if (size >= 4 && !memcmp(bytes, "PK\3\4", 4))
        ok = bad_input(error, "%s: this is a workbook or an archive; save it as text or CSV", path);
    else if (encoding)
        ok = narrow(path, encoding, bytes, size, &utf8, error) &&
             clean(path, (const uint8_t *)utf8.items, utf8.count, limit, &text, error);
    else
        ok = clean(path, bytes, size, limit, &text, error);
    free(utf8.items);
    if (ok) return text.items;
    free(text.items);
    return NULL;
}

char *text_load(const char *path, size_t limit, Error *error) {
    enum { CHUNK = 1 << 16 };
    FILE *file = fopen(path, "rbe");
    if (!file) {
        error_set(error, EXIT_BAD_INPUT, "%s: cannot open it: %s", path, strerror(errno));
        return NULL;
    }
    Bytes bytes = {0};
    do { /* a pipe has no size to ask for, and may have no end */
        LIST_RESERVE(bytes, bytes.count + CHUNK);
        bytes.count += fread(bytes.items + bytes.count, 1, CHUNK, file);
    } while (!feof(file) && !ferror(file) && bytes.count <= limit);
    char *text = NULL;
    if (ferror(file))
        error_set(error, EXIT_BAD_INPUT, "%s: cannot read it: %s", path, strerror(errno));
    else
        text = text_decode(path, bytes.items, bytes.count, limit, error);
    fclose(file);
    free(bytes.items);
    return text;
}

char *path_beside(const char *file, const char *name) {
    const char *slash = strrchr(file, '/');
    if (name[0] == '/') return format_text("%s", name);
    return slash ? format_text("%.*s/%s", (int)(slash - file), file, name)
                 : format_text("./%s", name);
}

bool path_has_suffix(const char *path, const char *suffix) {
    size_t length = strlen(path), wanted = strlen(suffix);
    return length >= wanted && !strcasecmp(path + length - wanted, suffix);
}

#include "proto/keys.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <zmq.h>

enum { LONGEST_FILE = 16384 };

static bool is_key(const char *text) {
    uint8_t bytes[KEY_BYTES];
    return strlen(text) == KEY_CHARACTERS && zmq_z85_decode(bytes, text);
}

static void find_keys(char *text, KeyPair *keys) {
    for (char *line; (line = strsep(&text, "\r\n"));) {
        char name[16], value[KEY_CHARACTERS + 2];
        if (sscanf(line, " %15[a-z-] = %*1[\"']%41[^\"']", name, value) != 2 || !is_key(value))
            continue;
        if (!strcmp(name, "public-key")) memcpy(keys->public_key, value, KEY_CHARACTERS);
        if (!strcmp(name, "secret-key")) memcpy(keys->secret_key, value, KEY_CHARACTERS);
    }
}

const char *keys_read(const char *path, KeyPart part, KeyPair *keys) {
    *keys = (KeyPair){0};
    FILE *file = fopen(path, "re");
    if (!file) return strerror(errno);
    char text[LONGEST_FILE + 1];
    text[fread(text, 1, LONGEST_FILE, file)] = 0;
    int failure = ferror(file) ? errno : 0;
    fclose(file);
    if (failure) return strerror(failure);

    find_keys(text, keys);
    if (!*keys->public_key) return "it has no valid public-key line; `beepgrid keygen` makes keys";
    if (part == KEY_PUBLIC) return NULL;
    if (!*keys->secret_key)
        return "it has no valid secret-key line; the secret key is in the " SECRET_SUFFIX " file";
    char derived[KEY_CHARACTERS + 1];
    if (zmq_curve_public(derived, keys->secret_key)) return "this libzmq was built without CURVE";
    return strcmp(derived, keys->public_key) ? "its two keys do not belong together" : NULL;
}

void keys_write(FILE *file, KeyPart part, const KeyPair *keys) {
    fprintf(file, "# A ZeroMQ CURVE certificate for beepgrid. %s\nmetadata\ncurve\n",
            part == KEY_SECRET ? "Keep it secret." : "It is public.");
    fprintf(file, "    public-key = \"%s\"\n", keys->public_key);
    if (part == KEY_SECRET) fprintf(file, "    secret-key = \"%s\"\n", keys->secret_key);
}

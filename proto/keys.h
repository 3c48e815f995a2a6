/* CURVE keys, in czmq's certificate files: NAME.key is public, and NAME.key_secret has both. */
#ifndef BEEPGRID_PROTO_KEYS_H
#define BEEPGRID_PROTO_KEYS_H

#include <stdbool.h>
#include <stdio.h>

#define PUBLIC_SUFFIX ".key"
#define SECRET_SUFFIX ".key_secret"

enum { KEY_BYTES = 32, KEY_CHARACTERS = 40 };

typedef enum { KEY_PUBLIC, KEY_SECRET } KeyPart;

/* In Z85. */
typedef struct {
    char public_key[KEY_CHARACTERS + 1], secret_key[KEY_CHARACTERS + 1];
} KeyPair;

/* Returns NULL, or what is wrong with the file. Unlike zcert_load, it reads no file but the one
 * named, and does not make up a secret key for a public file. */
const char *keys_read(const char *path, KeyPart part, KeyPair *keys);
void keys_write(FILE *file, KeyPart part, const KeyPair *keys);

#endif

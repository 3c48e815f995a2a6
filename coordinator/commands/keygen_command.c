#include "coordinator/commands/command.h"
#include "coordinator/support/interrupt.h"
#include "coordinator/support/memory.h"
#include "coordinator/support/output.h"
#include "proto/keys.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zmq.h>

typedef struct {
    const char *folder;
    char *const *names; /* ends with NULL */
} Arguments;

static error_t parse_arguments(int key, char *value, struct argp_state *state) {
    (void)value;
    Arguments *arguments = state->input;
    if (key == ARGP_KEY_NO_ARGS) argp_error(state, "name a folder for the keys");
    if (key != ARGP_KEY_ARGS) return ARGP_ERR_UNKNOWN;
    char **words = state->argv + state->next;
    arguments->folder = words[0];
    if (words[1]) arguments->names = words + 1;
    for (char **name = words + 1; *name; name++)
        if (!**name || **name == '.' || strchr(*name, '/'))
            argp_error(state, "a key's name has no '/' and no leading '.', unlike '%s'", *name);
    return 0;
}

static bool save(const char *path, KeyPart part, const KeyPair *keys, Error *error) {
    mode_t mask = umask(077);
    if (part == KEY_PUBLIC) umask(mask);
    Output output;
    bool opened = output_open(&output, path, error);
    umask(mask);
    if (!opened) return false;
    keys_write(output.file, part, keys);
    if (!output_commit(&output, error)) return false;
    printf("wrote %s\n", path);
    return true;
}

/* A public key may be in use elsewhere, so it is kept even if its secret is not here. */
static bool complete_pair(const char *public_path, const char *secret_path, Error *error) {
    if (access(public_path, F_OK) == 0) {
        printf("kept %s\n", public_path);
        return true;
    }
    KeyPair keys;
    if (access(secret_path, F_OK) == 0) {
        const char *flaw = keys_read(secret_path, KEY_SECRET, &keys);
        if (flaw) return bad_input(error, "%s: %s", secret_path, flaw);
    } else {
        if (zmq_curve_keypair(keys.public_key, keys.secret_key))
            return machinery_failed(error, "this libzmq was built without CURVE");
        if (!save(secret_path, KEY_SECRET, &keys, error)) return false;
    }
    return save(public_path, KEY_PUBLIC, &keys, error);
}

static bool make_keys(const Arguments *arguments, Error *error) {
    if (mkdir(arguments->folder, 0777) && errno != EEXIST)
        return bad_input(error, "%s: cannot make the folder: %s", arguments->folder,
                         strerror(errno));
    bool well = true;
    for (char *const *name = arguments->names; well && *name; name++) {
        char *public_path = format_text("%s/%s" PUBLIC_SUFFIX, arguments->folder, *name);
        char *secret_path = format_text("%s/%s" SECRET_SUFFIX, arguments->folder, *name);
        well = complete_pair(public_path, secret_path, error);
        free(public_path);
        free(secret_path);
    }
    return well;
}

static int keygen(int argc, char **argv) {
    static char *const usual_names[] = {"coordinator", "agent", NULL};
    static const struct argp parser = {
        .parser = parse_arguments,
        .args_doc = "DIR [NAME...]",
        .doc = "Makes the keys for a run over TCP: NAME.key, which is public, and NAME.key_secret. "
               "The default names are coordinator and agent. No key is ever overwritten.\v"
               "Give `beepgrid run` and `beepgrid-agent` the option --keys DIR. An agent's machine "
               "needs only coordinator.key and agent.key_secret."};
    Arguments arguments = {.names = usual_names};
    argp_parse(&parser, argc, argv, 0, NULL, &arguments);
    Error error;
    interrupt_catch();
    int code = make_keys(&arguments, &error) ? EXIT_OK : error_report(&error);
    interrupt_deliver();
    return code;
}

const Command keygen_command = {"keygen", "make the keys for a run over TCP", keygen};

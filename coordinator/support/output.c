#include "coordinator/support/output.h"

#include "coordinator/support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static FILE *open_draft(Output *output, const struct stat *old) {
    mode_t mask = umask(0);
    umask(mask);
    output->draft = format_text("%s.XXXXXX", output->path);
    int descriptor = mkostemp(output->draft, O_CLOEXEC);
    if (descriptor < 0) return NULL;
    fchmod(descriptor, old ? old->st_mode & 0777 : 0666 & ~mask);
    return fdopen(descriptor, "w");
}

bool output_open(Output *output, const char *path, Error *error) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    bool special = exists && !S_ISREG(old.st_mode);
    char *resolved = exists && !special ? realpath(path, NULL) : NULL; /* keeps a symlink */
    *output = (Output){.path = resolved ? resolved : format_text("%s", path)};
    output->file = special ? fopen(path, "we") : open_draft(output, exists ? &old : NULL);
    if (output->file) return true;
    error_set(error, errno == ENOSPC ? EXIT_MACHINERY : EXIT_BAD_INPUT, "%s: cannot write: %s",
              path, strerror(errno));
    output_abandon(output);
    return false;
}

bool output_commit(Output *output, Error *error) {
    bool written = fflush(output->file) == 0 && !ferror(output->file) &&
                   (!output->draft ||
                    (fsync(fileno(output->file)) == 0 && rename(output->draft, output->path) == 0));
    if (written) {
        free(output->draft);
        output->draft = NULL;
    } else {
        error_set(error, EXIT_MACHINERY, "%s: cannot write: %s", output->path, strerror(errno));
    }
    output_abandon(output);
    return written;
}

void output_abandon(Output *output) {
    if (output->file) fclose(output->file);
    if (output->file && output->draft) unlink(output->draft);
    free(output->draft);
    free(output->path);
    *output = (Output){0};
}

static bool same_inode(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Returns the last part of the path, or NULL if the folder that holds it does not exist. */
static const char *stat_folder(const char *path, struct stat *folder) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *folder_path = format_text("%.*s.", (int)(name - path), path);
    bool exists = stat(folder_path, folder) == 0;
    free(folder_path);
    return exists ? name : NULL;
}

bool output_would_replace(const char *path, const char *other) {
    struct stat first, second;
    if (stat(path, &first) == 0)
        return S_ISREG(first.st_mode) && stat(other, &second) == 0 && same_inode(&first, &second);
    const char *name = stat_folder(path, &first), *other_name = stat_folder(other, &second);
    return name && other_name && !strcmp(name, other_name) && same_inode(&first, &second);
}

/* cmake/parts/sdk.cmake defines the SDK_ paths. */
#include "coordinator/support/sdk.h"

#include "coordinator/support/memory.h"
#include "coordinator/support/program.h"

static char *resolve_beside_program(const char *relative) {
    char *path = beside_program(relative), *resolved = realpath(path, NULL);
    free(path);
    return resolved;
}

static char *sdk_path(const char *relative) {
    char *prefix = resolve_beside_program("sdk");
    if (!prefix) prefix = resolve_beside_program(SDK_PREFIX);
    char *path = format_text("%s/%s", prefix ? prefix : ".", relative);
    free(prefix);
    return path;
}

char *sdk_cmake_package(void) {
    return sdk_path(SDK_PACKAGE);
}

char *sdk_python_package(void) {
    return sdk_path(SDK_PYTHON "/beepgrid");
}

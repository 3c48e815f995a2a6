#include "agent/runners/libraries.h"

#include "agent/runners/shipped.h"

#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static bool is_runtime(const char *path) {
    static const char *const parts[] = {"/libc.", "/libc-", "/libm.", "/ld", "/libgcc", "san."};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (strstr(path, parts[i])) return true;
    return !strchr(path, '/'); /* the program itself, or the kernel's own library */
}

static int withhold(struct dl_phdr_info *library, size_t size, void *unused) {
    (void)size, (void)unused;
    if (is_runtime(library->dlpi_name)) return 0;
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    for (int i = 0; i < library->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &library->dlpi_phdr[i];
        if (segment->p_type != PT_LOAD) continue;
        uintptr_t start = library->dlpi_addr + segment->p_vaddr, lead = start % page;
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers */
        madvise((void *)(start - lead), lead + segment->p_memsz, MADV_DONTFORK);
    }
    return 0;
}

void withhold_libraries(const Algorithm *algorithm) {
    if (getenv("LD_PRELOAD")) return; /* it may have replaced part of the runtime */
    for (const Algorithm *const *shipped = shipped_algorithms; *shipped; shipped++)
        if (*shipped == algorithm) dl_iterate_phdr(withhold, NULL);
}

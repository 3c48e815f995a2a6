#include "agent/runners/libraries.h"

#include "agent/runners/shipped.h"

#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    uintptr_t start, end;
} Span;

static const Span NOTHING = {UINTPTR_MAX, 0};

static void widen(Span *span, uintptr_t start, size_t size) {
    if (start < span->start) span->start = start;
    if (start + size > span->end) span->end = start + size;
}

static void advise(Span span, int advice) {
    uintptr_t start = span.start - span.start % (uintptr_t)sysconf(_SC_PAGESIZE);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers */
    if (start < span.end) madvise((void *)start, span.end - start, advice);
}

void bequeath(const void *memory, size_t size) {
    advise((Span){(uintptr_t)memory, (uintptr_t)memory + size}, MADV_DOFORK);
}

static void include(Span *span, const struct dl_phdr_info *library) {
    for (const ElfW(Phdr) *part = library->dlpi_phdr;
         part < library->dlpi_phdr + library->dlpi_phnum; part++)
        if (part->p_type == PT_LOAD) widen(span, library->dlpi_addr + part->p_vaddr, part->p_memsz);
}

/* A name without a folder is that of the program, or of the kernel's own library. */
static bool is_needed(const struct dl_phdr_info *library) {
    const char *name = strrchr(library->dlpi_name, '/');
    return !name || library->dlpi_addr == getauxval(AT_BASE) || strstr(name, "/libc.") ||
           strstr(name, "/libc-");
}

static int include_if_needless(struct dl_phdr_info *library, size_t size, void *span) {
    (void)size;
    if (!is_needed(library)) include(span, library);
    return 0;
}

static int bequeath_if_needed(struct dl_phdr_info *library, size_t size, void *unused) {
    (void)size, (void)unused;
    Span span = NOTHING;
    if (is_needed(library)) include(&span, library);
    advise(span, MADV_DOFORK);
    return 0;
}

/* The thread's control block, which is under a page long, and libc's variables beside it. */
static void bequeath_thread_storage(void) {
    Span span = NOTHING;
    widen(&span, (uintptr_t)pthread_self(), 4096);
    widen(&span, (uintptr_t)&errno - 256, 512);
    advise(span, MADV_DOFORK);
}

/* A sanitizer or a preloaded library stands in for parts of libc. */
static bool libc_is_plain(void) {
    extern void __sanitizer_print_stack_trace(void) __attribute__((weak)); /* NOLINT: its name */
    return !__sanitizer_print_stack_trace && !getenv("LD_PRELOAD") &&
           access("/etc/ld.so.preload", F_OK) != 0;
}

void withhold_libraries(const Algorithm *algorithm) {
    const Algorithm *const *shipped = shipped_algorithms;
    while (*shipped && *shipped != algorithm) shipped++;
    if (!*shipped || !libc_is_plain()) return;
    Span needless = NOTHING;
    dl_iterate_phdr(include_if_needless, &needless);
    advise(needless, MADV_DONTFORK);
    dl_iterate_phdr(bequeath_if_needed, NULL);
    bequeath_thread_storage();
}

/*
 * The freestanding build on a `malloc` that aligns to 8 bytes and never to 16, which is what `u128` takes on
 * x86-64. Link it with tests/platforms/agreement.c and --wrap=malloc,--wrap=free.
 */

#include <stdlib.h>
#include <string.h>

#define OFFSET 8
#define GUARD "guarding"

void *__real_malloc(size_t size);
void __real_free(void *block);

/* A block has its size before it, and GUARD after it. */
void *__wrap_malloc(size_t size) {
    char *block = __real_malloc(OFFSET + size + sizeof GUARD);
    if (block == NULL) return NULL;
    memcpy(block, &size, sizeof size);
    memcpy(block + OFFSET + size, GUARD, sizeof GUARD);
    return block + OFFSET;
}

void __wrap_free(void *start) {
    char *block = (char *)start - OFFSET;
    size_t size;
    memcpy(&size, block, sizeof size);
    if (memcmp(block + OFFSET + size, GUARD, sizeof GUARD) != 0) abort();
    __real_free(block);
}

/* The host's ready-made `core` can unwind, and so refers to this. Nothing calls it. */
void rust_eh_personality(void) { abort(); }

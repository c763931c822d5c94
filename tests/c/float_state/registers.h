/* The floating-point state as one number, and those to try. C has no portable way to flush or to trap. */
#ifndef REGISTERS_H
#define REGISTERS_H

#include <stdint.h>

#if defined(__x86_64__) || defined(__i386__)

enum {
    STANDARD = 0x1f80, /* These bits mask the traps. */
    UPWARD = 0x4000,
    DOWNWARD = 0x2000,
    FLUSH_RESULTS = 0x8000,
    FLUSH_OPERANDS = 0x40,
    TRAPS = 0x1f80,
    FLAGS = 0x3f,
    OTHER_MODES = 0
};

static uint32_t get_state(void) {
    uint32_t state;
    __asm__ volatile("stmxcsr %0" : "=m"(state) : : "memory");
    return state;
}

static void set_state(uint32_t state) { __asm__ volatile("ldmxcsr %0" : : "m"(state) : "memory"); }

#elif defined(__aarch64__) || defined(__ARM_FP)

enum {
    STANDARD = 0,
    UPWARD = 1 << 22,
    DOWNWARD = 1 << 23,
    FLUSH_RESULTS = 1 << 24,
    FLUSH_OPERANDS = 1 << 24,
    TRAPS = 0x9f00, /* Most Arm processors cannot trap, and ignore these bits. */
    FLAGS = 0x9f,
    OTHER_MODES = 3 << 25 /* Default NaN, and the other format for half precision. */
};

#ifdef __aarch64__
static uint32_t get_state(void) {
    uint64_t modes, flags;
    __asm__ volatile("mrs %0, fpcr; mrs %1, fpsr" : "=r"(modes), "=r"(flags) : : "memory");
    return (uint32_t)(modes | flags);
}

static void set_state(uint32_t state) {
    const uint64_t flags = state & FLAGS, modes = state ^ flags;
    __asm__ volatile("msr fpcr, %0; msr fpsr, %1" : : "r"(modes), "r"(flags) : "memory");
}
#else
static uint32_t get_state(void) {
    uint32_t state;
    __asm__ volatile("vmrs %0, fpscr" : "=r"(state) : : "memory");
    return state;
}

static void set_state(uint32_t state) { __asm__ volatile("vmsr fpscr, %0" : : "r"(state) : "memory"); }
#endif

#else
#error "this test does not know the processor's floating-point registers"
#endif

#define FLUSH (FLUSH_RESULTS | FLUSH_OPERANDS)

/* Each is the bits in which a state differs from STANDARD. */
static const uint32_t departures[] = {
    0,     UPWARD, DOWNWARD, UPWARD | DOWNWARD, FLUSH_RESULTS, FLUSH_OPERANDS, FLUSH, TRAPS, FLAGS,
    DOWNWARD | FLUSH | TRAPS | OTHER_MODES,
};

#endif

/* The little of a C library that the programs need on the 68000. */
#include <stddef.h>

#include "../src/arith.h"

int __modsi3(int a, int b) { return a - __mulsi3(__divsi3(a, b), b); }

int __clzsi2(unsigned a) {
    int count = 0;
    for (int step = 16; step; step >>= 1)
        if (!(a >> (32 - step))) a <<= step, count += step;
    return count;
}

void *memcpy(void *to, const void *from, size_t length) {
    char *t = to;
    const char *f = from;
    if (!(((size_t)t | (size_t)f) & 1))
        for (; length >= 4; length -= 4, t += 4, f += 4) *(long *)t = *(const long *)f;
    while (length--) *t++ = *f++;
    return to;
}

void *memmove(void *to, const void *from, size_t length) {
    if (to <= from) return memcpy(to, from, length);
    while (length--) ((char *)to)[length] = ((const char *)from)[length];
    return to;
}

void *memset(void *to, int byte, size_t length) {
    for (char *t = to; length--;) *t++ = byte;
    return to;
}

int memcmp(const void *a, const void *b, size_t length) {
    for (const unsigned char *x = a, *y = b; length--; x++, y++)
        if (*x != *y) return *x - *y;
    return 0;
}

/* The libraries are given allocators of their own. */
void *malloc(size_t length) { return NULL; }
void free(void *block) {}

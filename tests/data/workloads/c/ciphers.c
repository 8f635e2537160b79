/* Long runs of arithmetic with every register in use: the rounds of SHA-256, ChaCha and AES. */
#include "common.h"

static uint32_t constants[64], hash[8], block[16];
static uint8_t box[256], keys[176];

static inline uint32_t right(uint32_t x, int count) { return x >> count | x << (32 - count); }

#define ROUND(a, b, c, d, e, f, g, h, n)                                                  \
    h += (right(e, 6) ^ right(e, 11) ^ right(e, 25)) + (g ^ (e & (f ^ g))) + constants[n] \
         + w[n];                                                                          \
    d += h;                                                                               \
    h += (right(a, 2) ^ right(a, 13) ^ right(a, 22)) + ((a & b) | (c & (a | b)))

static void digest(void) {
    uint32_t w[64], a = hash[0], b = hash[1], c = hash[2], d = hash[3];
    uint32_t e = hash[4], f = hash[5], g = hash[6], h = hash[7];
    memcpy(w, block, sizeof block);
    for (int n = 16; n < 64; n++) {
        uint32_t x = w[n - 15], y = w[n - 2];
        w[n] = w[n - 16] + w[n - 7] + (right(x, 7) ^ right(x, 18) ^ x >> 3)
               + (right(y, 17) ^ right(y, 19) ^ y >> 10);
    }
    for (int n = 0; n < 64; n += 8) {
        ROUND(a, b, c, d, e, f, g, h, n);
        ROUND(h, a, b, c, d, e, f, g, n + 1);
        ROUND(g, h, a, b, c, d, e, f, n + 2);
        ROUND(f, g, h, a, b, c, d, e, n + 3);
        ROUND(e, f, g, h, a, b, c, d, n + 4);
        ROUND(d, e, f, g, h, a, b, c, n + 5);
        ROUND(c, d, e, f, g, h, a, b, n + 6);
        ROUND(b, c, d, e, f, g, h, a, n + 7);
    }
    uint32_t ends[] = {a, b, c, d, e, f, g, h};
    for (int n = 0; n < 8; n++) hash[n] += ends[n];
}

#define HALF(a, b, d, count) x[a] += x[b], x[d] = right(x[d] ^ x[a], 32 - count)
#define QUARTER(a, b, c, d) HALF(a, b, d, 16), HALF(c, d, b, 12), HALF(a, b, d, 8), HALF(c, d, b, 7)

static void stir(void) {
    uint32_t x[16];
    memcpy(x, block, sizeof x);
    for (int n = 0; n < 10; n++) {
        QUARTER(0, 4, 8, 12), QUARTER(1, 5, 9, 13), QUARTER(2, 6, 10, 14), QUARTER(3, 7, 11, 15);
        QUARTER(0, 5, 10, 15), QUARTER(1, 6, 11, 12), QUARTER(2, 7, 8, 13), QUARTER(3, 4, 9, 14);
    }
    for (int n = 0; n < 16; n++) block[n] += x[n];
}

static inline uint8_t twice(uint8_t x) { return x << 1 ^ (x & 0x80 ? 0x1B : 0); }

static void encipher(uint8_t *state) {
    for (const uint8_t *key = keys; key < keys + 160; key += 16) {
        uint8_t moved[16];
        for (int n = 0; n < 16; n++) moved[n] = box[state[n * 5 & 15] ^ key[n]];
        for (int n = 0; n < 16; n += 4) {
            uint8_t *column = moved + n, all = column[0] ^ column[1] ^ column[2] ^ column[3];
            for (int row = 0; row < 4; row++)
                state[n + row] = column[row] ^ all ^ twice(column[row] ^ column[(row + 1) & 3]);
        }
    }
}

unsigned work(unsigned rounds) {
    uint8_t state[16] = {0};
    for (int n = 0; n < 256; n++)
        constants[n & 63] = block[n & 15] = next_random(), box[n] = n * 167 + 99, keys[n % 176] = seed;
    for (rounds *= 100; rounds--;) {
        stir();
        digest();
        encipher(state);
    }
    return mix_bytes(hash[0] ^ hash[7], state, 16);
}

/* The steps of a JPEG coder and decoder: colours, a transform, quantising and packing bits. */
#include "common.h"

enum { SIDE = 64 };
static uint8_t pixels[SIDE][SIDE][3], stream[30000], order[64], *cursor;
static int16_t basis[8][8], steps[64];
static uint32_t pending;
static int pending_bits;

static void put(unsigned bits, int count) {
    pending = pending << count | bits;
    for (pending_bits += count; pending_bits >= 8;) *cursor++ = pending >> (pending_bits -= 8);
}

static unsigned get(int count) {
    for (; pending_bits < count; pending_bits += 8) pending = pending << 8 | *cursor++;
    return pending >> (pending_bits -= count) & ((1u << count) - 1);
}

static void put_number(unsigned number) {
    int length = 0;
    for (number++; number >> (length + 1);) length++;
    put(0, length);
    put(number, length + 1);
}

static unsigned get_number(void) {
    int length = 0;
    while (!get(1)) length++;
    return (1u << length | get(length)) - 1;
}

/* Transforms the rows, and leaves them as columns. */
static void pass(const int16_t *from, int16_t *to, int inverse) {
    for (int row = 0; row < 8; row++, from += 8)
        for (int k = 0; k < 8; k++) {
            int32_t sum = 128;
            for (int n = 0; n < 8; n++) sum += from[n] * (inverse ? basis[n][k] : basis[k][n]);
            to[8 * k + row] = sum >> 8;
        }
}

static void encode(int x, int y, int channel) {
    static const int16_t weights[3][3] = {{77, 150, 29}, {-43, -85, 128}, {128, -107, -21}};
    int16_t block[64], half[64], run = 0;
    for (int n = 0; n < 64; n++) {
        const uint8_t *pixel = pixels[y + (n >> 3)][x + (n & 7)];
        const int16_t *w = weights[channel];
        block[n] = (w[0] * pixel[0] + w[1] * pixel[1] + w[2] * pixel[2]) >> 8;
    }
    pass(block, half, 0);
    pass(half, block, 0);
    for (int n = 0; n < 64; n++) {
        int level = block[order[n]] / steps[n];
        if (level == 0 && n < 63) {
            run++;
            continue;
        }
        put_number(run);
        put_number(level > 0 ? 2 * level - 1 : -2 * level);
        run = 0;
    }
}

static uint32_t decode(uint32_t sum) {
    int16_t block[64] = {0}, half[64];
    for (int n = 0; n < 64; n++) {
        n += get_number();
        int code = get_number();
        block[order[n]] = (code & 1 ? (code + 1) / 2 : -code / 2) * steps[n];
    }
    pass(block, half, 1);
    pass(half, block, 1);
    for (int n = 0; n < 64; n++) sum = mix(sum, block[n] < 0 ? 0 : block[n] > 255 ? 255 : block[n]);
    return sum;
}

unsigned work(unsigned rounds) {
    static const int16_t cosines[] = {128, 126, 118, 106, 91, 71, 49, 25, 0};
    uint32_t sum = 0;
    for (int n = 0; n < 64; n++) {
        int angle = (n >> 3) * (2 * (n & 7) + 1) & 31, folded = angle > 16 ? 32 - angle : angle;
        basis[n >> 3][n & 7] = n < 8 ? 91 : folded > 8 ? -cosines[16 - folded] : cosines[folded];
        steps[n] = 4 + n / 2;
    }
    for (int diagonal = 0, next = 0; diagonal < 15; diagonal++)
        for (int n = 0; n < 64; n++)
            if ((n >> 3) + (n & 7) == diagonal) order[next++] = n;
    while (rounds--) {
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++)
                for (int c = 0; c < 3; c++) pixels[y][x][c] = (x << c) + (y ^ rounds) + (next_random() & 31);
        cursor = stream, pending_bits = 0;
        for (int n = 0; n < 192; n++) encode(n << 3 & 56, n & 56, n >> 6);
        put(0, 7);
        cursor = stream, pending_bits = 0;
        for (int n = 0; n < 192; n++) sum = decode(sum);
    }
    return sum;
}

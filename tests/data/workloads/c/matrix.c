/* Tight loops of 32-bit arithmetic, for which GCC calls a library: products, a filter and a CRC. */
#include "common.h"

enum { SIDE = 20, SAMPLES = 600, TAPS = 32 };
static int32_t a[SIDE][SIDE], b[SIDE][SIDE], product[SIDE][SIDE];
static int16_t signal[SAMPLES + TAPS], taps[TAPS];
static uint32_t table[256];

unsigned work(unsigned rounds) {
    uint32_t crc = ~0u;
    for (uint32_t n = 0; n < 256; n++) {
        table[n] = n;
        for (int bit = 0; bit < 8; bit++) table[n] = table[n] >> 1 ^ (table[n] & 1 ? 0xEDB88320 : 0);
    }
    for (int n = 0; n < SAMPLES + TAPS; n++) signal[n] = next_random(), taps[n % TAPS] = seed >> 24;
    while (rounds--) {
        for (int i = 0; i < SIDE; i++)
            for (int j = 0; j < SIDE; j++) a[i][j] = next_random() % 8095, b[j][i] = seed % 70001 / 16;
        for (int i = 0; i < SIDE; i++)
            for (int j = 0; j < SIDE; j++) {
                product[i][j] = 0;
                for (int k = 0; k < SIDE; k++) product[i][j] += a[i][k] * b[k][j];
            }
        for (int n = 0; n < SAMPLES; n++) {
            int32_t sum = product[n & 15][n >> 5];
            for (int tap = 0; tap < TAPS; tap++) sum += signal[n + tap] * taps[tap];
            signal[n] = sum >> 10;
            for (int shift = 0; shift < 32; shift += 8) crc = table[(crc ^ sum >> shift) & 255] ^ crc >> 8;
        }
    }
    return crc;
}

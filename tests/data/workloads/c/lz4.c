/* LZ4: packing and unpacking text. The packed bytes depend on the host, so they do not count. */
#include "common.h"
#include "lz4.h"

enum { LENGTH = 20000 };
static char text[LENGTH], packed[2 * LENGTH], copy[LENGTH];

unsigned work(unsigned rounds) {
    uint32_t sum = 0;
    write_text(text, LENGTH);
    while (rounds--) {
        write_text(text + next_random() % (LENGTH - 500), 500);
        int length = LZ4_compress_default(text, packed, LENGTH, sizeof packed);
        sum += LZ4_decompress_safe(packed, copy, length, LENGTH) + (length < LENGTH);
        sum = mix_bytes(sum, copy + rounds % 19 * 1000, 2000);
    }
    return sum;
}

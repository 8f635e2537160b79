/* bzip2: packing and unpacking text. */
#include "bzlib.h"
#include "common.h"

enum { LENGTH = 12000 };
static char text[LENGTH], packed[LENGTH], copy[LENGTH];
static struct arena arena;

static void *take(void *arena, int count, int size) { return allocate(arena, count * size); }
static void give(void *arena, void *block) {}
void bz_internal_error(int code) { __builtin_trap(); }

unsigned work(unsigned rounds) {
    uint32_t sum = 0;
    while (rounds--) {
        write_text(text, LENGTH);
        arena.used = 0;
        bz_stream in = {text, LENGTH, 0, 0, packed, LENGTH, .bzalloc = take, give, &arena};
        BZ2_bzCompressInit(&in, 1, 0, 0);
        sum += BZ2_bzCompress(&in, BZ_FINISH);
        arena.used = 0;
        int length = in.total_out_lo32;
        bz_stream out = {packed, length, 0, 0, copy, LENGTH, .bzalloc = take, give, &arena};
        BZ2_bzDecompressInit(&out, 0, 0);
        sum += BZ2_bzDecompress(&out);
        sum = mix_bytes(mix_bytes(sum, packed, length), copy, LENGTH);
    }
    return sum;
}

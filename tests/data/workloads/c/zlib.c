/* zlib: deflating and inflating text. */
#include "common.h"
#include "zlib.h"

enum { LENGTH = 30000 };
static unsigned char text[LENGTH], packed[LENGTH], copy[LENGTH];
static struct arena arena;

static void *take(void *arena, unsigned count, unsigned size) { return allocate(arena, count * size); }
static void give(void *arena, void *block) {}

unsigned work(unsigned rounds) {
    uint32_t sum = 0;
    while (rounds--) {
        write_text((char *)text, LENGTH);
        arena.used = 0;
        z_stream in = {text, LENGTH, 0, packed, LENGTH, .zalloc = take, give, &arena};
        deflateInit(&in, 6);
        sum += deflate(&in, Z_FINISH);
        z_stream out = {packed, in.total_out, 0, copy, LENGTH, .zalloc = take, give, &arena};
        inflateInit(&out);
        sum += inflate(&out, Z_FINISH);
        sum = mix(mix_bytes(sum, packed, in.total_out), out.adler);
    }
    return sum;
}

/* Each program defines work(), whose result is the same on any host. */
#include <stdint.h>
#include <string.h>

static uint32_t seed = 1;

static inline uint32_t next_random(void) {
    seed ^= seed << 13;
    seed ^= seed >> 17;
    return seed ^= seed << 5;
}

static inline uint32_t mix(uint32_t sum, uint32_t value) { return (sum << 5 | sum >> 27) + value; }

static inline uint32_t mix_bytes(uint32_t sum, const void *bytes, int length) {
    for (const uint8_t *byte = bytes; length--;) sum = mix(sum, *byte++);
    return sum;
}

/* Fills `text` with something like prose. */
static inline void write_text(char *text, int length) {
    static const char *const words[] = {
        "the ", "of ", "a ", "verb ", "stack ", "thread ", "kernel ", "runs ", "token ", "and ",
        "is ", "memory, ", "cycles.\n", "Next ", "68000 ", "$4E75 ", "pushes ", "in ", "its ",
        "register ", "(A3)+ ", "1987 ", "to ", "returns; ", "word ", "loop ", "each ", "that ",
        "table ", "code ", "jumps ", "Life ",
    };
    for (char *end = text + length; text < end;) {
        uint32_t random = next_random();
        for (const char *word = words[random & 31]; *word && text < end;) *text++ = *word++;
        if (random >> 28 == 0) text[-1] = 'a' + (random >> 8 & 15);
    }
}

/* Memory that is all given back at once, by setting `used` to 0. */
struct arena {
    uint32_t used;
    uint64_t cells[180000];
};

static inline void *allocate(struct arena *arena, uint32_t length) {
    void *block = arena->cells + arena->used;
    arena->used += (length + 7) / 8;
    return block;
}

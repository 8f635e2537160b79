/* Much code with no loop in it, as generators write it: 256 rules on global variables. */
#include "common.h"

static volatile int16_t marks[64];
static volatile uint8_t modes[32];
static uint32_t fired;

#define MARK(n, factor) marks[((n) * factor + (n) / 64) % 64]
#define RULE(n)                                                        \
    if (MARK(n, 1) > (n) % 3 && MARK(n, 7) < 4 + (n) % 5) {            \
        switch (modes[(n) % 32]) {                                     \
        case 0: MARK(n, 1)--, MARK(n, 7)++, modes[(n) % 32] = 1; break; \
        case 1: modes[(n) % 32] = MARK(n, 11) > MARK(n, 13) ? 2 : 0; break; \
        default: fired += n, modes[(n) % 32] = 0;                      \
        }                                                              \
    }
#define RULES_4(n) RULE(n) RULE(n + 1) RULE(n + 2) RULE(n + 3)
#define RULES_16(n) RULES_4(n) RULES_4(n + 4) RULES_4(n + 8) RULES_4(n + 12)
#define RULES_64(n) RULES_16(n) RULES_16(n + 16) RULES_16(n + 32) RULES_16(n + 48)

static void step(void) { RULES_64(0) RULES_64(64) RULES_64(128) RULES_64(192) }

unsigned work(unsigned rounds) {
    while (rounds--) {
        for (int n = 0; n < 64; n++) marks[n] = next_random() & 7;
        for (int n = 0; n < 500; n++) step();
        for (int n = 0; n < 64; n++) fired = mix(fired, marks[n]);
    }
    return fired;
}

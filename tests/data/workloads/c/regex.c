/* Short functions that branch on text: regular expressions, matched by backtracking. */
#include "common.h"

static char text[3001];

static const char *after_item(const char *pattern) {
    if (*pattern == '\\') return pattern + 2;
    if (*pattern == '[')
        while (*pattern != ']') pattern++;
    return pattern + 1;
}

static int in_class(char class, char c) {
    switch (class) {
    case 'd': return c >= '0' && c <= '9';
    case 's': return c == ' ' || c == '\n';
    case 'w': return in_class('d', c) || ((c | 32) >= 'a' && (c | 32) <= 'z');
    default: return c == class;
    }
}

static int item_matches(const char *item, char c) {
    if (!c) return 0;
    if (*item == '\\') return in_class(item[1], c);
    if (*item != '[') return *item == '.' ? c != '\n' : *item == c;
    int wanted = *++item != '^';
    for (item += !wanted; *item != ']'; item += item[1] == '-' ? 3 : 1)
        if (item[1] == '-' ? c >= item[0] && c <= item[2] : c == *item) return wanted;
    return !wanted;
}

/* The end of the match, or NULL. */
static const char *match(const char *pattern, const char *at) {
    if (!*pattern) return at;
    const char *rest = after_item(pattern), *end = at, *found;
    if (*rest != '*' && *rest != '+' && *rest != '?')
        return item_matches(pattern, *at) ? match(rest, at + 1) : NULL;
    while (item_matches(pattern, *end) && (*rest != '?' || end == at)) end++;
    for (; end >= at + (*rest == '+'); end--)
        if ((found = match(rest + 1, end))) return found;
    return NULL;
}

unsigned work(unsigned rounds) {
    static const char *const patterns[] = {
        "\\w+s[;.]", "$[0-9A-F]+\\s", "t[a-z]*e\\s+\\w*k", "([AD]\\d)\\+?", "[^ ]+, .*loop", "\\d\\d+ ?[a-m]",
    };
    uint32_t sum = 0;
    while (rounds--) {
        write_text(text, sizeof text - 1);
        for (int n = 0; n < 6; n++)
            for (const char *at = text, *end; *at; at++)
                if ((end = match(patterns[n], at))) sum = mix(sum, end - text);
    }
    return sum;
}

/* An interpreter: it parses a small language by recursive descent, and walks the tree. */
#include "common.h"

/* A letter is a variable, `w` is while, `?` chooses, and `@` calls the function with x set. */
static const char function[] = "?(x<2)(x)(@(x-1)+@(x-2))";
static const char program[] =
    "t=0; n=s; w(n<s+60)(k=n; w(1<k)(k=?(k&1)(3*k+1)(k/2); t=t+1); n=n+1);"
    "a=1; w(a<200)(b=a; c=t; w(b)(d=c%b; c=b; b=d); t=t+c; a=a+1); t+@(14)";

static struct node {
    char kind;
    int32_t number;
    struct node *parts[3];
} nodes[200], *next_node, *body;
static const char *at;
static int32_t variables[26];

static struct node *expression(int level);

static char peek(void) {
    while (*at == ' ') at++;
    return *at;
}

static struct node *term(void) {
    struct node *node = next_node++;
    node->kind = peek(), node->number = 0;
    if (*at >= '0' && *at <= '9') {
        for (node->kind = '#'; *at >= '0' && *at <= '9';) node->number = 10 * node->number + *at++ - '0';
    } else if (*at++ == '(') {
        node = expression(0), at++;
    } else {
        int parts = node->kind == '?' ? 3 : node->kind == 'w' ? 2 : node->kind == '@';
        for (int n = 0; n < parts; n++) node->parts[n] = term();
    }
    return node;
}

static struct node *expression(int level) {
    static const char operators[][4] = {";", "=", "<&", "+-", "*/%"};
    if (level == 5) return term();
    struct node *left = expression(level + 1);
    for (const char *operator = operators[level]; *operator;) {
        if (peek() != *operator++) continue;
        struct node *node = next_node++;
        node->kind = *at++, node->parts[0] = left, node->parts[1] = expression(level + 1);
        left = node, operator = operators[level];
    }
    return left;
}

static int32_t value(const struct node *node) {
    struct node *const *parts = node->parts;
    int32_t left, *x = variables + 'x' - 'a';
    switch (node->kind) {
    case '#': return node->number;
    case '=': return variables[parts[0]->kind - 'a'] = value(parts[1]);
    case '?': return value(parts[value(parts[0]) ? 1 : 2]);
    case ';': return value(parts[0]), value(parts[1]);
    case '+': return left = value(parts[0]), left + value(parts[1]);
    case '-': return left = value(parts[0]), left - value(parts[1]);
    case '*': return left = value(parts[0]), left * value(parts[1]);
    case '/': return left = value(parts[0]), left / value(parts[1]);
    case '%': return left = value(parts[0]), left % value(parts[1]);
    case '&': return left = value(parts[0]), left & value(parts[1]);
    case '<': return left = value(parts[0]), left < value(parts[1]);
    case 'w':
        while (value(parts[0])) value(parts[1]);
        return 0;
    case '@': {
        int32_t outer = *x;
        *x = value(parts[0]), left = value(body), *x = outer;
        return left;
    }
    default: return variables[node->kind - 'a'];
    }
}

unsigned work(unsigned rounds) {
    uint32_t sum = 0;
    while (rounds--) {
        next_node = nodes, at = function, body = expression(0), at = program;
        variables['s' - 'a'] = 100 + (next_random() & 255);
        sum = mix(sum, value(expression(0)));
    }
    return sum;
}

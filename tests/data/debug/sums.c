/* A program for the debugger's tests. `build` makes the two ELFs from it. */
#include "twice.h"

#define APART __attribute__((noinline))

struct point { short x, y; };
struct point table[4] = {{1, 2}, {3, 4}, {5, 6}, {7, 8}};
int total;
short Total;
static void *escape[5];

APART int fib(int n)
{
    if (n < 2)
        return n;
    return fib(n - 1) + fib(n - 2);
}

APART int sum(struct point *p, int n)
{
    int s = 0;
    for (int i = 0; i < n; i++)
        s += p[i].x + p[i].y;
    return s;
}

APART int unused(int n)
{
    return sum(table, n) + 1;
}

APART void dive(int n)
{
    if (n == 0)
        __builtin_longjmp(escape, 1);
    dive(n - 1);
    Total++;
}

APART int last(int n)
{
    return fib(twice(n));
}

int main(void)
{
    total = sum(table, 4);
    total += fib(6);
    if (!__builtin_setjmp(escape))
        dive(3);
    Total = twice(total);
    total += last(table[0].y);
    return total;
}

void _start(void)
{
    main();
    __asm__ volatile("stop #0x2700");
}

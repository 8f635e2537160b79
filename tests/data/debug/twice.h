extern volatile int doubled;
volatile int doubled;

static inline int twice(int n)
{
    doubled++;
    return n + n;
}

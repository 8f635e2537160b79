/* Runs a program on the host, to learn what its result should be. */
#include <stdio.h>
#include <stdlib.h>

unsigned work(unsigned rounds);

int main(int count, char **arguments) { printf("%08X\n", work(atoi(arguments[1]))); }

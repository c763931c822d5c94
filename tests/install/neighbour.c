/* Linked beside the program of docs/linking.md, and run before its main. */
#include <stdbool.h>
#include <stdlib.h>

bool neighbour_recovers(void);

__attribute__((constructor)) static void call_neighbour(void) {
    if (!neighbour_recovers()) abort();
}

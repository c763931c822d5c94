#include <fairchore.h>
#include <stdio.h>

int main(void) {
    printf("%d.%d.%d %s %s\n", FAIRCHORE_VERSION_MAJOR, FAIRCHORE_VERSION_MINOR, FAIRCHORE_VERSION_PATCH,
           FAIRCHORE_VERSION_STRING, fairchore_version());
    return 0;
}

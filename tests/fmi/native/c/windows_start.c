/* Start a master on Windows's own C runtime alone, and give it the two ways in which it prints. */
#include <corecrt_startup.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments);

/* The compiler calls this from main, to run constructors; there are none. */
void __main(void) {}

void mainCRTStartup(void) {
    _configure_narrow_argv(_crt_argv_unexpanded_arguments);
    exit(main(*__p___argc(), *__p___argv()));
}

#define PRINT_TO(file)                                                            \
    va_list arguments;                                                            \
    va_start(arguments, format);                                                  \
    const int length = __stdio_common_vfprintf(0, file, format, NULL, arguments); \
    va_end(arguments);                                                            \
    return length

int printf(const char *format, ...) { PRINT_TO(stdout); }

int fprintf(FILE *file, const char *format, ...) { PRINT_TO(file); }

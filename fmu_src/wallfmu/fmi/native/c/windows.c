/* What a Windows library needs beside the system's own C runtime, if it is linked with no other.
 * Only wallfmu's build for win64 compiles this file; with a whole toolchain, leave it out. */
#include <stdarg.h>
#include <stdio.h>

/* There is no global state to set up when the library is loaded. */
int DllMainCRTStartup(void *library, unsigned long reason, void *reserved) {
    (void)library, (void)reason, (void)reserved;
    return 1;
}

int vsnprintf(char *text, size_t size, const char *format, va_list arguments) {
    const unsigned as_in_c99 = _CRT_INTERNAL_PRINTF_STANDARD_SNPRINTF_BEHAVIOR;
    return __stdio_common_vsprintf(as_in_c99, text, size, format, NULL, arguments);
}

int snprintf(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}

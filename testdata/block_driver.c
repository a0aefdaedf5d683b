// This makes the calls of a blockScript, which generate_test.go describes.
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

#define DRIVE(FILE, T, NAME, FORWARD, INVERSE)                                                       \
    if (call[0] == FILE) {                                                                           \
        size_t count = (size_t)call[2], room = sizeof(T) * (size_t)NAME##_work_size(width, height);  \
        T *x = (T *)malloc(sizeof(T) * count), *work = (T *)memset(malloc(room), 0x7f, room);        \
        failed |= fread(x, sizeof(T), count, stdin) != count;                                        \
        failed |= FORWARD(x, width, height, width - 1, 0, 0, 1, work) != -1;                         \
        failed |= FORWARD(x, width, height, stride, 0, 0, 1, NULL) != -1;                            \
        failed |= INVERSE(x, width, -1, stride, 0, 0, 1, work) != -1;                                \
        failed |= INVERSE(x, width, height, stride, 0, 0, 65, work) != -1;                           \
        failed |= INVERSE(NULL, 0, height, 0, 0, 0, 1, NULL) != 0;                                   \
        failed |= NAME##_work_size(PTRDIFF_MAX, 2) != 0;                                             \
        failed |= NAME##_work_size(4096, 4096) > 16384;                                              \
        failed |= (call[1] ? INVERSE : FORWARD)(                                                     \
            x, width, height, stride, (ptrdiff_t)call[6], (ptrdiff_t)call[7], (int)call[8], work);   \
        fwrite(x, sizeof(T), count, stdout);                                                         \
        memset(x, 0, sizeof(T) * count);                                                             \
        for (size_t i = 0; i < room / sizeof(T); i++) /* no flag may come of these */                \
            work[i] = (T)((T)0.5 != 0 ? (sizeof(T) == 4 ? 3e38 : 1e308) : 0);                        \
        feclearexcept(FE_ALL_EXCEPT);                                                                \
        failed |= FORWARD(x, width, height, stride, 1, 0, 1, work);                                  \
        failed |= fetestexcept(FE_ALL_EXCEPT);                                                       \
        free(x);                                                                                     \
        free(work);                                                                                  \
    }

int main(void) {
    int64_t call[9];
    int failed = 0;
    while (fread(call, sizeof call, 1, stdin) == 1) {
        ptrdiff_t width = (ptrdiff_t)call[3], height = (ptrdiff_t)call[4], stride = (ptrdiff_t)call[5];
        // DRIVERS
    }
    return failed != 0;
}

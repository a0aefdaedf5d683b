// A program that was written against generated files and their headers: one on int16, and two halves.
#include <stdio.h>
#include <stdlib.h>

#include "Decoder.h"
#include "Encoder.h"
#include "Narrow.h"

#define SHOW(T, WORK, CALL)                                     \
    do {                                                        \
        T x[30], *work = (T *)malloc(sizeof(T) * (size_t)WORK); \
        for (int i = 0; i < 30; i++)                            \
            x[i] = (T)(i * i * 37 % 251);                       \
        CALL;                                                   \
        for (int i = 0; i < 30; i++)                            \
            printf("%.6f%c", (double)x[i], " \n"[i == 29]);     \
        free(work);                                             \
    } while (0)

int main(void) {
    SHOW(int16_t, Narrow_work_size(5, 5), Narrow_forward_block(x, 5, 5, 6, 1, 2, 3, work));
    SHOW(int16_t, Narrow_work_size(5, 5), Narrow_inverse_block(x, 5, 5, 6, 1, 2, 3, work));
    SHOW(float, Decoder_work_size(6, 5), Decoder_inverse_block(x, 6, 5, 6, 0, 3, 2, work));
    SHOW(double, 1, Encoder_forward(x, 30));
    SHOW(int32_t, 5, Encoder_forward_int_2d(x, 6, 5, 6, work));
    return 0;
}

// A program that was written against generated files. It declares their functions itself, as it had to.
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

ptrdiff_t lifting_work_size(ptrdiff_t, ptrdiff_t);
int lifting_forward_block(int32_t *, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, int, int32_t *);
int lifting_inverse_block(int32_t *, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, int, int32_t *);
ptrdiff_t Lossy_work_size(ptrdiff_t, ptrdiff_t);
int Lossy_forward_block(float *, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, int, float *);
int Lossy_inverse_block(float *, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, int, float *);
void Level_forward(double *, ptrdiff_t), Level_inverse(double *, ptrdiff_t);
void Level_forward_int(int32_t *, ptrdiff_t), Level_inverse_int(int32_t *, ptrdiff_t);
void Level_forward_2d(double *, ptrdiff_t, ptrdiff_t, ptrdiff_t, double *);
void Level_inverse_2d(double *, ptrdiff_t, ptrdiff_t, ptrdiff_t, double *);
void Level_forward_int_2d(int32_t *, ptrdiff_t, ptrdiff_t, ptrdiff_t, int32_t *);
void Level_inverse_int_2d(int32_t *, ptrdiff_t, ptrdiff_t, ptrdiff_t, int32_t *);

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
    SHOW(int32_t, lifting_work_size(5, 5), lifting_forward_block(x, 5, 5, 6, 1, 2, 3, work));
    SHOW(int32_t, lifting_work_size(5, 5), lifting_inverse_block(x, 5, 5, 6, 1, 2, 3, work));
    SHOW(float, Lossy_work_size(6, 5), Lossy_forward_block(x, 6, 5, 6, 0, 3, 2, work));
    SHOW(float, Lossy_work_size(6, 5), Lossy_inverse_block(x, 6, 5, 6, 0, 3, 2, work));
    SHOW(double, 1, Level_forward(x, 30));
    SHOW(double, 1, Level_inverse(x, 30));
    SHOW(int32_t, 1, Level_forward_int(x, 30));
    SHOW(int32_t, 1, Level_inverse_int(x, 30));
    SHOW(double, 5, Level_forward_2d(x, 6, 5, 6, work));
    SHOW(double, 5, Level_inverse_2d(x, 6, 5, 6, work));
    SHOW(int32_t, 5, Level_forward_int_2d(x, 6, 5, 6, work));
    SHOW(int32_t, 5, Level_inverse_int_2d(x, 6, 5, 6, work));
    return 0;
}

// Times generated C as openjph_dwt.cpp times its peer: one level of an image, in ns a sample.
//
//     gcc -O3 -DSAMPLE=int32_t bench/generated.c FILE.c
//     a.out WIDTH HEIGHT forward|inverse
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef int block(SAMPLE *, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, ptrdiff_t, int, SAMPLE *);
block lifting_forward_block, lifting_inverse_block;
ptrdiff_t lifting_work_size(ptrdiff_t, ptrdiff_t);

static double nanoseconds(void) {
    static time_t first;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    first = first ? first : now.tv_sec;
    return (now.tv_sec - first) * 1e9 + now.tv_nsec;
}

static SAMPLE *aligned(ptrdiff_t samples) { return aligned_alloc(64, (samples * sizeof(SAMPLE) + 63) / 64 * 64); }

int main(int argc, char **argv) {
    if (argc < 4)
        return 2;
    int width = atoi(argv[1]), height = atoi(argv[2]), samples = width * height;
    block *transform = argv[3][0] == 'f' ? lifting_forward_block : lifting_inverse_block;
    SAMPLE *x = aligned(samples), *work = aligned(lifting_work_size(width, height));
    double least = 1e30;
    for (int round = 0; round < 50 || round < 20000000 / samples; round++) {
        for (int i = 0; i < samples; i++)
            x[i] = i % 255;
        double start = nanoseconds();
        if (transform(x, width, height, width, 0, 0, 1, work))
            return 1;
        double time = nanoseconds() - start;
        least = time < least ? time : least;
    }
    printf("%.4f\n", least / samples);
}

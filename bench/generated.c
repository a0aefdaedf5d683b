// Times generated C as openjph_dwt.cpp times its peer, in ns a sample. With -DROWS it is by rows, between an image and bands
// that lie apart, as the peer's do.
//
//     cc -O2 -DSAMPLE=int32_t [-DROWS] -include FILE.h bench/generated.c FILE.c
//     a.out WIDTH HEIGHT forward|inverse [LEVELS]
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double nanoseconds(void) {
    static time_t first;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    first = first ? first : now.tv_sec;
    return (now.tv_sec - first) * 1e9 + now.tv_nsec;
}

static ptrdiff_t rounded(ptrdiff_t n) { return (n + 31) / 32 * 32; }

static SAMPLE *aligned(ptrdiff_t n) { return memset(aligned_alloc(64, rounded(n) * sizeof(SAMPLE)), 0, n * sizeof(SAMPLE)); }

static ptrdiff_t width, height, stride;
static SAMPLE *image, *bands, *work;

#ifdef ROWS
static SAMPLE *corners[64][4];

static SAMPLE *band_row(void *user, int level, int band, ptrdiff_t y) { return corners[level][band] + y * stride; }

static void prepare(int levels) {
    stride = rounded(width) + 64;
    image = aligned(stride * height), bands = aligned(stride * height), work = aligned(lifting_rows_work_size(width, levels));
    for (ptrdiff_t level = 1, w = width, h = height; level <= levels; level++) {
        w = (w + 1) / 2, h = (h + 1) / 2;
        for (int band = 0; band < 4; band++)
            corners[level][band] = bands + band / 2 * h * stride + band % 2 * rounded(w);
    }
}

static int transform(int is_inverse, int levels) {
    lifting_rows s;
    int status = lifting_rows_begin(&s, width, height, 0, 0, levels, band_row, NULL, work);
    for (ptrdiff_t y = 0; y < height; y++)
        is_inverse ? lifting_inverse_row(&s, image + y * stride) : lifting_forward_row(&s, image + y * stride);
    return status;
}
#else
static void prepare(int levels) { stride = width, bands = image = aligned(width * height), work = aligned(lifting_work_size(width, height)); }

static int transform(int is_inverse, int levels) {
    return (is_inverse ? lifting_inverse_block : lifting_forward_block)(image, width, height, stride, 0, 0, levels, work);
}
#endif

int main(int argc, char **argv) {
    if (argc < 4)
        return 2;
    int is_inverse = argv[3][0] == 'i', levels = argc > 4 ? atoi(argv[4]) : 1;
    width = atoi(argv[1]), height = atoi(argv[2]);
    prepare(levels);
    double least = 1e30;
    for (int round = 0; round < 20 || round < 10000000 / (width * height); round++) {
        for (ptrdiff_t y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                (is_inverse ? bands : image)[y * stride + x] = (x + 3 * y) & 255;
        double start = nanoseconds();
        if (transform(is_inverse, levels))
            return 1;
        double time = nanoseconds() - start;
        least = time < least ? time : least;
    }
    printf("%.4f\n", least / (width * height));
}

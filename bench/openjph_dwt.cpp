// The peer of BenchmarkBlock: one level of an image, built from the vector line
// kernels of OpenJPH 0.9 in its own order. Rows are lifted vertically while they are in
// cache, and then split horizontally into the four bands.
//
//     openjph_dwt 53|97 WIDTH HEIGHT forward|inverse  prints the least time, in ns a sample
//     openjph_dwt 53|97 WIDTH HEIGHT show             prints the bands of the image on standard input, and fails unless they restore it
//
// WIDTH is a multiple of 32, and HEIGHT is even.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>
#include <openjph/ojph_arch.h>
#include <openjph/ojph_mem.h>

namespace ojph { namespace local {
void init_wavelet_transform_functions();
extern void (*rev_vert_wvlt_fwd_predict)(const line_buf *, const line_buf *, line_buf *, ui32);
extern void (*rev_vert_wvlt_fwd_update)(const line_buf *, const line_buf *, line_buf *, ui32);
extern void (*rev_horz_wvlt_fwd_tx)(line_buf *, line_buf *, line_buf *, ui32, bool);
extern void (*irrev_vert_wvlt_step)(const line_buf *, const line_buf *, line_buf *, int, ui32);
extern void (*irrev_vert_wvlt_K)(const line_buf *, line_buf *, bool, ui32);
extern void (*irrev_horz_wvlt_fwd_tx)(line_buf *, line_buf *, line_buf *, ui32, bool);
extern void (*rev_vert_wvlt_bwd_predict)(const line_buf *, const line_buf *, line_buf *, ui32);
extern void (*rev_vert_wvlt_bwd_update)(const line_buf *, const line_buf *, line_buf *, ui32);
extern void (*rev_horz_wvlt_bwd_tx)(line_buf *, line_buf *, line_buf *, ui32, bool);
extern void (*irrev_horz_wvlt_bwd_tx)(line_buf *, line_buf *, line_buf *, ui32, bool);
}}
using namespace ojph;
using namespace ojph::local;

// The kernels write a little past the ends of a line, so bands and rows lie this far apart.
const int GAP = 32;

struct Level {
    bool real; // the 9/7 on floats, and not the 5/3 on integers
    int width, height, stride;
    si32 *in, *out, *spare;

    Level(bool real, int width, int height)
        : real(real), width(width), height(height), stride(width + 2 * GAP),
          in(plane(height)), out(plane(height)), spare(plane(1)) {}

    si32 *plane(int rows) {
        size_t bytes = 4 * stride * (rows + 1);
        return (si32 *)memset(aligned_alloc(64, bytes), 0, bytes) + GAP / 2;
    }

    static line_buf line(si32 *samples) {
        line_buf l{};
        l.i32 = samples;
        return l;
    }

    line_buf row(int y) { return line(in + stride * (y < 0 ? -y : y >= height ? 2 * height - 2 - y : y)); }

    si32 *pixel(int i) { return in + stride * (i / width) + i % width; }

    si32 *coefficient(int i) { return out + stride * (i / width) + i % width + (i % width >= width / 2 ? GAP : 0); }

    void set(si32 *at, int value) {
        if (real)
            *(float *)at = value;
        else
            *at = value;
    }

    double get(si32 *at) { return real ? (double)*(float *)at : (double)*at; }

    void lift(int step, int y) {
        line_buf above = row(y - 1), below = row(y + 1), own = row(y);
        if (real)
            irrev_vert_wvlt_step(&above, &below, &own, step, width);
        else
            (step ? rev_vert_wvlt_fwd_update : rev_vert_wvlt_fwd_predict)(&above, &below, &own, width);
    }

    // The horizontal kernels write on their source, which later vertical steps may still
    // read. That is harmless, since they only write beyond its ends.
    void split(int y) {
        si32 *band = out + stride * (y / 2 + y % 2 * height / 2);
        line_buf own = row(y), low = line(band), high = line(band + width / 2 + GAP), scaled = line(spare);
        if (real) {
            irrev_vert_wvlt_K(&own, &scaled, y % 2 == 0, width);
            irrev_horz_wvlt_fwd_tx(&scaled, &low, &high, width, true);
        } else {
            rev_horz_wvlt_fwd_tx(&own, &low, &high, width, true);
        }
    }

    void unlift(int step, int y) {
        line_buf above = row(y - 1), below = row(y + 1), own = row(y);
        if (real)
            irrev_vert_wvlt_step(&above, &below, &own, 7 - step, width);
        else
            (step ? rev_vert_wvlt_bwd_predict : rev_vert_wvlt_bwd_update)(&above, &below, &own, width);
    }

    void merge(int y) {
        si32 *band = out + stride * (y / 2 + y % 2 * height / 2);
        line_buf own = row(y), low = line(band), high = line(band + width / 2 + GAP);
        (real ? irrev_horz_wvlt_bwd_tx : rev_horz_wvlt_bwd_tx)(&own, &low, &high, width, true);
        if (real)
            irrev_vert_wvlt_K(&own, &own, y % 2 != 0, width);
    }

    void inverse() {
        int steps = real ? 4 : 2;
        for (int top = 0; top < height + steps; top += 2) {
            for (int y = top; y < std::min(top + 2, height); y++)
                merge(y);
            for (int step = 0; step < steps; step++)
                if (int y = top - step; y >= 0 && y < height)
                    unlift(step, y);
        }
    }

    void forward() {
        int steps = real ? 4 : 2;
        for (int top = 1; top < height + steps + 2; top += 2) {
            for (int step = 0; step < steps; step++)
                if (int y = top - step; y >= 0 && y < height)
                    lift(step, y);
            for (int y = std::max(0, top - steps); y <= top - steps + 1 && y < height; y++)
                split(y);
        }
    }
};

int main(int argc, char **argv) {
    if (argc < 5)
        return 2;
    init_wavelet_transform_functions();
    Level level(atoi(argv[1]) == 97, atoi(argv[2]), atoi(argv[3]));
    int samples = level.width * level.height;
    if (argv[4][0] == 's') {
        std::vector<int> image(samples);
        for (int i = 0; i < samples && scanf("%d", &image[i]) == 1; i++)
            level.set(level.pixel(i), image[i]);
        level.forward();
        for (int i = 0; i < samples; i++)
            printf("%.9g\n", level.get(level.coefficient(i)));
        level.inverse();
        for (int i = 0; i < samples; i++)
            if (std::abs(level.get(level.pixel(i)) - image[i]) > 1e-2)
                return 1;
        return 0;
    }
    bool is_inverse = argv[4][0] == 'i';
    double least = 1e30;
    for (int round = 0; round < std::max(20, 10000000 / samples); round++) {
        for (int y = 0; y < level.height; y++) {
            si32 *row = (is_inverse ? level.out : level.in) + y * level.stride;
            for (int x = 0; x < level.width + GAP * is_inverse; x++)
                level.set(row + x, (x + 3 * y) & 255);
        }
        auto start = std::chrono::steady_clock::now();
        is_inverse ? level.inverse() : level.forward();
        least = std::min(least, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count());
    }
    printf("%.4f\n", least / samples);
}

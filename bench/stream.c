/* Times a generated stream, called w, beside a plain loop that someone would write for the same steps.
   The plain loops take whole pairs only, and check nothing. One of LGT53, CCSDS, DB4 and CDF97 chooses the steps.

   Given a count of pairs in a chunk, it prints the microseconds for the generated analysis,
   the plain one, the generated synthesis and the plain one. It fails if their outputs differ. */
#define _POSIX_C_SOURCE 199309L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "w.h"

#ifdef CDF97
typedef float T;
#else
typedef int32_t T;
#endif

typedef struct { T a, b, c, d, e; } state;

#define LOAD T a = s->a, b = s->b, c = s->c, d = s->d, e = s->e
#define STORE *s = (state){a, b, c, d, e}

#ifdef CDF97
static const T alpha = -1.586134342f, beta = -0.052980119f, gamma_ = 0.882911076f, delta = 0.443506852f, k = 1.230174105f;
#endif

/* It reads x[-1]. */
__attribute__((noipa)) static void analyze(state *s, const T *x, size_t pairs, T *low, T *high) {
    LOAD;
    for (size_t i = 0; i < pairs; i++) {
        T even = x[2 * i], odd = x[2 * i - 1];
#if defined LGT53
        T h = odd - ((even + a) >> 1);
        low[i] = a + ((h + b + 2) >> 2), high[i] = h;
        a = even, b = h;
#elif defined CCSDS
        T h = d - ((9 * (a + b) - (even + c) + 8) >> 4);
        low[i] = b + ((h + e + 1) >> 2), high[i] = h;
        c = b, b = a, a = even, d = odd, e = h;
#elif defined DB4
        T h1 = odd - ((83 * even + 127) >> 8);
        T l1 = a + ((188 * h1 + 75 * b + 128) >> 8);
        T h2 = h1 - ((69 * l1 - 22 * c + 63) >> 7);
        T l2 = d + ((17 * h2 - 93 * e + 128) >> 8);
        low[i] = l2, high[i] = h2 - ((l2 + 15) >> 5);
        a = even, b = h1, d = c, c = l1, e = h2;
#else
        T h1 = odd + alpha * (even + a), l1 = a + beta * (h1 + b);
        T h2 = b + gamma_ * (l1 + c), l2 = c + delta * (h2 + d);
        low[i] = l2 * (1 / k), high[i] = h2 * k;
        a = even, b = h1, c = l1, d = h2;
#endif
    }
    STORE;
}

__attribute__((noipa)) static void synthesize(state *s, const T *low, const T *high, size_t pairs, T *x) {
    LOAD;
    for (size_t i = 0; i < pairs; i++) {
        T l = low[i], h = high[i];
#if defined LGT53
        T even = l - ((h + a + 2) >> 2);
        x[2 * i] = a + ((even + b) >> 1), x[2 * i + 1] = even;
        a = h, b = even;
#elif defined CCSDS
        T even = l - ((h + a + 1) >> 2);
        x[2 * i] = b + ((9 * (c + d) - (even + e) + 8) >> 4), x[2 * i + 1] = c;
        b = a, a = h, e = d, d = c, c = even;
#elif defined DB4
        T h2 = h + ((l + 15) >> 5);
        T l1 = l - ((17 * h2 - 93 * a + 128) >> 8);
        T h1 = b + ((69 * l1 - 22 * c + 63) >> 7);
        T even = l1 - ((188 * h1 + 75 * d + 128) >> 8);
        x[2 * i] = d + ((83 * even + 127) >> 8), x[2 * i + 1] = even;
        b = a, a = h2, c = l1, d = h1;
#else
        T h2 = h * (1 / k), l1 = l * k - delta * (h2 + a);
        T h1 = a - gamma_ * (l1 + b), even = b - beta * (h1 + c);
        x[2 * i] = c - alpha * (even + d), x[2 * i + 1] = even;
        a = h2, b = l1, c = h1, d = even;
#endif
    }
    STORE;
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e6 + t.tv_nsec / 1e3;
}

enum { PAIRS = 1 << 14, ROUNDS = 400 };

static T padded[2 * PAIRS + 1], low[2][PAIRS], high[2][PAIRS], restored[2][2 * PAIRS];

int main(int argc, char **argv) {
    size_t chunk = argc > 1 ? strtoul(argv[1], NULL, 10) : PAIRS;
    T *x = padded + 1;
    for (int i = 0; i < 2 * PAIRS; i++)
        x[i] = rand() % 4096 - 2048;
    double least[4] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < 4 * ROUNDS; round++) {
        w_analyzer analyzer = {0};
        w_synthesizer synthesizer = {0};
        state plain = {0};
        int side = round % 4;
        double start = now();
        for (size_t i = 0; i < PAIRS; i += chunk) {
            if (side == 0)
                w_analyze(&analyzer, x + 2 * i, 2 * chunk, low[0] + i, high[0] + i);
            else if (side == 1)
                analyze(&plain, x + 2 * i, chunk, low[1] + i, high[1] + i);
            else if (side == 2)
                w_synthesize(&synthesizer, low[0] + i, high[0] + i, chunk, restored[0] + 2 * i);
            else
                synthesize(&plain, low[0] + i, high[0] + i, chunk, restored[1] + 2 * i);
        }
        least[side] = fmin(least[side], now() - start);
    }
    for (int i = 0; i < 2 * PAIRS; i++) {
        double fault = fabs(low[0][i / 2] - low[1][i / 2] + 0.0) + fabs(high[0][i / 2] - high[1][i / 2] + 0.0);
        if (fault + fabs(restored[0][i] - restored[1][i] + 0.0) > 0.1) {
            fprintf(stderr, "the outputs differ at sample %d\n", i);
            return 1;
        }
    }
    printf("%f %f %f %f\n", least[0], least[1], least[2], least[3]);
}

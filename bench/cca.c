/* The peer of BenchmarkFactorAlong: the CCA in column 0 with M = 0, through to
 * standard form, on FLINT's fmpq_poly.
 *
 *     cca BANK.txt       prints the mean time in nanoseconds
 *     cca BANK.txt show  prints the gains and the filters, from the left, for comparison
 */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>

enum { MAX_STEPS = 4096 };

typedef fmpq_poly_struct matrix[2][2];

static void read_bank(const char *path, matrix h) {
    FILE *in = fopen(path, "r");
    char *line = NULL;
    size_t size = 0;
    fmpq_t tap;
    fmpq_init(tap);
    for (int i = 0; i < 2; i++) {
        if (!in || getline(&line, &size, in) < 0) {
            fprintf(stderr, "%s: cannot read two lines of taps\n", path);
            exit(1);
        }
        fmpq_poly_init(&h[i][0]);
        fmpq_poly_init(&h[i][1]);
        slong k = 0;
        for (char *word = strtok(line, " \n"); word; word = strtok(NULL, " \n"), k++) {
            fmpq_set_str(tap, word, 10);
            fmpq_canonicalise(tap);
            fmpq_poly_set_coeff_fmpq(&h[i][k % 2], k / 2, tap);
        }
    }
    fmpq_clear(tap);
    free(line);
    fclose(in);
}

static slong delay(const fmpq_poly_struct *p) {
    for (slong k = 0; k < p->length; k++)
        if (!fmpz_is_zero(p->coeffs + k))
            return k;
    return WORD_MAX;
}

/* Divides the common delay out of a row or column. */
static void make_coprime(fmpq_poly_struct *a, fmpq_poly_struct *b) {
    slong m = FLINT_MIN(delay(a), delay(b));
    if (m > 0) {
        fmpq_poly_shift_right(a, a, m);
        fmpq_poly_shift_right(b, b, m);
    }
}

/* Reduces row i by dividing in column j, and leaves the lifting filter in s. */
static void downlift(matrix q, int i, int j, fmpq_poly_struct *s, fmpq_poly_t spare) {
    fmpq_poly_init(s);
    fmpq_poly_divrem(s, spare, &q[i][j], &q[1 - i][j]);
    fmpq_poly_swap(spare, &q[i][j]);
    fmpq_poly_mul(spare, s, &q[1 - i][1 - j]);
    fmpq_poly_sub(&q[i][1 - j], &q[i][1 - j], spare);
    make_coprime(&q[i][0], &q[i][1]);
}

/* Returns how many entries are zero, and in at the index of one. */
static int zeros(matrix q, int *at) {
    int n = 0;
    for (int k = 0; k < 4; k++)
        if (fmpq_poly_is_zero(&q[k / 2][k % 2]))
            n++, *at = k;
    return n;
}

static void factor(matrix h, int show) {
    static fmpq_poly_struct filters[MAX_STEPS];
    static int updates[MAX_STEPS];
    matrix q;
    fmpq_poly_t spare;
    fmpq_t gain[2], ratio[2];
    int n = 0, at = 0;

    fmpq_poly_init(spare);
    for (int k = 0; k < 4; k++) {
        fmpq_poly_init(&q[k / 2][k % 2]);
        fmpq_poly_set(&q[k / 2][k % 2], &h[k / 2][k % 2]);
    }
    for (int k = 0; k < 2; k++)
        make_coprime(&q[k][0], &q[k][1]);
    for (int k = 0; k < 2; k++)
        make_coprime(&q[0][k], &q[1][k]);

    for (int i = q[0][0].length < q[1][0].length; zeros(q, &at) == 0 && n < MAX_STEPS - 1; i ^= 1, n++)
        downlift(q, updates[n] = i, 0, &filters[n], spare);
    if (zeros(q, &at) == 1) {
        downlift(q, updates[n] = 1 - at / 2, 1 - at % 2, &filters[n], spare);
        n++;
    }

    /* The gains pass to the left of every step. */
    int swap = fmpq_poly_is_zero(&q[0][0]);
    for (int i = 0; i < 2; i++) {
        fmpq_init(gain[i]);
        fmpq_init(ratio[i]);
        fmpq_poly_get_coeff_fmpq(gain[i], &q[i][i ^ swap], 0);
    }
    fmpq_div(ratio[0], gain[1], gain[0]);
    fmpq_inv(ratio[1], ratio[0]);
    for (int k = 0; k < n; k++)
        fmpq_poly_scalar_mul_fmpq(&filters[k], &filters[k], ratio[updates[k]]);

    for (int i = 0; i < 2 && show; i++) {
        fmpq_print(gain[i]);
        puts("");
    }
    for (int k = 0; k < n; k++) {
        for (slong j = 0; j < filters[k].length && show; j++) {
            fmpq_poly_get_coeff_fmpq(ratio[0], &filters[k], j);
            fmpq_print(ratio[0]);
            puts("");
        }
        fmpq_poly_clear(&filters[k]);
    }
    for (int i = 0; i < 2; i++) {
        fmpq_clear(gain[i]);
        fmpq_clear(ratio[i]);
        fmpq_poly_clear(&q[i][0]);
        fmpq_poly_clear(&q[i][1]);
    }
    fmpq_poly_clear(spare);
}

static double seconds(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: cca BANK.txt [show]\n", stderr);
        return 2;
    }
    matrix h;
    read_bank(argv[1], h);
    if (argc > 2) {
        factor(h, 1);
        return 0;
    }
    long runs = 0;
    double start = seconds(), elapsed;
    do {
        factor(h, 0);
        runs++;
    } while ((elapsed = seconds() - start) < 1);
    printf("%.0f\n", elapsed * 1e9 / runs);
    return 0;
}

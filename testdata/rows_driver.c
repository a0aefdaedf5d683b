// This gives C by rows the functions of a block, so that block_driver.c can drive it. It lends every row in a
// buffer of just its size and takes it back at the first moment, and it aborts at a row that is out of turn.
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *place, *lent; // its top left in the bands, and the row that is lent
    ptrdiff_t width, height, next;
} band;

typedef struct {
    band bands[65][4];
    ptrdiff_t size, stride; // of a sample, and of a row, in bytes
    int levels, is_inverse;
} layout;

static void lay_out(layout *l, char *x, ptrdiff_t width, ptrdiff_t height, ptrdiff_t x0, ptrdiff_t y0) {
    for (int level = 1; level <= l->levels; level++) {
        ptrdiff_t w = (width + 1 - (x0 & 1)) / 2, h = (height + 1 - (y0 & 1)) / 2;
        for (int k = 1; k < 4; k++) {
            band *b = &l->bands[level][k];
            b->place = x + k / 2 * h * l->stride + k % 2 * w * l->size;
            b->width = k % 2 ? width - w : w, b->height = k / 2 ? height - h : h;
        }
        width = w, height = h, x0 = (x0 + 1) >> 1, y0 = (y0 + 1) >> 1;
    }
    band *b = &l->bands[l->levels][0];
    b->place = x, b->width = width, b->height = height;
}

static void take_back(layout *l, band *b) {
    if (!b->lent)
        return;
    char *row = b->place + (b->next - 1) * l->stride;
    if (l->is_inverse && memcmp(row, b->lent, (size_t)(b->width * l->size)) != 0)
        abort();
    memcpy(row, b->lent, (size_t)(b->width * l->size));
    free(memset(b->lent, 0x55, (size_t)(b->width * l->size)));
    b->lent = NULL;
}

static void *lend(void *user, int level, int k, ptrdiff_t y) {
    layout *l = (layout *)user;
    band *b = &l->bands[level][k];
    take_back(l, b);
    if (y != b->next++ || y >= b->height || b->width == 0)
        abort();
    b->lent = (char *)malloc((size_t)(b->width * l->size));
    return memcpy(b->lent, b->place + y * l->stride, (size_t)(b->width * l->size));
}

static void end_call(layout *l, int is_last) {
    for (int i = 0; i < 4 * (l->levels + 1); i++) {
        band *b = &l->bands[i / 4][i % 4];
        take_back(l, b);
        if (is_last && b->width > 0 && b->next != b->height)
            abort();
    }
}

#define WORK(T, NAME)                                                                                            \
    static T *NAME##_lend(void *user, int level, int k, ptrdiff_t y) { return (T *)lend(user, level, k, y); }    \
    static ptrdiff_t NAME##_work_size(ptrdiff_t width, ptrdiff_t height) { return width < PTRDIFF_MAX && height; }

#define BLOCK(T, NAME, WAY, IS_INVERSE)                                                                          \
    static int NAME##_##WAY##_block(T *x, ptrdiff_t width, ptrdiff_t height, ptrdiff_t stride,                   \
                                    ptrdiff_t x0, ptrdiff_t y0, int levels, T *any) {                            \
        static layout l;                                                                                         \
        NAME##_rows s;                                                                                           \
        size_t room = sizeof(T) * (size_t)NAME##_rows_work_size(width, levels), line = sizeof(T) * (size_t)width; \
        T *work = any && room ? (T *)memset(malloc(room), 0x7f, room) : NULL;                                    \
        int status = stride < width ? -1 : NAME##_rows_begin(&s, width, height, x0, y0, levels, NAME##_lend, &l, work); \
        if (status == 0 && width > 0) {                                                                          \
            size_t all = sizeof(T) * (size_t)((height - 1) * stride + width);                                    \
            T *copy = (T *)memcpy(malloc(all), x, all), *row = (T *)malloc(line);                                \
            memset(&l, 0, sizeof l);                                                                             \
            l.size = sizeof(T), l.stride = stride * l.size, l.levels = levels, l.is_inverse = IS_INVERSE;        \
            lay_out(&l, (char *)(IS_INVERSE ? copy : x), width, height, x0, y0);                                 \
            for (ptrdiff_t y = 0; y < height; y++) {                                                             \
                NAME##_##WAY##_row(&s, (T *)memcpy(row, copy + y * stride, line));                               \
                if (IS_INVERSE)                                                                                  \
                    memcpy(x + y * stride, row, line);                                                           \
                end_call(&l, y == height - 1);                                                                   \
            }                                                                                                    \
            NAME##_##WAY##_row(&s, NULL); /* one too many */                                                     \
            free(copy), free(row);                                                                               \
        }                                                                                                        \
        free(work);                                                                                              \
        return status;                                                                                           \
    }

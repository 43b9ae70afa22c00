/* Dense linear algebra on columns that are stored one after another. */
#ifndef ALGEBRA_H
#define ALGEBRA_H

#include <float.h>
#include <math.h>
#include <stddef.h>

#define LANES 8 /* separate partial sums let the compiler vectorise without reordering */
#define MAX_SWEEPS 60

typedef struct {
    double *data;
    int rows, count;
} Columns;

static inline double *column(Columns columns, int index) {
    return columns.data + (size_t)index * (size_t)columns.rows;
}

/* Lengths given to dot are padded with zeros to a multiple of LANES. */
static inline int padded(int length) { return (length + LANES - 1) / LANES * LANES; }

static inline double dot(const double *a, const double *b, int length) {
    double sum[LANES] = {0};
    for (int i = 0; i < length; i += LANES)
        for (int lane = 0; lane < LANES; lane++) sum[lane] += a[i + lane] * b[i + lane];
    return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
}

static inline void add_scaled(double *restrict to, double factor, const double *restrict from,
                              int length) {
    for (int i = 0; i < length; i++) to[i] += factor * from[i];
}

static void scale(double *values, double factor, int length) {
    for (int i = 0; i < length; i++) values[i] *= factor;
}

/* Take out of a vector its part along a unit vector, as measured on the first rows. */
static double project_out(double *vector, const double *unit, int measured, int length) {
    const double part = dot(vector, unit, measured);
    add_scaled(vector, -part, unit, length);
    return part;
}

static void rotate(double *restrict a, double *restrict b, double cosine, double sine, int length) {
    for (int i = 0; i < length; i++) {
        const double first = a[i];
        a[i] = cosine * first - sine * b[i];
        b[i] = sine * first + cosine * b[i];
    }
}

/* Make the columns orthonormal on their first `measured` rows; the other rows follow along.
 * This is Gram-Schmidt with pivoting, done twice. Columns that are dependent within `tolerance`
 * are dropped, and the number that remain is returned. */
static int orthonormalise(Columns columns, int measured, double tolerance) {
    for (int j = 0; j < columns.count; j++) {
        const double norm = sqrt(dot(column(columns, j), column(columns, j), measured));
        scale(column(columns, j), norm > 0 ? 1 / norm : 0, columns.rows);
    }
    for (int kept = 0; kept < columns.count; kept++) {
        double *next = column(columns, kept), largest = 0;
        int pivot = kept;
        for (int j = kept; j < columns.count; j++) {
            const double square = dot(column(columns, j), column(columns, j), measured);
            if (square > largest) {
                largest = square;
                pivot = j;
            }
        }
        if (largest <= tolerance * tolerance) return kept;
        if (pivot != kept) rotate(next, column(columns, pivot), 0, 1, columns.rows);
        for (int j = 0; j < kept; j++) project_out(next, column(columns, j), measured, columns.rows);
        scale(next, 1 / sqrt(dot(next, next, measured)), columns.rows);
        for (int j = kept + 1; j < columns.count; j++)
            project_out(column(columns, j), next, measured, columns.rows);
    }
    return columns.count;
}

/* Take the first `count` unit vectors, at `offset` in each column, out of a vector, twice, and
 * add its parts along them to `parts`. */
static void expand(double *vector, Columns units, int count, int offset, int length, double *parts) {
    for (int pass = 0; pass < 2; pass++)
        for (int j = 0; j < count; j++)
            parts[j] += project_out(vector, column(units, j) + offset, length, length);
}

/* Rotate pairs of columns until all are orthogonal on their first `measured` rows. This one-sided
 * Jacobi method finds small singular values to as many digits as large ones. */
static void orthogonalise_by_rotations(Columns columns, int measured) {
    for (int sweep = 0, rotated = 1; rotated && sweep < MAX_SWEEPS; sweep++) {
        rotated = 0;
        for (int i = 0; i < columns.count; i++) {
            for (int j = i + 1; j < columns.count; j++) {
                double *a = column(columns, i), *b = column(columns, j);
                const double aa = dot(a, a, measured), bb = dot(b, b, measured);
                const double ab = dot(a, b, measured);
                if (ab * ab <= 16 * DBL_EPSILON * DBL_EPSILON * aa * bb) continue;
                const double gap = (bb - aa) / (2 * ab);
                const double tangent = copysign(1, gap) / (fabs(gap) + sqrt(1 + gap * gap));
                const double cosine = 1 / sqrt(1 + tangent * tangent);
                rotate(a, b, cosine, cosine * tangent, columns.rows);
                rotated = 1;
            }
        }
    }
}

#endif

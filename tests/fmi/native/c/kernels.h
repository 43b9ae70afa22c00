/* Included before a wall's source under the sanitizers. Most of a run is spent in these three functions, and optimising
 * them alone halves it, with every check kept. Optimising the whole source would cost more time than it saves. */
#include "wall.h"

#define OPTIMISED __attribute__((optimize("O3")))

#ifndef MESHED
static inline double dot(const double *, const double *, int) OPTIMISED;
static inline void add_scaled(double *restrict, double, const double *restrict, int) OPTIMISED;
static inline void rotate(double *restrict, double *restrict, double, double, int) OPTIMISED;
#endif

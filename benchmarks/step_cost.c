/* step_cost LIBRARY GUID INPUTS OUTPUTS MODES: print the time of one set, step and get (ns) with a
 * moving input and after a million constant steps, that of a plain loop, and the set-up's (ms). */
#include <math.h>
#include <time.h>

#include "loader.h"

#define STEPS 200000
#define MOST 64

static int inputs, outputs, modes;
static double levels[MOST] = {293.15, 0, 293.15}, results[MOST];
static double z[MOST], last[MOST], decay[MOST], drive[MOST][MOST], reading[MOST][MOST], direct[MOST][MOST];
static fmi2ValueReference references[MOST];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

/* The least that any program must do with the same modes and outputs. */
__attribute__((noinline)) static void plain_step(void) {
    for (int k = 0; k < modes; k++) {
        double jump = 0;
        for (int p = 0; p < inputs; p++) jump += drive[k][p] * (levels[p] - last[p]);
        z[k] = decay[k] * (z[k] - jump);
    }
    for (int o = 0; o < outputs; o++) {
        double sum = 0;
        for (int p = 0; p < inputs; p++) sum += direct[o][p] * levels[p];
        for (int k = 0; k < modes; k++) sum += reading[o][k] * z[k];
        results[o] = sum;
    }
    memcpy(last, levels, (size_t)inputs * sizeof *last);
}

static double cost(const Fmu *fmu, fmi2Component wall, int moving) {
    double best = INFINITY;
    for (int repeat = 0; repeat < 7; repeat++) {
        const double began = now();
        for (int step = 0; step < STEPS; step++) {
            for (int p = 0; moving && p < inputs; p++) levels[p] = 280 + step % 17;
            if (!wall) {
                plain_step();
                continue;
            }
            REQUIRE(!fmu->SetReal(wall, references, (size_t)inputs, levels) && !fmu->DoStep(wall, 0, 60, 1) &&
                    !fmu->GetReal(wall, references + inputs, (size_t)outputs, results));
        }
        best = fmin(best, (now() - began) / STEPS);
    }
    return best;
}

int main(int count, char **arguments) {
    REQUIRE(count == 6);
    const Fmu fmu = load(arguments[1]);
    double set_up = INFINITY;
    inputs = atoi(arguments[3]), outputs = atoi(arguments[4]), modes = atoi(arguments[5]);
    for (int i = 0; i < MOST; i++) {
        references[i] = (fmi2ValueReference)i;
        decay[i] = 1.0 / (2 + i);
        for (int j = 0; j < MOST; j++) drive[i][j] = reading[i][j] = direct[i][j] = sin(i + 2 * j);
    }
    for (int repeat = 0; repeat < 50; repeat++) {
        const double began = now();
        fmu.FreeInstance(started(&fmu, arguments[2]));
        set_up = fmin(set_up, (now() - began) / 1e6);
    }
    const fmi2Component wall = started(&fmu, arguments[2]);
    const double moving = cost(&fmu, wall, 1);
    for (int step = 0; step < 1000000; step++) fmu.DoStep(wall, 0, 60, 1);
    const double settled = cost(&fmu, wall, 0), plain = cost(&fmu, NULL, 1);
    printf("%g %g %g %g\n", moving, settled, plain, set_up);
    return !isfinite(results[0]);
}

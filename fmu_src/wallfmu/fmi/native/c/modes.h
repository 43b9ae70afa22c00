/* The wall as decoupled first-order modes. With u the linear inputs (temperatures as rises over
 * T_start) and z the modes,
 *
 *     dz/dt        = -rates z - drive du/dt
 *     temperatures = temperature_inputs u + temperature_modes z + warming E_stored
 *     heat rates   = flow_inputs u + flow_residual du/dt - flow_modes (rates z)
 *
 * The heat rates are those into each face, and that of the stored heat. */
#ifndef MODES_H
#define MODES_H

#include <stdlib.h>

#include "ladder.h"

enum { STORED = FACE_COUNT, HEAT_COUNT };

/* The ranges of the parameters keep a ladder below 128 rungs. */
#define MAX_MODES (128 * LINEAR_COUNT)

typedef struct {
    int length; /* of each row over the modes; the padding has a rate of 1 and is never driven */
    double *rates;
    Columns drive, temperature_modes, flow_modes; /* a column for each input, temperature, rate */
    double temperature_inputs[TEMPERATURE_COUNT + 1][LINEAR_COUNT];
    double flow_inputs[HEAT_COUNT][LINEAR_COUNT], flow_residual[HEAT_COUNT][LINEAR_COUNT];
    double warming;       /* K/J; zero unless no temperature drives the wall */
    double time_constant; /* RC_ALL of Pakanen's eq. 91; 0 where it has no finite value */
} Modes;

typedef struct {
    Chain chain;
    Ladder ladder;
    Load loads[LINEAR_COUNT];
    Columns steady; /* a field for each input, and last the uniform one */
    Columns candidates, mix, basis;
    double squares[MAX_MODES];
    Columns small; /* the basis on its own orthonormal coordinates, above its planes */
    Columns parts; /* the steady fields on those coordinates */
} Workspace;

static int allocate(Columns *columns, int rows, int count) {
    columns->rows = rows;
    columns->count = count;
    columns->data = calloc((size_t)rows * (size_t)count + 1, sizeof(double));
    return columns->data != NULL;
}

static void free_modes(Modes *modes) {
    free(modes->rates);
    memset(modes, 0, sizeof *modes);
}

/* Absorbed heat excites the same modes as the air temperature at its face. */
static int has_own_ladder(int input) {
    for (int face = 0; face < FACE_COUNT; face++)
        if (FACES[face].heat == input && FACES[face].film != NONE) return 0;
    return 1;
}

/* Fill the steady fields, and the candidates: the differences of neighbouring rungs. */
static int span_solutions(Workspace *work) {
    const Ladder *ladder = &work->ladder;
    int count = 0;
    if (!allocate(&work->steady, ladder->rows, LINEAR_COUNT + 1)) return 0;
    if (!allocate(&work->candidates, ladder->rows, LINEAR_COUNT * ladder->rungs)) return 0;
    double *uniform = column(work->steady, LINEAR_COUNT);
    uniform_field(&work->chain, ladder, uniform);
    for (int input = 0; input < LINEAR_COUNT; input++) {
        Load *load = &work->loads[input];
        place_input(load, &work->chain, INPUTS[input]);
        solution_field(&work->chain, ladder, load, 0, uniform, column(work->steady, input));
        if (!has_own_ladder(input)) continue;
        for (int rung = 1; rung <= ladder->rungs; rung++)
            solution_field(&work->chain, ladder, load, rung, uniform, column(work->candidates, count++));
        for (int back = 1; back <= ladder->rungs; back++) {
            const double *below = back < ladder->rungs ? column(work->candidates, count - back - 1)
                                                       : column(work->steady, input);
            add_scaled(column(work->candidates, count - back), -1, below, ladder->rows);
        }
    }
    work->candidates.count = count;
    return count <= MAX_MODES;
}

/* Combine the candidates into a basis that is orthonormal in conduction energy, less the
 * combinations whose singular values show them to be dependent. It needs no conduction block. */
static int orthonormalise(Workspace *work) {
    const Columns candidates = work->candidates;
    const int block = work->ladder.block, count = candidates.count;
    if (!allocate(&work->mix, padded(count), count)) return 0;
    if (!allocate(&work->basis, candidates.rows - block, count)) return 0;
    for (int j = 0; j < count; j++) {
        const double norm = sqrt(dot(column(candidates, j), column(candidates, j), block));
        scale(column(candidates, j), norm > 0 ? 1 / norm : 0, candidates.rows);
    }
    triangularise(candidates, block, work->mix);
    transpose(work->mix); /* so that the rotations leave the right singular vectors */
    orthogonalise_by_rotations(work->mix, work->mix.rows, work->squares);
    work->basis.count = 0;
    for (int k = 0; k < count; k++) {
        if (work->squares[k] <= RANK_TOLERANCE * RANK_TOLERANCE) continue;
        double *field = column(work->basis, work->basis.count++);
        for (int j = 0; j < count; j++)
            add_scaled(field, column(work->mix, k)[j] / work->squares[k], column(candidates, j) + block,
                       work->basis.rows);
    }
    return 1;
}

/* Diagonalise the heat capacity on the basis. Afterwards each column of `small` is a mode times
 * sqrt(tau), and the steady fields keep only the heat that the basis cannot hold. */
static int diagonalise(Workspace *work) {
    const int block = work->ladder.block, count = work->basis.count, length = padded(count);
    const int planes = work->basis.rows - block;
    if (!allocate(&work->small, length + planes, count)) return 0;
    if (!allocate(&work->parts, length, LINEAR_COUNT + 1)) return 0;
    triangularise(work->basis, block, work->small);
    for (int j = 0; j < count; j++)
        add_scaled(column(work->small, j) + length, 1, column(work->basis, j) + block, planes);
    orthogonalise_by_rotations(work->small, length, work->squares);
    for (int j = 0; j <= LINEAR_COUNT; j++)
        expand(column(work->steady, j) + block, work->basis, count, block, column(work->parts, j));
    return 1;
}

/* The field whose stored heat a rate supplies, or NONE. By reciprocity, a driven face supplies
 * heat stored at any place in proportion to the steady temperature that it gives there. */
static int weight_field(const Chain *chain, int rate) {
    return rate != STORED ? FACES[rate].temperature : chain->floating ? NONE : LINEAR_COUNT;
}

static double steady_flow(const Workspace *work, int rate, int input) {
    const Chain *chain = &work->chain;
    const Load *load = &work->loads[input];
    if (rate == STORED) return chain->floating;
    double flow = FACES[rate].heat == input;
    if (FACES[rate].temperature == NONE) return flow;
    const double *reach = column(work->steady, FACES[rate].temperature) + work->ladder.planes;
    if (chain->ends[OUTSIDE] > 0 && chain->ends[INSIDE] > 0)
        flow += (load->driven[rate] - load->driven[1 - rate]) /
                (chain->total_resistance + 1 / chain->ends[OUTSIDE] + 1 / chain->ends[INSIDE]);
    for (int plane = 0; plane <= chain->cells; plane++) flow -= reach[plane] * load->on_planes[plane];
    for (int cell = 0; cell < chain->cells; cell++)
        flow -= (reach[cell] + reach[cell + 1]) / 2 * load->in_cells[cell];
    return flow;
}

static void read_steady_fields(Modes *modes, const Workspace *work) {
    const int block = work->ladder.block;
    for (int input = 0; input < LINEAR_COUNT; input++) {
        const double *field = column(work->steady, input);
        for (int i = 0; i < TEMPERATURE_COUNT; i++)
            modes->temperature_inputs[i][input] = field[work->ladder.planes + work->chain.output_plane[i]];
        for (int rate = 0; rate < HEAT_COUNT; rate++) {
            const int weight = weight_field(&work->chain, rate);
            modes->flow_inputs[rate][input] = steady_flow(work, rate, input);
            if (weight != NONE)
                modes->flow_residual[rate][input] = dot(field + block, column(work->steady, weight) + block, block);
        }
    }
}

static void read_mode(Modes *modes, const Workspace *work, int k) {
    const double *mode = column(work->small, k), tau = dot(mode, mode, modes->length);
    const int is_slow = tau > SHORTEST_TIME_CONSTANT;
    double products[LINEAR_COUNT + 1];
    if (tau == 0) return;
    for (int j = 0; j <= LINEAR_COUNT; j++)
        products[j] = dot(mode, column(work->parts, j), modes->length) / sqrt(tau);
    for (int rate = 0; rate < HEAT_COUNT; rate++) {
        const int weight = weight_field(&work->chain, rate);
        if (weight == NONE) continue;
        if (is_slow) column(modes->flow_modes, rate)[k] = products[weight];
        for (int input = 0; !is_slow && input < LINEAR_COUNT; input++) /* it follows at once */
            modes->flow_residual[rate][input] += products[weight] * products[input];
    }
    if (!is_slow) return;
    modes->rates[k] = 1 / tau;
    for (int input = 0; input < LINEAR_COUNT; input++) column(modes->drive, input)[k] = products[input];
    for (int i = 0; i < TEMPERATURE_COUNT; i++)
        column(modes->temperature_modes, i)[k] = mode[modes->length + work->chain.output_plane[i]] / sqrt(tau);
}

static int read_modes(Modes *modes, const Workspace *work) {
    const int length = modes->length = padded(work->basis.count);
    const double root = work->chain.root_time_constants;
    Columns all;
    if (!allocate(&all, length, 1 + LINEAR_COUNT + HEAT_COUNT + TEMPERATURE_COUNT))
        return 0;
    modes->rates = all.data;
    modes->drive = (Columns){column(all, 1), length, LINEAR_COUNT};
    modes->flow_modes = (Columns){column(modes->drive, LINEAR_COUNT), length, HEAT_COUNT};
    modes->temperature_modes = (Columns){column(modes->flow_modes, HEAT_COUNT), length, TEMPERATURE_COUNT};
    modes->warming = work->chain.floating ? 1 / work->chain.total_capacity : 0;
    modes->time_constant = LAYERS[LAYER_COUNT - 1].kind == SEMI_INFINITE ? 0 : root * root;
    for (int k = 0; k < length; k++) modes->rates[k] = 1;
    read_steady_fields(modes, work);
    for (int k = 0; k < work->basis.count; k++) read_mode(modes, work, k);
    return 1;
}

/* Reduce the wall with the parameters in `values` to its modes. Return 0 if memory runs out. */
static int build_modes(Modes *modes, const double *values) {
    Workspace *work = calloc(1, sizeof *work);
    memset(modes, 0, sizeof *modes);
    if (!work) return 0;
    cut_wall(&work->chain, values);
    plan_ladder(&work->ladder, &work->chain);
    const int built =
        span_solutions(work) && orthonormalise(work) && diagonalise(work) && read_modes(modes, work);
    free(work->steady.data);
    free(work->candidates.data);
    free(work->mix.data);
    free(work->basis.data);
    free(work->small.data);
    free(work->parts.data);
    free(work);
    return built;
}

#endif

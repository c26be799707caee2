// 8×8 Cholesky whitening as a loop over LAPACKE: W = CCᵀ, then C⁻¹[H y]. Prints nanoseconds per problem for each pass.
// Usage: whiten INPUTS SECONDS, where the inputs are of a 4×4 link
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "inputs.h"

// Few enough problems to stay in the L2 cache, as a tile of ours does.
enum { SIZE = 8, COLUMNS = SIZE + 1, PROBLEMS = 256, REPEATS = 100 };

// Column-major, which the _work functions take without a transposed copy.
typedef struct {
    double W[SIZE][SIZE], model[COLUMNS][SIZE];
} Problem;

// The real model of a vector, with W = I + HHᵀ: the time depends on the sizes alone.
static void pose(const Inputs *inputs, long vector, Problem *problem) {
    const double *h = inputs->channels + vector * SIZE * SIZE / 2;
    for (int row = 0; row < SIZE; row += 2) {
        for (int column = 0; column < SIZE; column += 2, h += 2) {
            problem->model[column][row] = problem->model[column + 1][row + 1] = h[0];
            problem->model[column][row + 1] = h[1];
            problem->model[column + 1][row] = -h[1];
        }
    }
    memcpy(problem->model[SIZE], inputs->received + vector * SIZE, sizeof problem->model[SIZE]);
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            problem->W[i][j] = i == j;
            for (int k = 0; k < SIZE; k++) problem->W[i][j] += problem->model[k][i] * problem->model[k][j];
        }
    }
}

static void whiten(Problem *problem) {
    require(LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', SIZE, problem->W[0], SIZE) == 0, "dpotrf failed");
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, SIZE, COLUMNS, 1, problem->W[0], SIZE,
                problem->model[0], SIZE);
}

// Some OpenBLAS builds pick a wrong kernel on a CPU that they do not know.
static void verify(const Problem *posed, const Problem *solved) {
    for (int row = 0; row < SIZE; row++) {
        for (int column = 0; column < COLUMNS; column++) {
            double model = 0, W = 0;
            for (int k = 0; k <= row; k++) model += solved->W[k][row] * solved->model[column][k];
            require(fabs(model - posed->model[column][row]) < 1e-9, "dtrsm gave a wrong solution");
            if (column > row) continue;
            for (int k = 0; k <= column; k++) W += solved->W[k][row] * solved->W[k][column];
            require(fabs(W - posed->W[column][row]) < 1e-9, "dpotrf gave a wrong factor");
        }
    }
}

int main(int count, char **arguments) {
    require(count == 3, "usage: whiten INPUTS SECONDS");
    const Inputs inputs = read_inputs(arguments[1]);
    require(inputs.header.streams == SIZE / 2 && inputs.header.antennas == SIZE / 2 && inputs.header.count >= PROBLEMS,
            "expected at least 256 vectors of a 4×4 link");
    static Problem posed[PROBLEMS], solved[PROBLEMS];
    for (int i = 0; i < PROBLEMS; i++) pose(&inputs, i, &posed[i]);

    const double deadline = now_ns() + 1e9 * atof(arguments[2]);
    do {
        double elapsed_ns = 0;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            memcpy(solved, posed, sizeof posed);  // LAPACK works in place; restoring its input is not timed
            const double start = now_ns();
            for (int i = 0; i < PROBLEMS; i++) whiten(&solved[i]);
            elapsed_ns += now_ns() - start;
        }
        printf("%.2f\n", elapsed_ns / (REPEATS * PROBLEMS));
    } while (now_ns() < deadline);
    for (int i = 0; i < PROBLEMS; i++) verify(&posed[i], &solved[i]);
}

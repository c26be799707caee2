package org.pnmimo.tile;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.DenseKernels;

/**
 * Products with T, which takes the phases u to the displacements of the symbols: first u to the streams' phases, then
 * each phase along its stream's tangent j·x. With independent phases the first step is a scaling, and costs nothing.
 */
final class PhaseMixer {
    private final Kernels kernels;
    private final DenseKernels dense;
    private final boolean independent;
    private final int rank;
    private final int realStreams;
    private final Matrix root;
    private final Matrix rootTransposed;
    private final Matrix weights;
    private final Matrix symbols;
    private final Matrix tangents;
    private final Matrix streamPull;
    private final Matrix streamPhases;
    private final Matrix streamGram;
    private final Matrix halfMixed;
    private final Matrix streamRows;

    PhaseMixer(TileShape shape, Tile tile) {
        kernels = shape.kernels();
        dense = kernels.dense();
        independent = shape.phases().independent;
        rank = shape.phases().rank();
        realStreams = shape.streams();
        root = tile.phaseRoot;
        int streams = shape.allStreams();
        int mixed = independent ? 0 : streams;
        rootTransposed = kernels.matrix(mixed, rank);
        weights = independent ? root : kernels.row(streams);
        if (!independent) {
            weights.fill(1);
        }
        symbols = shape.newExtendedSymbols();
        tangents = kernels.row(2 * streams);
        streamPull = kernels.row(mixed);
        streamPhases = kernels.row(mixed);
        streamGram = kernels.matrix(mixed, mixed);
        halfMixed = kernels.matrix(rank, mixed);
        streamRows = kernels.matrix(mixed, 2 * shape.streams());
    }

    void prepare() {
        if (!independent) {
            dense.transpose(root, rootTransposed);
        }
    }

    /** Takes the tangents at x, then writes Tᵀ·gradient, and TᵀGT into the first columns of {@code system}. */
    void project(Matrix x, Matrix g, Matrix gradient, Matrix pull, Matrix system) {
        if (independent) {
            kernels.phase().transmitTangents(x, weights, gradient, tangents, pull);
            kernels.phase().tangentGram(g, tangents, system);
        } else if (rank > 0) {
            symbols.copyFrom(x);
            kernels.phase().transmitTangents(symbols, weights, gradient, tangents, streamPull);
            kernels.phase().tangentGram(g, tangents, streamGram);
            dense.multiply(streamPull, rootTransposed, pull, 0);
            dense.multiply(root, streamGram, halfMixed, 0);
            dense.multiply(halfMixed, rootTransposed, system, 0);
        }
    }

    /** Writes the real streams' columns of TᵀG into the remaining columns of {@code system}. */
    void appendRows(Matrix g, Matrix system) {
        if (independent) {
            kernels.phase().tangentRows(g, tangents, system, rank);
        } else if (rank > 0) {
            kernels.phase().tangentRows(g, tangents, streamRows, 0);
            dense.multiply(root, streamRows, system, rank);
        }
    }

    /** Writes the phases of the virtual streams, for the u last given to {@link #transmitPhases}. */
    void virtualPhases(Matrix out) {
        kernels.rotation().takeFrom(streamPhases, realStreams, out);
    }

    /** Writes the phases that u gives the real streams. */
    void transmitPhases(Matrix u, Matrix out) {
        if (independent) {
            kernels.rotation().multiplyEach(root, u, out);
        } else {
            dense.multiply(u, root, streamPhases, 0);
            out.copyFrom(streamPhases);
        }
    }
}

package org.pnmimo.tile;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Lattice;
import org.pnmimo.kernel.state.Triangle;
import org.pnmimo.kernel.template.ChannelKernels;
import org.pnmimo.kernel.template.DenseKernels;
import org.pnmimo.kernel.template.PhaseKernels;

/**
 * The self-interference of phase noise, W(x) = I + 2γ·BQBᵀ, and from it f̂(x) = −γ·bᵀW⁻¹b − ½ ln det W, with
 * b = y − Hx.
 *
 * <p>Let D be the receive blocks of W, and G = HᵀD⁻¹H in the real model. The phases u move the symbols by T·u. By
 * Woodbury's identity, all that W(x) does follows from the Cholesky factor of the small matrix M = I/2γ + TᵀGT.
 */
public final class Interference {
    private final TileShape shape;
    private final PhaseLayout phases;
    private final Tile tile;
    private final Kernels kernels;
    private final DenseKernels dense;
    private final ChannelKernels products;
    private final PhaseKernels pieces;
    private final PhaseMixer mixer;
    private final int rank;

    // These include the virtual streams.
    private final Matrix channel;
    private final Matrix gram;
    private final Matrix ridge;
    private final Matrix plainGram;
    private final Matrix weighedGram;
    private final Matrix gradient;

    private final Matrix receiveTangents;
    private final Matrix receiveRows;
    private final Matrix receiveDeterminant;
    private final Matrix unitDeterminant;
    private final Matrix noiseShift;
    private final Matrix residual;
    private final Matrix energy;
    private final Matrix explained;
    private final Matrix logDeterminant;
    private final Triangle precision;
    private Matrix noise;

    /** The vector whose gradient is in hand, which is most often the one to whiten at. */
    private final Matrix lastWeighed;

    private boolean hasWeighed;

    public Interference(TileShape shape, Tile tile) {
        this.shape = shape;
        this.tile = tile;
        phases = shape.phases();
        kernels = shape.kernels();
        dense = kernels.dense();
        products = kernels.channel();
        pieces = kernels.phase();
        mixer = new PhaseMixer(shape, tile);
        rank = phases.rank();
        int size = 2 * shape.allStreams();
        boolean extended = phases.virtualStreams() > 0;
        channel = extended ? kernels.matrix(shape.antennas(), size) : tile.channel;
        gram = extended ? kernels.matrix(shape.allStreams(), size) : tile.gram;
        ridge = kernels.row(size);
        plainGram = kernels.matrix(size, size);
        weighedGram = phases.hasReceiveBlocks ? kernels.matrix(size, size) : plainGram;
        gradient = kernels.row(size);
        receiveTangents = shape.newSamples();
        receiveRows = kernels.matrix(phases.hasReceiveBlocks ? shape.antennas() : 0, size);
        unitDeterminant = kernels.row(2);
        unitDeterminant.putAll(0, 0, 1);
        receiveDeterminant = phases.hasReceiveBlocks ? kernels.row(2) : unitDeterminant;
        noiseShift = kernels.row(rank);
        residual = shape.newSamples();
        energy = shape.newNumber();
        explained = kernels.row(rank);
        logDeterminant = kernels.row(2);
        precision = kernels.triangle(rank, 2 * shape.streams());
        noise = tile.noise;
        lastWeighed = shape.newSymbols();
    }

    /** Computes what does not depend on x, for the problem's H and y, and for a noise that may differ from its own. */
    public void prepare(Matrix noise) {
        this.noise = noise;
        hasWeighed = false;
        if (phases.virtualStreams() > 0) {
            products.extend(tile.physicalChannel, tile.physicalReceived, phases.receiveRoot, channel);
            tile.whiten(channel, channel);
            products.gram(channel, gram);
        }
        products.shift(gram, shape.ridge(), 0, noise, ridge);
        products.realModel(gram, ridge, plainGram);
        if (phases.hasReceiveBlocks) {
            pieces.receiveTangents(
                    channel,
                    tile.received,
                    phases.receiveVarianceRad2,
                    noise,
                    receiveTangents,
                    receiveRows,
                    receiveDeterminant);
            dense.subtractGram(plainGram, receiveRows, 0, weighedGram);
        }
        pieces.noiseShift(noise, noiseShift);
        mixer.prepare();
    }

    /** Writes f̂(x). */
    public void score(Matrix x, Matrix score) {
        weighResidualOf(x);
        explainWeighed(x, false);
        scoreExplained(score);
    }

    /** Writes the search problem ‖C⁻¹(y − Hx′)‖² over x′, where CCᵀ = W(x), with x for its origin. */
    public void whiten(Matrix x, Lattice out) {
        whiten(x, out.triangle().r(), out.target());
        triangulate(x, out.target(), out);
    }

    /** Writes the upper triangle of HᵀW(x)⁻¹H, and HᵀW(x)⁻¹(y − Hx), in the real model. */
    private void whiten(Matrix x, Matrix whitenedGram, Matrix whitenedGradient) {
        if (!hasWeighed || !lastWeighed.isSameAs(x)) {
            weighResidualOf(x);
        }
        explainWeighed(x, true);
        dense.subtractGram(weighedGram, precision.r(), rank, whitenedGram);
        dense.subtractProduct(gradient, precision.r(), rank, explained, whitenedGradient);
    }

    /**
     * The same with D in place of W, and with the virtual streams: what is left for a filter over u. Also writes f̂(x)
     * less the terms that are the same for all x; {@link #logDeterminant} then leaves out ln det D.
     */
    public void whitenReceiveBlocks(Matrix x, Lattice out, Matrix varyingScore) {
        weighResidualOf(x);
        explainWeighed(x, false);
        out.triangle().r().copyFrom(weighedGram);
        triangulate(x, gradient, out);
        dense.energy(out.target(), energy);
        scoreExplained(unitDeterminant, varyingScore);
    }

    /** ln det W of the vector last scored, as the sum of two entries. */
    public Matrix logDeterminant() {
        return logDeterminant;
    }

    /** The Cholesky factor of M for the vector last explained. Its phases u have the covariance M⁻¹/2γ. */
    Triangle precision() {
        return precision;
    }

    PhaseMixer mixer() {
        return mixer;
    }

    /** Finds how much of the residual b, which it overwrites, the phases of x can explain. */
    void explain(Matrix x, Matrix b) {
        weigh(b);
        hasWeighed = false;
        explainWeighed(x, false);
    }

    private void weighResidualOf(Matrix x) {
        products.residual(tile.channel, x, tile.received, residual);
        weigh(residual);
        lastWeighed.copyFrom(x);
        hasWeighed = true;
    }

    private void explainWeighed(Matrix x, boolean forWhitening) {
        mixer.project(x, weighedGram, gradient, explained, precision.r());
        if (forWhitening) {
            mixer.appendRows(weighedGram, precision.r());
        }
        dense.cholesky(precision, forWhitening ? rank + 2 * shape.streams() : rank, noiseShift);
        dense.solveTransposed(precision, explained, explained);
    }

    void scoreExplained(Matrix score) {
        scoreExplained(receiveDeterminant, score);
    }

    private void scoreExplained(Matrix determinant, Matrix score) {
        pieces.extendDeterminant(determinant, precision, noise, logDeterminant);
        kernels.elementary().log(logDeterminant, 1);
        pieces.score(energy, explained, logDeterminant, noise, score);
    }

    /** Writes the u that explains most. */
    void mostLikelyPhases(Matrix u) {
        u.copyFrom(explained);
        dense.solve(precision, u);
    }

    private void weigh(Matrix b) {
        if (phases.hasReceiveBlocks) {
            pieces.weighResidual(receiveTangents, b, energy);
        } else {
            dense.energy(b, energy);
        }
        products.matchedFilter(channel, b, gradient);
    }

    private void triangulate(Matrix origin, Matrix rightHandSide, Lattice out) {
        dense.cholesky(out.triangle(), out.triangle().order(), ridge);
        dense.solveTransposed(out.triangle(), rightHandSide, out.target());
        out.origin().copyFrom(origin);
    }
}

package org.pnmimo.tile;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.SparseRows;
import org.pnmimo.kernel.state.Triangle;
import org.pnmimo.kernel.template.RotationKernels;

/**
 * The Laplace likelihood: f̂ of the model that is linearised at the most likely phases instead of at zero. Each
 * Gauss–Newton update turns x and y by the phases so far, and asks {@link Interference} for the phases that explain
 * e = (y′ − Hx′) + Bθ. With no update it is f̂.
 */
public final class Laplace {
    private final TileShape shape;
    private final Kernels kernels;
    private final RotationKernels rotation;
    private final PhaseLayout phases;
    private final Tile tile;
    private final Tile turned;
    private final Interference interference;
    private final SparseRows transmitRoot;
    private final SparseRows receiveRoot;
    private final Matrix u;
    private final Matrix transmitPhases;
    private final Matrix receivePhases;
    private final Matrix transmitTurns;
    private final Matrix receiveTurns;
    private final Matrix turnedSymbols;
    private final Matrix linearSymbols;
    private final Matrix linearSamples;
    private final Matrix residual;

    /** Reads only the physical H and y, the noise and the roots of the problem. */
    public Laplace(TileShape shape, Tile tile) {
        this.shape = shape;
        this.tile = tile;
        kernels = shape.kernels();
        rotation = kernels.rotation();
        phases = shape.phases();
        turned = new Tile(shape);
        interference = new Interference(shape, turned);
        transmitRoot = new SparseRows(phases.transmitRoot);
        receiveRoot = new SparseRows(phases.receiveRoot);
        u = kernels.row(phases.rank());
        transmitPhases = kernels.row(shape.streams());
        receivePhases = kernels.row(shape.antennas());
        transmitTurns = shape.newSymbols();
        receiveTurns = kernels.row(2 * shape.antennas());
        turnedSymbols = shape.newSymbols();
        linearSymbols = shape.newSymbols();
        linearSamples = shape.newSamples();
        residual = shape.newSamples();
    }

    /** Writes the likelihood of x after the given number of updates. */
    public void score(Matrix x, int updates, Matrix score) {
        turned.physicalChannel.copyFrom(tile.physicalChannel);
        turned.physicalReceived.copyFrom(tile.physicalReceived);
        turned.phaseRoot.copyFrom(tile.phaseRoot);
        turned.noiseRoot.copyFrom(tile.noiseRoot);
        turned.channelChanged();
        turned.receivedChanged();
        interference.prepare(tile.noise);
        turnedSymbols.copyFrom(x);
        linearSymbols.copyFrom(x);
        linearSamples.copyFrom(turned.received);
        u.fill(0);
        explain();
        for (int update = 0; update < updates; update++) {
            interference.mostLikelyPhases(u);
            followPhases(u);
            if (phases.hasReceiveBlocks) {
                estimateReceiveBlocks();
            }
            relinearise(x);
            explain();
        }
        interference.scoreExplained(score);
    }

    /** The u at which the last score was linearised. */
    public Matrix mode() {
        return u;
    }

    /** The Cholesky factor of M there: u has the covariance M⁻¹/2γ. */
    public Triangle precision() {
        return interference.precision();
    }

    /** ln det W there, as the sum of two entries. */
    public Matrix logDeterminant() {
        return interference.logDeterminant();
    }

    /** Writes the exact ‖y − H<sub>θ</sub>x‖² at θ = L·draw. It needs all phases in u, and unsorted streams. */
    public void exactDistance(Matrix x, Matrix draw, Matrix distance) {
        if (phases.varies) {
            followPhases(draw);
        } else {
            rotation.mix(transmitRoot, draw, transmitPhases);
            rotation.mix(receiveRoot, draw, receivePhases);
        }
        turnSymbols(x);
        kernels.elementary().turns(receivePhases, receiveTurns);
        rotation.rotate(tile.physicalReceived, receiveTurns, -1, residual);
        kernels.channel().residual(tile.physicalChannel, turnedSymbols, residual, residual);
        if (shape.isColoured()) {
            rotation.rotate(residual, receiveTurns, 1, residual);
            tile.whiten(residual, residual);
        }
        kernels.dense().energy(residual, distance);
    }

    private void explain() {
        kernels.channel().residual(turned.channel, linearSymbols, linearSamples, residual);
        interference.explain(turnedSymbols, residual);
    }

    private void followPhases(Matrix point) {
        interference.mixer().transmitPhases(point, transmitPhases);
        if (phases.varies) {
            interference.mixer().virtualPhases(receivePhases);
        } else if (phases.virtualStreams() > 0) {
            rotation.mix(receiveRoot, point, receivePhases);
        }
    }

    private void estimateReceiveBlocks() {
        rotation.addTangent(linearSymbols, turnedSymbols, transmitPhases, 1, linearSymbols);
        kernels.channel().residual(turned.channel, linearSymbols, linearSamples, residual);
        rotation.receivePhases(turned.received, residual, phases.receiveVarianceRad2, tile.noise, receivePhases);
    }

    private void turnSymbols(Matrix x) {
        kernels.elementary().turns(transmitPhases, transmitTurns);
        rotation.rotate(x, transmitTurns, 1, turnedSymbols);
    }

    /** e = y′(1 + jθr) − H·x′(1 − jθt). */
    private void relinearise(Matrix x) {
        turnSymbols(x);
        rotation.addTangent(turnedSymbols, turnedSymbols, transmitPhases, -1, linearSymbols);
        if (!phases.movesReceivePhases()) {
            return;
        }
        kernels.elementary().turns(receivePhases, receiveTurns);
        if (!shape.isColoured()) {
            rotation.rotate(tile.physicalReceived, receiveTurns, -1, turned.physicalReceived);
        } else {
            // Turning y would turn the coloured noise with it.
            rotation.rotateRows(tile.physicalChannel, receiveTurns, turned.physicalChannel);
            turned.channelChanged();
        }
        rotation.addTangent(turned.physicalReceived, turned.physicalReceived, receivePhases, 1, linearSamples);
        tile.whiten(linearSamples, linearSamples);
        interference.prepare(tile.noise);
    }
}

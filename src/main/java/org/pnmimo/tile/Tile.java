package org.pnmimo.tile;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Repacker;
import org.pnmimo.kernel.state.Admission;
import org.pnmimo.kernel.state.Triangle;

/**
 * One detection problem in each lane, in working coordinates. The physical H and y belong to the antennas, as the
 * receive phases do; the others have had coloured noise whitened, and are the same matrices under white noise.
 */
public final class Tile {
    private final TileShape shape;
    final Matrix physicalChannel;
    final Matrix physicalReceived;
    final Matrix channel;
    final Matrix received;
    final Matrix gram;
    final Matrix noise;

    /** {@link PhaseLayout#streamRoot} in each lane's order of streams. */
    final Matrix phaseRoot;

    final Matrix naturalPhaseRoot;
    final Matrix phaseVariances;
    private final Matrix interferencePerEnergy;
    private final Matrix droppedPerEnergy;
    /** The factor of each lane's own S, where it has one. */
    final Matrix noiseRoot;

    private final Admission lanes;
    private final Triangle triangle;
    private final Matrix shift;
    private boolean factored;
    boolean renewed;

    public Tile(TileShape shape) {
        this.shape = shape;
        physicalChannel = shape.newChannel();
        physicalReceived = shape.newSamples();
        channel = shape.isColoured() ? shape.newChannel() : physicalChannel;
        received = shape.isColoured() ? shape.newSamples() : physicalReceived;
        gram = shape.newGram();
        noise = shape.newNumber();
        noise.fill(1);
        phaseRoot = shape.newPhaseRoot();
        naturalPhaseRoot = shape.newPhaseRoot();
        phaseVariances = shape.kernels().row(2);
        phaseVariances.putAll(0, 0, shape.phases().transmitVarianceRad2);
        phaseVariances.putAll(0, 1, shape.phases().meanReceiveVarianceRad2);
        interferencePerEnergy = shape.newNumber();
        droppedPerEnergy = shape.newNumber();
        int own = shape.varying.noise() ? shape.antennas() : 0;
        noiseRoot = shape.kernels().matrix(own, 2 * own);
        for (int i = 0; i < own; i++) {
            noiseRoot.putAll(i, 2 * i, 1);
        }
        lanes = new Admission(
                shape.newNumber(),
                shape.newNumber(),
                shape.newNumber(),
                shape.newNumber(),
                shape.newNumber(),
                shape.newNumber(),
                shape.newNumber());
        lanes.amplification().fill(shape.noiseAmplification());
        triangle = shape.kernels().triangle(2 * shape.streams(), 0);
        shift = shape.newSymbols();
        phasesChanged();
    }

    public TileShape shape() {
        return shape;
    }

    public Kernels kernels() {
        return shape.kernels();
    }

    public Admission admission() {
        return lanes;
    }

    /** 1 in the lanes that hold a valid vector, and 0 in the others, which hold finite numbers of no meaning. */
    public Matrix live() {
        return lanes.live();
    }

    public boolean isLive(int lane) {
        return lanes.live().at(lane, 0) > 0;
    }

    /** 1 in the lanes where a search has met its budget. */
    public Matrix cutShort() {
        return lanes.cutShort();
    }

    /** ‖H‖² of the physical channel. */
    public Matrix channelEnergy() {
        return lanes.channelEnergy();
    }

    /** ‖y‖² of the physical samples. */
    public Matrix receivedEnergy() {
        return lanes.receivedEnergy();
    }

    /** Whether H or γ may differ from the last tile's in any lane. */
    public boolean hasNewChannelOrNoise() {
        return renewed;
    }

    /** Where {@link #factor} leaves its result. */
    public Triangle triangle() {
        return triangle;
    }

    /** Brings the R of the channel's QR factorisation up to date. */
    public void factor() {
        if (!factored) {
            shape.kernels().channel().shift(gram, shape.ridge(), 0, noise, shift);
            shape.kernels().dense().qr(channel, gram, shift, triangle);
            factored = true;
        }
    }

    public Matrix physicalChannel() {
        return physicalChannel;
    }

    public Matrix physicalReceived() {
        return physicalReceived;
    }

    public Matrix channel() {
        return channel;
    }

    public Matrix received() {
        return received;
    }

    /** HᴴH. */
    public Matrix gram() {
        return gram;
    }

    /** 1/γ. */
    public Matrix noise() {
        return noise;
    }

    /** The streams' phases by u, of shape (rank, streams); one row of deviations if they are independent. */
    public Matrix phaseRoot() {
        return phaseRoot;
    }

    /** σt² and σr², each the mean over its side's antennas, in rad². */
    public Matrix phaseVariances() {
        return phaseVariances;
    }

    /** The first-order interference of the phases within the span of H, over ‖H‖². */
    public Matrix interferencePerEnergy() {
        return interferencePerEnergy;
    }

    /** The variance of the second-order terms that f̂ drops, over ‖H‖². */
    public Matrix droppedPerEnergy() {
        return droppedPerEnergy;
    }

    /** Takes what {@link Laplace} needs of another problem's lanes, for the entries now in the repacker. */
    public void gather(Repacker entries, Tile other) {
        entries.gather(other.physicalChannel, physicalChannel);
        entries.gather(other.physicalReceived, physicalReceived);
        entries.gather(other.noise, noise);
        entries.gather(other.phaseRoot, phaseRoot);
        entries.gather(other.noiseRoot, noiseRoot);
    }

    /** Derives the rest from the physical H. */
    public void channelChanged() {
        factored = false;
        whiten(physicalChannel, channel);
        shape.kernels().channel().gram(channel, gram);
    }

    /** Writes ‖H‖² of the physical channel, which under white noise the Gram matrix already holds. */
    void measureChannel() {
        if (!shape.isColoured()) {
            shape.kernels().channel().trace(gram, channelEnergy());
        } else {
            shape.kernels().dense().energy(physicalChannel, channelEnergy());
        }
    }

    /** Derives the rest from the natural phase root and the mean variances. */
    void phasesChanged() {
        phaseRoot.copyFrom(naturalPhaseRoot);
        int span = Math.min(shape.streams(), shape.antennas());
        shape.kernels()
                .covariance()
                .interferencePerEnergy(
                        phaseVariances,
                        shape.alphabet().meanEnergy(),
                        span,
                        shape.antennas(),
                        interferencePerEnergy,
                        droppedPerEnergy);
    }

    /** Makes coloured noise white, in place or into {@code out}. Under white noise the two must be one. */
    public void whiten(Matrix physical, Matrix out) {
        if (shape.varying.noise()) {
            shape.kernels().covariance().whiten(noiseRoot, physical, out);
        } else if (shape.noiseRoot != null) {
            shape.kernels().channel().whitenNoise(shape.noiseRoot, physical, out);
        }
    }

    /** Derives the rest from the physical y. */
    public void receivedChanged() {
        whiten(physicalReceived, received);
    }
}

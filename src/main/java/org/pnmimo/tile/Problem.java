package org.pnmimo.tile;

import org.pnmimo.kernel.Matrix;

/**
 * One detection problem in each lane, in working coordinates. The physical H and y belong to the antennas, as the
 * receive phases do; the others have had coloured noise whitened, and are the same matrices under white noise.
 */
public final class Problem {
    private final Setup setup;
    final Matrix physicalChannel;
    final Matrix physicalReceived;
    final Matrix channel;
    final Matrix received;
    final Matrix gram;
    final Matrix noise;

    /** {@link PhaseLayout#streamRoot} in each lane's order of streams. */
    final Matrix phaseRoot;

    public Problem(Setup setup) {
        this.setup = setup;
        physicalChannel = setup.newChannel();
        physicalReceived = setup.newSamples();
        channel = setup.noiseRoot == null ? physicalChannel : setup.newChannel();
        received = setup.noiseRoot == null ? physicalReceived : setup.newSamples();
        gram = setup.newGram();
        noise = setup.newNumber();
        noise.fill(1);
        phaseRoot = setup.newPhaseRoot();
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

    /** Takes into a lane what {@link Laplace} needs of another problem's lane. */
    public void copyLane(int lane, Problem other, int otherLane) {
        physicalChannel.copyLane(lane, other.physicalChannel, otherLane);
        physicalReceived.copyLane(lane, other.physicalReceived, otherLane);
        noise.copyLane(lane, other.noise, otherLane);
        phaseRoot.copyLane(lane, other.phaseRoot, otherLane);
    }

    /** Derives the rest from the physical H. */
    public void channelChanged() {
        setup.whiten(physicalChannel, channel);
        setup.kernels().channel().gram(channel, gram);
    }

    /** Writes ‖H‖² of the physical channel, which under white noise the Gram matrix already holds. */
    void channelEnergy(Matrix out) {
        if (setup.noiseRoot == null) {
            setup.kernels().channel().trace(gram, out);
        } else {
            setup.kernels().dense().energy(physicalChannel, out);
        }
    }

    /** Derives the rest from the physical y. */
    public void receivedChanged() {
        setup.whiten(physicalReceived, received);
    }
}

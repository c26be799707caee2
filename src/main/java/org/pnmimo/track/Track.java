package org.pnmimo.track;

import java.util.Objects;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;

/** The steps that one call of a {@link Tracker} has finished. Allocate once and reuse: each call overwrites it. */
public final class Track {
    final Decisions decisions;
    final int capacity;
    final int size;
    final double[] phasesRad;
    final double[] noiseRatios;
    final Lock[] locks;
    double[] channels = {};
    long firstStep;
    int steps;

    Track(Decisions decisions, int vectorsPerStep) {
        this.decisions = decisions;
        capacity = BufferAccess.outputsOf(decisions).status.count();
        size = decisions.link().streams() + decisions.link().receiveAntennas();
        locks = new Lock[Math.ceilDiv(capacity, vectorsPerStep)];
        phasesRad = new double[Math.multiplyExact(locks.length, size)];
        noiseRatios = new double[locks.length];
    }

    /**
     * Wraps a buffer for each vector's H as it was followed, with its phases: complex, of shape (N, nr, nt), where N is the
     * capacity of the decisions.
     */
    public Track channels(double[] channels) {
        Link link = decisions.link();
        long length = 2L * capacity * link.receiveAntennas() * link.streams();
        if (channels.length != length) {
            throw new IllegalArgumentException(
                    "the channels must have " + length + " values, found " + channels.length);
        }
        this.channels = channels;
        return this;
    }

    /** The number of the first step here, counted from the start of its frame. */
    public long firstStep() {
        return firstStep;
    }

    /** The number of steps here, which is often 0. */
    public int steps() {
        return steps;
    }

    /**
     * The steps' vectors, in order. A pilot has its nearest point for a symbol, and LLRs of 0. Scores take time, so leave
     * them out of all of a frame's tracks unless they are needed.
     */
    public Decisions decisions() {
        return decisions;
    }

    /**
     * An estimated phase, unwrapped, with the white part. Only the sum of a transmit and a receive phase can be observed.
     *
     * @param step counted from {@link #firstStep}
     * @param oscillator a stream, or nt plus a receive antenna
     */
    public double phaseRad(int step, int oscillator) {
        return phasesRad[Objects.checkIndex(step, steps) * size + Objects.checkIndex(oscillator, size)];
    }

    /** The noise that the residuals around a step show, over that which was stated. It is at least 1, and the LLRs allow for it. */
    public double noiseRatio(int step) {
        return noiseRatios[Objects.checkIndex(step, steps)];
    }

    /** Whether the step's phases, and so its decisions, can be relied on. */
    public Lock lock(int step) {
        return locks[Objects.checkIndex(step, steps)];
    }
}

package org.pnmimo.track.loop;

/**
 * Finds the steps that hold nothing but noise, as before a burst or in a dropout. They are lost, and the loop coasts through
 * them. Fitted, they would pass for a channel that fades or for a much higher noise level, and spoil what follows.
 */
final class Silence {
    /** A single vector may be weak because its symbols are small. No run of this many is. */
    private static final int RUN_VECTORS = 16;
    /** Of the energy that H promises. */
    private static final double WEAK = 0.1;
    /** Of the stated noise. A signal that has only become weaker exceeds it. */
    private static final double NOISY = 3;
    /** Noise alone hardly ever has this many times its mean energy, so such a step at a run's edge is signal. */
    private static final double LOUD = 12;

    private final Window window;
    /** For each of the latest steps, in a ring: its energy, what H promises, and that of its noise. */
    private final double[] received;

    private final double[] signals;
    private final double[] noises;

    Silence(PhaseSpace space, Window window) {
        this.window = window;
        received = new double[Math.ceilDiv(RUN_VECTORS, space.width)];
        signals = received.clone();
        noises = received.clone();
    }

    /** Looks at the step that has just arrived, with those before it. */
    void listen() {
        weigh(window.at(window.end - 1).vectors, place(window.end - 1));
        long first = window.end - received.length;
        if (first < 0 || sum(received) >= Math.min(WEAK * sum(signals), NOISY * sum(noises))) {
            return;
        }
        for (long n = Math.max(first, window.frontier); n < window.end; n++) {
            if (received[place(n)] <= LOUD * noises[place(n)]) {
                window.at(n).fallSilent();
            }
        }
    }

    private void weigh(Vectors vectors, int place) {
        received[place] = 0;
        signals[place] = 0;
        noises[place] = 0;
        for (int vector = 0; vector < vectors.count; vector++) {
            if (vectors.hasData(vector) || vectors.hasPilot(vector)) {
                received[place] += vectors.receivedEnergy(vector);
                signals[place] += vectors.signal[vector];
                noises[place] += vectors.noise[vector];
            }
        }
    }

    private int place(long step) {
        return (int) (step % received.length);
    }

    private static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}

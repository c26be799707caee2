package org.pnmimo.io.capture;

import java.util.Arrays;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** One thread's buffers for some vectors of a capture, in runs that share H. Each read overwrites them. */
public final class Chunk {
    final int run;
    final boolean hasChannels;
    final long[] vectors;
    final double[] channels;
    final double[] received;
    final double[] priors;
    final double[] mask;
    final Noise.Buffers noise;
    private final double[] sent;
    private final double[] pilots;
    private final boolean[] known;
    private final Observations observations;

    /** What a chunk holds besides y, x and the noise. */
    record Contents(boolean channels, boolean priors, boolean pilots, boolean mask) {}

    Chunk(Link link, int runs, int run, Noise noise, Contents contents) {
        this.run = run;
        hasChannels = contents.channels;
        vectors = new long[runs * run];
        int symbols = vectors.length * link.streams();
        channels = new double[2 * (hasChannels ? runs : 1) * link.receiveAntennas() * link.streams()];
        received = new double[2 * link.receiveAntennas() * vectors.length];
        sent = new double[2 * symbols];
        pilots = new double[contents.pilots ? 2 * symbols : 0];
        known = new boolean[pilots.length / 2];
        mask = new double[contents.mask ? symbols : 0];
        priors = new double[contents.priors ? symbols * link.constellation().bitsPerSymbol() : 0];
        observations = Observations.of(link, channels, received);
        this.noise = noise.attach(observations, runs);
        if (contents.priors) {
            observations.priors(priors);
        }
    }

    /** The number in the capture of one of its vectors. */
    public long vector(int index) {
        return vectors[index];
    }

    /** The indices of its vectors, by rising number. */
    public int[] inFileOrder() {
        int count = observations.count();
        long[] keys = new long[count];
        Arrays.setAll(keys, index -> vectors[index] * count + index);
        Arrays.sort(keys);
        int[] order = new int[count];
        Arrays.setAll(order, rank -> (int) (keys[rank] % count));
        return order;
    }

    /** H, y, the noise and any priors. */
    public Observations observations() {
        return observations;
    }

    /** y: complex and interleaved, with room for a full chunk. */
    public double[] received() {
        return received;
    }

    /** x, if the capture has it: complex and interleaved, with room for a full chunk. */
    public double[] sent() {
        return sent;
    }

    /** The known symbols, and 0 elsewhere, laid out as {@link #sent}; empty if none were asked for or found. */
    public double[] pilots() {
        return pilots;
    }

    /** For each vector and stream, whether its symbol is the one in {@link #pilots}. A known 0 is silence. */
    public boolean[] known() {
        return known;
    }

    void markKnown() {
        int streams = observations.link().streams();
        for (int at = 0; at < Math.min(known.length, observations.count() * streams); at++) {
            known[at] = isPilot(at / streams, at % streams);
        }
    }

    /** Whether a place is marked in {@code pilot_mask}, or has a known symbol. */
    public boolean isPilot(int index, int stream) {
        int at = index * observations.link().streams() + stream;
        return (mask.length > 0 && mask[at] != 0)
                || (pilots.length > 0 && (pilots[2 * at] != 0 || pilots[2 * at + 1] != 0));
    }
}

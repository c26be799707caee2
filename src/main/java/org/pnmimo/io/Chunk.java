package org.pnmimo.io;

import java.util.Arrays;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** One thread's buffers for consecutive vectors of a capture. Each read overwrites them. */
public final class Chunk {
    final double[] channels;
    final double[] received;
    final double[] snrDb;
    final double[] priors;
    private final double[] sent;
    private final Observations observations;
    private long first;

    Chunk(Link link, int capacity, boolean sharedChannel, boolean hasPriors) {
        int symbols = capacity * link.streams();
        channels = new double[2 * link.receiveAntennas() * (sharedChannel ? link.streams() : symbols)];
        received = new double[2 * link.receiveAntennas() * capacity];
        snrDb = new double[capacity];
        sent = new double[2 * symbols];
        priors = new double[hasPriors ? symbols * link.constellation().bitsPerSymbol() : 0];
        observations = Observations.of(link, channels, received);
        if (hasPriors) {
            observations.priors(priors);
        }
    }

    /** The number of its first vector in the capture. */
    public long first() {
        return first;
    }

    /** H, y, the SNRs and any priors. */
    public Observations observations() {
        return observations;
    }

    /** x, if the capture has it: complex and interleaved, with room for a full chunk. */
    public double[] sent() {
        return sent;
    }

    /** Says which vectors the buffers now hold. */
    void filled(long first, int count) {
        this.first = first;
        observations.count(count).snrDb(snrDb);
        // One SNR for all spares an exponential for each vector.
        if (Double.isFinite(snrDb[0]) && Arrays.stream(snrDb, 0, count).allMatch(value -> value == snrDb[0])) {
            observations.snrDb(snrDb[0]);
        }
    }
}

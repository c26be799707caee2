package org.pnmimo.bench;

import java.util.Arrays;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.Trials;
import org.pnmimo.sim.Workload;

/** The vectors that a benchmark detects. */
public final class Traffic {
    private final Workload workload;
    private final Link link;
    private final Trials trials;
    private final int count;
    private final int vectorsPerChannel;

    private Traffic(Workload workload, int count, int vectorsPerChannel, long seed) {
        this.workload = workload;
        this.count = count;
        this.vectorsPerChannel = vectorsPerChannel;
        link = workload.link();
        trials = Trials.allocate(Scenario.of(link), count, vectorsPerChannel).draw(seed, 0);
        trials.observe(workload.snrDb());
    }

    /** The size of traffic in whole batches. It is large because search time has a heavy tail. */
    public static int vectors(Workload workload, int batch) {
        int least = workload == Workload.MASSIVE ? 2_048 : 20_480;
        return Math.ceilDiv(least, batch) * batch;
    }

    public static Traffic draw(Workload workload, int count, int vectorsPerChannel, long seed) {
        Link link = workload.link();
        // H twice, as drawn and as cut into batches, and room for y, x and the LLRs.
        requireHeap(32L * count * link.streams() * (link.receiveAntennas() + 8), workload, count);
        return new Traffic(workload, count, vectorsPerChannel, seed);
    }

    private static void requireHeap(long bytes, Workload workload, int count) {
        if (bytes > 0.8 * Runtime.getRuntime().maxMemory()) {
            throw new IllegalArgumentException("%d vectors of %s need a heap of %d MB: ask for a smaller batch"
                    .formatted(count, workload, bytes / 800_000));
        }
    }

    public Link link() {
        return link;
    }

    public int count() {
        return count;
    }

    public Trials trials() {
        return trials;
    }

    /** Cuts the traffic into batches with buffers of their own, as a receiver would hand them over. */
    public Observations[] batches(int batch, Buffers buffers) {
        if (batch < 1 || count % batch != 0 || batch % vectorsPerChannel != 0) {
            throw new IllegalArgumentException("a batch must divide the %d vectors and hold whole runs of %d, found %d"
                    .formatted(count, vectorsPerChannel, batch));
        }
        Observations[] batches = new Observations[count / batch];
        Arrays.setAll(
                batches,
                i -> buffers.observations(
                                link,
                                part(trials.channels(), i, batches.length),
                                part(trials.received(), i, batches.length))
                        .snrDb(workload.snrDb()));
        return batches;
    }

    /** Gives each vector of the batches a noise covariance of its own. They are white, as the noise is. */
    public void addNoiseCovariances(Observations[] batches) {
        int nr = link.receiveAntennas();
        requireHeap(16L * nr * nr * count, workload, count);
        double variance = Math.pow(10, -workload.snrDb() / 10);
        for (Observations batch : batches) {
            double[] s = new double[Math.multiplyExact(2 * nr * nr, batch.count())];
            Arrays.setAll(s, i -> i % (2 * nr * nr) % (2 * nr + 2) == 0 ? variance : 0);
            batch.noiseCovariances(s);
        }
    }

    /** The vector error rate of decided symbols, of shape (N, nt). */
    public double ver(int[] decided) {
        return (double) differingVectors(decided, trials.symbols(), link.streams()) / count;
    }

    /** Counts the vectors in which two lists of symbols differ, as far as both go. */
    public static int differingVectors(int[] some, int[] others, int streams) {
        int differing = 0;
        for (int at = 0; at < Math.min(some.length, others.length); at += streams) {
            differing += Arrays.equals(some, at, at + streams, others, at, at + streams) ? 0 : 1;
        }
        return differing;
    }

    private static double[] part(double[] all, int index, int parts) {
        int length = all.length / parts;
        return Arrays.copyOfRange(all, index * length, (index + 1) * length);
    }
}

package org.pnmimo.bench;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Backend;

/**
 * How fast a receiver is once the JIT has done its work.
 *
 * @param nsPerVector wall-clock time over the vectors of all threads
 * @param ratio its time over that of the first receiver in the same round
 * @param settled false if it still allocated after its warm-up, as vector code does before it is compiled
 */
public record Timing(
        Backend backend,
        Spread nsPerVector,
        Spread ratio,
        @Nullable Latency latency,
        double ver,
        boolean settled) {
    private static final int ROUNDS = 9;
    private static final int FEWEST_ROUNDS = 3;

    /**
     * Times whole passes of each receiver, for about the given time. They take turns, so that all meet a drifting machine at
     * the same speeds.
     *
     * @param receivers for each, the loads that run at once on threads of their own
     */
    public static List<Timing> measure(List<List<Load>> receivers, Duration time, boolean withLatency) {
        try (ExecutorService pool = Executors.newCachedThreadPool()) {
            List<Stopwatch> watches =
                    receivers.stream().map(loads -> new Stopwatch(loads, pool)).toList();
            double longestTurn = 0;
            for (Stopwatch watch : watches) {
                longestTurn = Math.max(longestTurn, watch.settle(time.toNanos() / ROUNDS));
            }
            int rounds = Math.clamp(Math.round(time.toNanos() / longestTurn), FEWEST_ROUNDS, ROUNDS);
            double[][] ns = new double[watches.size()][rounds];
            for (int round = 0; round < rounds; round++) {
                for (int i = 0; i < ns.length; i++) {
                    ns[i][round] = watches.get(i).nsPerVector();
                }
            }
            return IntStream.range(0, ns.length)
                    .mapToObj(i -> new Timing(
                            receivers.get(i).getFirst().backend(),
                            Spread.of(ns[i]),
                            Spread.ofRatios(ns[i], ns[0]),
                            withLatency ? watches.get(i).latency(time.toNanos()) : null,
                            watches.get(i).ver(),
                            watches.get(i).allocatesNothing()))
                    .toList();
        }
    }
}

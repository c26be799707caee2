package org.pnmimo.compare;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.bench.Spread;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.Trials;

/** Times what simulate does around the detector. */
final class Campaigns {
    static final String ONE_CORE_NS = "one-core-ns";
    static final String TWO_CORES_NS = "two-cores-ns";
    static final String DRAWING_NS = "drawing-ns";

    private static final int TRIALS = 1_000_000;
    private static final int BLOCK = 256;

    private Campaigns() {}

    /** The two take turns, so that a drift of the machine reaches both. */
    static List<Reading> timeOnOneAndTwoCores(Cell cell, Effort effort) {
        Campaign campaign = Campaign.of(Scenario.of(cell.workload().link()))
                .snrsDb(cell.workload().snrDb())
                .detectors(cell.detector())
                .trials(TRIALS)
                .build();
        campaign.start().execute(1);
        campaign.start().execute(1);
        double[][] ns = new double[2][effort.iterations()];
        for (int round = 0; round < effort.iterations(); round++) {
            for (int threads = 1; threads <= 2; threads++) {
                long start = System.nanoTime();
                campaign.start().execute(threads);
                ns[threads - 1][round] = (double) (System.nanoTime() - start) / TRIALS;
            }
        }
        return List.of(
                new Reading(cell, ONE_CORE_NS, Spread.of(ns[0]), TRIALS),
                new Reading(cell, TWO_CORES_NS, Spread.of(ns[1]), TRIALS));
    }

    static List<Reading> timeDrawing(Cell cell, Effort effort) {
        Trials trials = Trials.allocate(Scenario.of(cell.workload().link()), BLOCK);
        double[] ns = IntStream.range(0, 3 + effort.iterations())
                .mapToDouble(_ -> drawingNs(trials, cell.workload().snrDb(), effort))
                .toArray();
        double[] warm = Arrays.copyOfRange(ns, 3, ns.length);
        return List.of(new Reading(cell, DRAWING_NS, Spread.of(warm), cell.vectors()));
    }

    private static double drawingNs(Trials trials, double snrDb, Effort effort) {
        long start = System.nanoTime();
        long blocks = 0;
        do {
            trials.draw(1, blocks++).observe(snrDb);
        } while (System.nanoTime() - start < effort.iteration().toNanos() / 2);
        return (double) (System.nanoTime() - start) / blocks / BLOCK;
    }
}

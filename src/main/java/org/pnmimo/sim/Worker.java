package org.pnmimo.sim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Draws a share's blocks and counts the errors. It keeps its trials and detectors from one share to the next. */
final class Worker implements Function<Share, Share.Outcome> {
    /** Hears how many more trials' worth of a share's work is done. */
    interface Listener {
        void advanced(Share share, double trials);
    }

    private final Plan plan;
    private final Listener listener;
    private final BlockCounter counter;

    Worker(Plan plan, Listener listener) {
        this.plan = plan;
        this.listener = listener;
        counter = plan.scenario()
                .slots()
                .<BlockCounter>map(slots -> new SlotCounter(plan, slots))
                .orElseGet(() -> new VectorCounter(plan));
    }

    @Override
    public Share.Outcome apply(Share share) {
        List<Steps> steps = Stream.generate(Steps::new).limit(plan.points()).toList();
        BitSet open = (BitSet) share.openPoints.clone();
        for (long block = share.firstBlock; block < share.endBlock && !open.isEmpty(); block++) {
            double points = open.cardinality();
            count(block, open, steps, vectors -> listener.advanced(share, vectors / points));
        }
        return new Share.Outcome(share, steps.stream().map(Steps::toArray).toArray(Counts[][]::new));
    }

    private void count(long block, BitSet open, List<Steps> steps, IntConsumer onVectors) {
        long firstTrial = block * plan.blockTrials();
        int counted = (int) Math.min(plan.blockTrials(), plan.trials() - firstTrial);
        counter.draw(block, counted);
        int detectors = plan.detectors().size();
        int point = open.nextSetBit(0);
        while (point >= 0) {
            int snr = point / detectors;
            counter.observe(plan.snrsDb().get(snr), onVectors);
            for (; point >= 0 && point / detectors == snr; point = open.nextSetBit(point + 1)) {
                Steps soFar = steps.get(point);
                soFar.add(counter.count(point % detectors));
                open.set(point, soFar.errors < plan.minErrors());
            }
        }
    }

    /** Merges a point's blocks wherever the run cannot stop between them, which keeps an outcome small. */
    private final class Steps {
        private final List<Counts> steps = new ArrayList<>();
        private long errors;

        void add(Counts counts) {
            boolean mayStop = plan.minErrors() <= plan.trials();
            boolean merge = !steps.isEmpty() && !(mayStop && steps.getLast().vectorErrors() > 0);
            steps.add(merge ? steps.removeLast().plus(counts) : counts);
            errors += counts.vectorErrors();
        }

        Counts[] toArray() {
            return steps.toArray(Counts[]::new);
        }
    }
}

package org.pnmimo.sim;

import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Counts on blocks of vectors, or of frames of them. */
final class VectorCounter implements BlockCounter {
    private final Plan plan;
    private final Trials trials;
    private final List<Judge> judges;
    private long firstTrial;
    private int counted;
    private Judge.@Nullable Block observed;

    VectorCounter(Plan plan) {
        this.plan = plan;
        trials = Trials.allocate(plan.scenario(), plan.vectorsFor(plan.blockTrials()));
        judges = plan.detectors().stream().map(name -> Judges.named(name, plan)).toList();
    }

    @Override
    public void draw(long block, int counted) {
        this.counted = counted;
        firstTrial = block * plan.blockTrials();
        trials.drawFirst(plan.vectorsFor(counted), plan.seed(), block);
    }

    @Override
    public void observe(double snrDb, IntConsumer onTrials) {
        observed = new Judge.Block(trials, trials.observe(snrDb), snrDb, firstTrial, counted, onTrials);
    }

    @Override
    public Counts count(int detector) {
        return judges.get(detector).count(Objects.requireNonNull(observed));
    }
}

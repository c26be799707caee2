package org.pnmimo.detect;

import java.time.Duration;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.detect.run.BackendChoice;
import org.pnmimo.detect.run.Crew;
import org.pnmimo.detect.run.WarmUp;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.tile.BatchCursor;
import org.pnmimo.tile.TileShape;

/** Checks each batch, and hands it to a back end. */
final class BatchDetector implements Detector {
    private final DetectorSpec spec;
    private final BackendChoice choice;
    private final int threads;
    private Crew crew;

    BatchDetector(DetectorSpec spec, BackendChoice choice, int threads) {
        this.spec = spec;
        this.choice = choice;
        this.threads = threads;
        crew = new Crew(spec, choice.backend(), threads);
    }

    @Override
    public void detect(Observations observations, Decisions decisions) {
        TileShape.requireShape(spec.link(), "decisions", decisions.link());
        if (observations.hasPriors() && !spec.soft()) {
            throw new IllegalArgumentException("priors need a detector with soft output");
        }
        BatchCursor.check(spec.link(), observations);
        OutputBuffers out = BufferAccess.outputsOf(decisions);
        crew.requireAccess(BufferAccess.inputsOf(observations), out);
        decisions.begin(observations.count(), spec.soft());
        Entries priors = BufferAccess.inputsOf(observations).priors;
        // A vector that is detected again in doubles needs its priors after its LLRs have been written.
        if (spec.precision() == Precision.SINGLE
                && priors != null
                && out.llrs != null
                && priors.numbers().overlaps(out.llrs.numbers())) {
            throw new IllegalArgumentException("in single precision, the LLRs need another buffer than the priors");
        }
        choice.count(observations.count());
        crew().detect(observations, out);
    }

    @Override
    public Duration warmUp() {
        long start = System.nanoTime();
        choice.takeFastest();
        WarmUp.run(spec, crew());
        return Duration.ofNanos(System.nanoTime() - start);
    }

    @Override
    public Backend backend() {
        return crew.backend();
    }

    private Crew crew() {
        if (crew.backend() != choice.backend()) {
            crew = new Crew(spec, choice.backend(), threads);
        }
        return crew;
    }
}

package org.pnmimo.track.loop;

import java.util.Arrays;
import java.util.function.Function;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;

/**
 * Detects vectors under phases that are uncertain. A Q for each vector is several times a detector's work. So where the
 * phases add little, they count as noise; and a first detection takes the Q that is usual for a prediction.
 */
final class Detectors {
    /** Phases that add less than this part to the noise count as noise. */
    private static final double SLIGHT = 0.25;
    /** The usual Q serves for phases whose spread is up to this many times its own. */
    private static final double ROUGHLY = 3;

    private static final double SPAN = 2;

    final Backend backend;
    private final double marginRad2;
    private final PhaseSpace space;
    private final Turns turns;
    private final Batch asNoise;
    private final Batch usual;
    private final Batch exact;
    private final double usualSpreadRad2;
    private final double[] q;
    private double spreadRad2;

    /** The usual Q is the link's, plus so many steps of the walk, which has the other link's Q. */
    Detectors(PhaseSpace space, Link walk, double steps, Function<Link, Detector> detectors, Precision precision) {
        this.space = space;
        double[][] sum = space.link.phaseCovarianceRad2();
        double[][] step = walk.phaseCovarianceRad2();
        for (int i = 0; i < sum.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                sum[i][j] += steps * step[i][j];
            }
        }
        Link predicted = PhaseSpace.with(space.link, PhaseNoise.covariance(sum));
        Detector detector = detectors.apply(predicted);
        backend = detector.backend();
        usual = new Batch(space, detector, precision, false);
        exact = new Batch(space, detector, precision, true);
        asNoise = new Batch(space, detectors.apply(PhaseSpace.with(space.link, PhaseNoise.none())), precision, false);
        usualSpreadRad2 = new Jitter(space, predicted).spreadRad2;
        marginRad2 = space.marginRad() * space.marginRad();
        turns = new Turns(space);
        q = new double[space.size * space.size];
    }

    /** Sets how uncertain the phases of the next vectors are, from knowledge that has been inverted. */
    void assume(Quadratic inverted) {
        spreadRad2 = space.spreadRad2(inverted);
        space.phaseCovariance(inverted, q);
    }

    /**
     * Queues those of a group's vectors that are less sure than this.
     *
     * @param rough whether they will be detected again if they are in doubt
     */
    void add(Step step, Step.Group group, double sureness, double[] phases, boolean rough) {
        Vectors vectors = step.vectors;
        System.arraycopy(phases, 0, group.assumed, 0, phases.length);
        group.assumedSpreadRad2 = spreadRad2;
        turns.set(phases);
        for (int vector : group.members) {
            if (!vectors.hasData(vector) || vectors.sureness[vector] > sureness) {
                continue;
            }
            double noise = vectors.noiseAt(vector, step.level);
            double added = spreadRad2 * vectors.signal[vector];
            double share = share(vectors, vector, noise);
            if (vectors.signal[vector] == 0 && vectors.knownStreams[vector] == 0) {
                leaveBlank(vectors, vector);
            } else if (added <= SLIGHT * noise && (space.link.noiseCovariance().isEmpty() || added <= 0.01 * noise)) {
                asNoise.add(vectors, group, vector, turns, q, noise + added, share);
            } else if (rough && share == 1 && spreadRad2 <= ROUGHLY * usualSpreadRad2) {
                usual.add(vectors, group, vector, turns, q, noise, share);
            } else {
                exact.add(vectors, group, vector, turns, q, noise, share);
            }
        }
    }

    void flush() {
        asNoise.flush();
        usual.flush();
        exact.flush();
    }

    /**
     * Under noise or phases that span many points, a search would visit them all. So it is told of no more than span a few,
     * or than were stated, and its LLRs are scaled down instead.
     */
    private double share(Vectors vectors, int vector, double noise) {
        double most = Math.max(2 * vectors.noise[vector], SPAN * marginRad2 * vectors.signal[vector] / space.streams);
        double widestRad2 = ROUGHLY * Math.max(usualSpreadRad2, SPAN * marginRad2);
        return noise <= most && spreadRad2 <= widestRad2 ? 1 : Math.min(most / noise, widestRad2 / spreadRad2);
    }

    /** Under an H of 0 all decisions are alike, and a search would try them all. */
    private void leaveBlank(Vectors vectors, int vector) {
        int length = vectors.llrs.length / vectors.count;
        Arrays.fill(vectors.llrs, vector * length, (vector + 1) * length, 0);
        vectors.forget(vector);
    }
}

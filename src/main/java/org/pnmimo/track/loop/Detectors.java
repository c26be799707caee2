package org.pnmimo.track.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/**
 * Detects vectors under phases that are uncertain. A Q for each vector is several times a detector's work. So where the
 * phases add little, they count as noise. Else they take the nearest rung of a ladder of link-wide Qs, each the white
 * phase noise plus some steps of the walk. Only what is beyond the ladder, or still in doubt, gets its own Q.
 */
final class Detectors {
    /** Phases that add less than this part to white noise count as noise. */
    private static final double SLIGHT = 0.25;
    /** Coloured noise has quiet directions, which much less would fill. */
    private static final double SLIGHT_IF_COLOURED = 0.01;
    /** A step between two that are known exactly has half a step's variance, and they seldom are. */
    private static final double LOWEST_STEPS = 0.75;
    /** The factor between rungs. */
    private static final double RUNG = 2.5;
    /** The variance, in squared margins, that spans a few points. */
    private static final double SPAN = 2;

    final Backend backend;
    private final PhaseSpace space;
    private final Turns turns;
    private final Batch asNoise;
    private final Batch exact;
    private final Batch[] rungs;
    private final double[] rungsRad2;
    private final double slight;
    private final double marginRad2;
    private final double[] q;
    private boolean scores;
    private double spreadRad2;
    /** The nearest rung, or else {@link #exact}. */
    private Batch nearest;

    /** The ladder reaches to about so many steps of the walk, which has the other link's Q. */
    Detectors(PhaseSpace space, Link walk, double steps, Function<Link, Detector> detectors) {
        this.space = space;
        List<Link> links = new ArrayList<>(List.of(after(walk, LOWEST_STEPS)));
        for (double more = RUNG * LOWEST_STEPS; more < Math.sqrt(RUNG) * steps; more *= RUNG) {
            if (spreadOf(after(walk, more)) > Math.sqrt(RUNG) * spreadOf(links.getLast())) {
                links.add(after(walk, more));
            }
        }
        List<Detector> built = links.stream().map(detectors).toList();
        backend = built.getFirst().backend();
        rungs = built.stream()
                .map(detector -> new Batch(space, detector, false))
                .toArray(Batch[]::new);
        rungsRad2 = links.stream().mapToDouble(this::spreadOf).toArray();
        exact = new Batch(space, built.getFirst(), true);
        asNoise = new Batch(space, detectors.apply(PhaseSpace.with(space.link, PhaseNoise.none())), false);
        nearest = exact;
        slight = space.link.noiseCovariance().isEmpty() ? SLIGHT : SLIGHT_IF_COLOURED;
        marginRad2 = space.marginRad() * space.marginRad();
        turns = new Turns(space);
        q = new double[space.size * space.size];
    }

    /** Sets how uncertain the phases of the next vectors are, from knowledge that has been inverted, and returns the spread. */
    double assume(Quadratic inverted) {
        spreadRad2 = space.spreadRad2(inverted);
        space.phaseCovariance(inverted, q);
        nearest = exact;
        for (int rung = rungs.length - 1; rung >= 0; rung--) {
            double ratio = spreadRad2 / rungsRad2[rung];
            nearest = ratio * ratio <= RUNG && ratio * RUNG >= 1 ? rungs[rung] : nearest;
        }
        return spreadRad2;
    }

    /**
     * Queues those of a group's vectors that are less sure than this.
     *
     * @param rough whether a rung will do. They must then be detected again if they are in doubt
     */
    void add(Step step, Step.Group group, double sureness, double[] phases, boolean rough) {
        Vectors vectors = step.vectors;
        System.arraycopy(phases, 0, group.assumed, 0, phases.length);
        group.assumedSpreadRad2 = spreadRad2;
        group.isRough = false;
        turns.set(phases);
        for (int vector : group.members) {
            if (!vectors.hasData(vector) || vectors.sureness[vector] > sureness) {
                continue;
            }
            double noise = vectors.noiseAt(vector, step.level);
            double added = spreadRad2 * vectors.signal[vector];
            double share = share(vectors, vector, noise);
            if (vectors.signal[vector] <= vectors.channelNoise[vector]) {
                leaveBlank(vectors, vector);
            } else if (added <= slight * noise) {
                asNoise.add(vectors, group, vector, turns, q, noise + added, share);
            } else {
                Batch batch = rough && share == 1 ? nearest : exact;
                batch.add(vectors, group, vector, turns, q, noise, share);
                group.isRough |= batch != exact;
            }
        }
    }

    boolean scores() {
        return scores;
    }

    void score(boolean wanted) {
        if (wanted == scores) {
            return;
        }
        scores = wanted;
        asNoise.score(wanted);
        exact.score(wanted);
        for (Batch rung : rungs) {
            rung.score(wanted);
        }
    }

    void flush() {
        asNoise.flush();
        exact.flush();
        for (Batch rung : rungs) {
            rung.flush();
        }
    }

    /**
     * Under noise or phases that span many points, a search would visit them all. So it is told of no more than span a few,
     * or than were stated, and its LLRs are scaled down instead.
     */
    private double share(Vectors vectors, int vector, double noise) {
        double most = Math.max(2 * vectors.noise[vector], SPAN * marginRad2 * vectors.signal[vector] / space.streams);
        double widestRad2 = RUNG * Math.max(rungsRad2[rungs.length - 1], SPAN * marginRad2);
        return noise <= most && spreadRad2 <= widestRad2 ? 1 : Math.min(most / noise, widestRad2 / spreadRad2);
    }

    /** Under an H that is 0 or unknown, all decisions are alike, and a search would try them all. */
    private void leaveBlank(Vectors vectors, int vector) {
        int length = vectors.llrs.length / vectors.count;
        Arrays.fill(vectors.llrs, vector * length, (vector + 1) * length, 0);
        vectors.forget(vector);
    }

    /** The link whose Q has so many steps of the walk added. */
    private Link after(Link walk, double steps) {
        double[][] sum = space.link.phaseCovarianceRad2();
        double[][] step = walk.phaseCovarianceRad2();
        for (int i = 0; i < sum.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                sum[i][j] += steps * step[i][j];
            }
        }
        return PhaseSpace.with(space.link, PhaseNoise.covariance(sum));
    }

    private double spreadOf(Link link) {
        return new Jitter(space, link).spreadRad2;
    }
}

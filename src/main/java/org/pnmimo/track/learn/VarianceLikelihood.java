package org.pnmimo.track.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pnmimo.track.learn.DecidedExcerpt.Reading;
import org.pnmimo.track.loop.Course;
import org.pnmimo.track.loop.Jitter;
import org.pnmimo.track.loop.Measurement;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Quadratic;
import org.pnmimo.track.loop.Walk;

/**
 * The likelihood of the variances of noise, white phases and walks, for given decisions: a filter runs from the end of the
 * excerpt back to its start.
 */
final class VarianceLikelihood {
    /** Where lock was lost or found, the phases may have done anything. */
    private static final double ANYWHERE_RAD2 = 0.1;

    /** −2 ln p is the sum of the two, and a constant. */
    record Cost(double logDeterminant, double chiSquare) {
        double total() {
            return logDeterminant + chiSquare;
        }
    }

    /** What a step's decisions tell of its phases, and whether those were found anew, or start a frame. */
    private record Term(Quadratic measured, Course course, boolean restarts, boolean isFirst) {}

    private final Hypothesis hypothesis;
    private final PhaseSpace space;
    private final List<Term> terms = new ArrayList<>();
    private long numbers;

    /** The excerpt has been decided under the hypothesis's noise, but perhaps with other oscillators. */
    VarianceLikelihood(Hypothesis hypothesis, DecidedExcerpt excerpt) {
        this.hypothesis = hypothesis;
        space = hypothesis.spaceToLearn();
        Measurement measurement = new Measurement(space);
        for (List<Reading> frame : excerpt.frames) {
            for (int n = 0; n < frame.size(); n++) {
                Reading step = frame.get(n);
                Quadratic measured = space.newQuadratic();
                double[] phases = space.nearest(excerpt.space, step.phases);
                measurement.around(phases);
                for (int vector : step.counted()) {
                    measurement.add(step.vectors, vector, step.vectors.noiseAt(vector, 1), measured);
                    numbers += step.vectors.numbers[vector];
                }
                Course course = step.course.in(space, excerpt.space);
                measurement.refer(measured, phases, course);
                terms.add(new Term(
                        measured, course, step.restarts || (n > 0 && frame.get(n - 1).lost && !step.lost), n == 0));
            }
        }
    }

    Cost at(double[] variances) {
        Hypothesis tried = hypothesis.with(variances);
        double noise = tried.noise() / hypothesis.noise();
        Jitter white = new Jitter(space, tried.link());
        Walk walk = tried.walkIn(space);
        double[] anywhere = space.newState();
        Arrays.setAll(anywhere, k -> walk.moves(k) ? ANYWHERE_RAD2 : 0);
        double[] first = space.newState();
        Arrays.setAll(first, walk::firstRad2);
        boolean walks = Arrays.stream(anywhere).sum() > 0;
        Quadratic own = space.newQuadratic().counting();
        Quadratic later = space.newQuadratic().counting();
        double chiSquare = 0;
        for (int n = terms.size() - 1; n >= 0; n--) {
            Term term = terms.get(n);
            own.clear();
            own.add(term.measured, 1 / noise);
            white.blur(own);
            later.add(own, 1);
            if (term.restarts || term.isFirst) {
                later.blurEach(term.restarts ? anywhere : first);
                chiSquare += later.costAtZero();
                later.clear();
            } else if (walks) {
                walk.backwards(later, terms.get(n - 1).course, term.course, 1);
            }
        }
        return new Cost(numbers * StrictMath.log(noise) + own.logFlattening() + later.logFlattening(), chiSquare);
    }
}

package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.fit.ChiSquare;

/** How well a belief about the phases at the frontier fits the next pilots, when it is filtered through them alone. */
final class PilotTrial {
    /** Noise of more than this part of the signal's energy is taken for no signal, unless it was stated. */
    private static final double NO_SIGNAL = 0.5;

    /** The belief. */
    final Course course;

    final Quadratic prior;
    /** −2 ln p under noise of unknown level, so that a bad pilot costs little. */
    double cost;
    /** The χ² for each number: of the first pilots, and the median of those steps that have a signal, if most do. */
    double first;

    double median;
    /** Of the first pilots. */
    double snr;

    int firstNumbers;
    /** The steps that have a signal, and their numbers. */
    int heard;

    int numbers;
    boolean allFit;

    private final Walk walk;
    private final Window window;
    private final PilotFit fit;
    private final Quadratic knowledge;
    private final Course here;
    private final Course there;
    private final double[] away;
    private final double[] ratios;

    PilotTrial(PhaseSpace space, Walk walk, Window window, PilotFit fit, int maxSteps) {
        this.walk = walk;
        this.window = window;
        this.fit = fit;
        course = new Course(space);
        prior = space.newQuadratic();
        knowledge = space.newQuadratic();
        here = new Course(space);
        there = new Course(space);
        away = space.newState();
        ratios = new double[maxSteps];
    }

    void run(long[] steps, int count, double level) {
        knowledge.set(prior);
        here.set(course);
        Arrays.fill(away, 0);
        cost = 0;
        heard = 0;
        numbers = 0;
        allFit = true;
        for (int i = 0; i < count; i++) {
            int gap = (int) (steps[i] - (i == 0 ? window.frontier : steps[i - 1]));
            walk.extrapolate(here, away, gap, there);
            walk.forwards(knowledge, here, there, gap);
            here.set(there);
            allFit &= fit.fit(window.at(steps[i]).vectors, knowledge, here, level);
            double excess = Math.max(1, fit.misfit / ChiSquare.limit(fit.numbers));
            knowledge.add(fit.ofWalk, 1 / (excess * excess));
            for (int k = 0; k < away.length; k++) {
                away[k] = excess > 1 ? 0 : fit.away[k];
            }
            double ratio = Math.max(fit.misfit, 0) / fit.numbers;
            cost += (fit.numbers + 1) * StrictMath.log1p(ratio);
            if (ratio * level < NO_SIGNAL * fit.snr || excess == 1) {
                ratios[heard++] = ratio;
                numbers += fit.numbers;
            }
            if (i == 0) {
                first = ratio;
                firstNumbers = fit.numbers;
                snr = fit.snr;
            }
        }
        Arrays.sort(ratios, 0, heard);
        median = 2 * heard > count ? ratios[heard / 2] : Double.POSITIVE_INFINITY;
    }
}

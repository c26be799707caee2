package org.pnmimo.track.learn;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.track.learn.DecidedExcerpt.Reading;
import org.pnmimo.track.loop.Jitter;
import org.pnmimo.track.loop.Measurement;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Quadratic;

/** The mean of zzᴴ over an excerpt. The fit of the phases hides some of the noise, which is put back. */
final class NoiseColour {
    /** Noise counts as coloured if that explains this much of −2 ln p for each vector, beyond what chance would. */
    private static final double COLOURED = 0.2;

    private static final double RIDGE = 1e-4;

    /** An S of trace nr. */
    final double[] shape;

    final double meanVariance;
    /** What the shape explains of −2 ln p for each vector, or 0 if the noise is as good as white. */
    final double gain;

    private final PhaseSpace space;

    NoiseColour(Hypothesis hypothesis, DecidedExcerpt excerpt) {
        space = excerpt.space;
        int antennas = space.antennas;
        shape = new double[2 * antennas * antennas];
        int[] heard = new int[antennas];
        Jitter white = new Jitter(space, space.link);
        Jitter walk = new Jitter(space, PhaseSpace.with(space.link, hypothesis.walk()));
        Measurement measurement = new Measurement(space);
        Quadratic posterior = space.newQuadratic();
        for (Reading step : excerpt.readings()) {
            measurement.around(step.phases);
            posterior.clear();
            for (int k = 0; k < space.states; k++) {
                posterior.addNormal(k, 0, 1e-12 + white.varianceRad2(k) + walk.varianceRad2(k));
            }
            for (int vector : step.counted()) {
                measurement.add(step.vectors, vector, step.vectors.noiseAt(vector, 1), posterior);
            }
            posterior.invert(space.newState());
            for (int vector : step.counted()) {
                measurement.linearisePlainly(step.vectors, vector);
                addMoments(measurement, posterior);
                Arrays.setAll(heard, r -> heard[r] + (step.vectors.isDead(vector, r) ? 0 : 1));
            }
        }
        Arrays.setAll(
                shape, i -> shape[i] / Math.sqrt(Math.max(1.0 * heard[i / 2 / antennas] * heard[i / 2 % antennas], 1)));
        meanVariance = IntStream.range(0, antennas)
                        .filter(r -> heard[r] > 0)
                        .mapToDouble(r -> shape[diagonal(r)])
                        .average()
                        .orElse(0)
                + RIDGE * RIDGE * hypothesis.noise();
        Arrays.setAll(shape, i -> shape[i] / meanVariance);
        for (int r = 0; r < antennas; r++) {
            // A dead antenna's noise is unknown, and does not matter.
            shape[diagonal(r)] = heard[r] > 0 ? shape[diagonal(r)] + RIDGE : 1;
        }
        double[] root = NoiseCovariance.of(shape).normalisedRoot();
        double explained = IntStream.range(0, antennas)
                .mapToDouble(r -> -4 * StrictMath.log(root[diagonal(r)]))
                .sum();
        int count = excerpt.countedVectors();
        gain = explained > COLOURED + antennas * antennas * StrictMath.log(count) / count ? explained : 0;
    }

    private int diagonal(int antenna) {
        return 2 * antenna * (space.antennas + 1);
    }

    private void addMoments(Measurement rows, Quadratic posterior) {
        int states = space.states;
        double[] re = new double[states + 1];
        double[] im = new double[states + 1];
        for (int a = 0, at = 0; a < 2 * space.antennas; a += 2) {
            for (int i = 0; i < states; i++) {
                re[i] = 0;
                im[i] = 0;
                for (int j = 0; j < states; j++) {
                    re[i] += posterior.covariance(i, j) * rows.at(a, j);
                    im[i] += posterior.covariance(i, j) * rows.at(a + 1, j);
                }
            }
            re[states] = rows.at(a, states);
            im[states] = rows.at(a + 1, states);
            for (int b = 0; b < 2 * space.antennas; b += 2, at += 2) {
                for (int i = 0; i <= states; i++) {
                    shape[at] += re[i] * rows.at(b, i) + im[i] * rows.at(b + 1, i);
                    shape[at + 1] += im[i] * rows.at(b, i) - re[i] * rows.at(b + 1, i);
                }
            }
        }
    }
}

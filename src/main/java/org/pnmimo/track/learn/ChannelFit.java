package org.pnmimo.track.learn;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.pnmimo.track.learn.DecidedExcerpt.Reading;
import org.pnmimo.track.loop.ChannelFilter;
import org.pnmimo.track.loop.Measurement;
import org.pnmimo.track.loop.Vectors;

/**
 * How wrong H is, and how fast it drifts: the two variances under which its filter best predicts each step from those
 * before. Both are in units of the noise's variance, and 0 unless they clearly help, since following H takes time.
 */
record ChannelFit(double error, double drift) {
    static final ChannelFit NONE = new ChannelFit(0, 0);

    private static final double FIRST_ERROR = 0.1;
    private static final double FIRST_DRIFT = 1e-4;
    /** The likelihood is flat, so a rough grid is enough. */
    private static final double RUNG = 3;

    private static final int MAX_RUNGS = 16;
    /** What a variance must explain of −2 ln p: more than chance could, and for each number a hundredth of a decibel. */
    private static final double BEYOND_CHANCE = 12;

    private static final double WORTHWHILE = 0.0023;

    ChannelFilter.Model model(boolean isGiven, double noise) {
        return new ChannelFilter.Model(isGiven, error * noise, drift * noise);
    }

    /** The best near this one, for an excerpt whose noise has this mean variance. */
    ChannelFit refit(DecidedExcerpt excerpt, boolean isGiven, double noise) {
        double price = BEYOND_CHANCE + WORTHWHILE * 2 * excerpt.space.antennas * excerpt.countedVectors();
        double newDrift = climb(
                tried -> cost(excerpt, new ChannelFit(error, tried).model(isGiven, noise)), drift, FIRST_DRIFT, price);
        double newError = !isGiven
                ? 0
                : climb(
                        tried -> cost(excerpt, new ChannelFit(tried, newDrift).model(true, noise)),
                        error,
                        FIRST_ERROR,
                        price);
        return new ChannelFit(newError, newDrift);
    }

    private static double climb(DoubleUnaryOperator cost, double from, double ifZero, double price) {
        double start = from > 0 ? from : ifZero;
        double best = start;
        double least = cost.applyAsDouble(best);
        for (double factor : new double[] {RUNG, 1 / RUNG}) {
            for (int rung = 0; rung < MAX_RUNGS && (factor > 1 || best <= start); rung++) {
                double next = cost.applyAsDouble(best * factor);
                if (!(next < least - 1)) {
                    break;
                }
                least = next;
                best *= factor;
            }
        }
        // One that is in use costs half as much, so that it does not come and go.
        return least + (from > 0 ? price / 2 : price) < cost.applyAsDouble(0) ? best : 0;
    }

    /** −2 ln p, under the level of the noise that suits it best. */
    private static double cost(DecidedExcerpt excerpt, ChannelFilter.Model model) {
        ChannelFilter filter = new ChannelFilter(excerpt.space, model);
        Measurement measurement = new Measurement(excerpt.space);
        Vectors vectors = new Vectors(excerpt.space, excerpt.space.width, true);
        double[] sums = filter.newSums();
        double chiSquare = Double.MIN_NORMAL;
        double logDeterminant = 0;
        long numbers = 0;
        for (List<Reading> frame : excerpt.frames) {
            filter.start(sums);
            for (Reading step : frame) {
                vectors.copy(step.vectors);
                vectors.forgetChannels();
                if (model.isFollowed()) {
                    filter.correct(vectors, sums);
                    filter.pass(vectors, step.phases, 1, sums);
                }
                measurement.around(step.phases);
                for (int vector = 0; vector < vectors.count; vector++) {
                    if (vectors.isValid(vector)) {
                        chiSquare += measurement.misfit(vectors, vector, vectors.noiseAt(vector, 1));
                        logDeterminant += vectors.numbers[vector]
                                * StrictMath.log1p(vectors.channelNoise[vector] / vectors.noise[vector]);
                        numbers += vectors.numbers[vector];
                    }
                }
            }
        }
        return numbers * StrictMath.log(chiSquare / numbers) + logDeterminant;
    }
}

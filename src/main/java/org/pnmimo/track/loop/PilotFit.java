package org.pnmimo.track.loop;

import org.pnmimo.fit.ChiSquare;

/** Fits the phases to one step's pilots by Gauss–Newton, since they may lie far from where they were expected. */
final class PilotFit {
    private static final int MAX_ITERATIONS = 12;
    private static final int MAX_VECTORS = 32;
    private static final double SETTLED_RAD = Math.toRadians(2);
    private static final double LOOSEST_RAD2 = 0.02;
    private static final double LONGEST_MOVE_RAD = 0.7;

    /** What the pilots tell of the step's phases, and of the walk under them. */
    final Quadratic ofPhases;

    final Quadratic ofWalk;
    /** The fitted walk, less the course. */
    final double[] away;

    double misfit;
    int numbers;
    /** The pilots' energy, as expected or as received if that is less, over that of their stated noise. */
    double snr;

    private final PhaseSpace space;
    private final Jitter white;
    private final Measurement measurement;
    private final Quadratic work;
    private final double[] point;

    PilotFit(PhaseSpace space, Jitter white, Measurement measurement) {
        this.space = space;
        this.white = white;
        this.measurement = measurement;
        ofPhases = space.newQuadratic();
        ofWalk = space.newQuadratic();
        work = space.newQuadratic();
        away = space.newState();
        point = space.newState();
    }

    /** Tells whether the pilots agree with what else is known of the walk at their step. They must not be detected yet. */
    boolean fit(Vectors vectors, Quadratic prior, Course course, double level) {
        work.set(prior);
        double before = work.minimise(away);
        for (int k = 0; k < point.length; k++) {
            point[k] = course.at[k] + away[k];
        }
        double spreadRad2 = SETTLED_RAD * SETTLED_RAD;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            measure(vectors, course, level, white.spreadRad2 + spreadRad2);
            work.setSum(prior, ofWalk);
            misfit = work.invert(away) - before;
            // Where the pilots leave the phases loose, their linear model is that much less exact.
            double loose = Math.min(space.spreadRad2(work), LOOSEST_RAD2);
            boolean exactEnough = loose <= 1.5 * spreadRad2;
            spreadRad2 = Math.max(loose, SETTLED_RAD * SETTLED_RAD);
            double move = 0;
            for (int k = 0; k < point.length; k++) {
                move = Math.max(move, Math.abs(course.at[k] + away[k] - point[k]));
            }
            if (move * move < spreadRad2 && exactEnough) {
                break;
            }
            for (int k = 0; k < point.length; k++) {
                point[k] += Math.min(1, LONGEST_MOVE_RAD / move) * (course.at[k] + away[k] - point[k]);
            }
        }
        return misfit <= ChiSquare.limit(numbers);
    }

    /** The stride that takes about so many of a step's pilots. An odd one does not fall in step with streams that take turns. */
    static int stride(Vectors vectors, int wanted) {
        int pilots = 0;
        for (int vector = 0; vector < vectors.count; vector++) {
            pilots += vectors.hasPilot(vector) ? 1 : 0;
        }
        return Math.ceilDiv(pilots, wanted) | 1;
    }

    private void measure(Vectors vectors, Course course, double level, double spreadRad2) {
        int every = stride(vectors, MAX_VECTORS);
        ofPhases.clear();
        numbers = 0;
        snr = 0;
        measurement.around(point);
        for (int vector = 0, seen = 0; vector < vectors.count; vector++) {
            if (vectors.hasPilot(vector) && seen++ % every == 0) {
                measurement.add(vectors, vector, Measurement.noise(vectors, vector, level, spreadRad2), ofPhases);
                numbers += vectors.numbers[vector];
                snr += vectors.numbers[vector]
                        * Math.min(vectors.signal[vector], vectors.receivedEnergy(vector))
                        / vectors.noise[vector];
            }
        }
        numbers = Math.max(numbers, 1);
        snr /= numbers;
        measurement.refer(ofPhases, point, course);
        ofWalk.set(ofPhases);
        white.blur(ofWalk);
    }
}

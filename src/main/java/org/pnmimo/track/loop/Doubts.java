package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.fit.Trust;
import org.pnmimo.model.Constellation;

/** What may be wrong with a vector's points: independent moves of x, each as long as its standard deviation. */
final class Doubts {
    /** A rival that is further behind than this hardly moves a belief. */
    static final double REACH_NATS = 6;
    /** The nearest rival stands for others beyond it, so its doubt is widened. */
    private static final double WIDENING = 5;
    /** A doubt of this many symbols' size leaves nothing of its direction. */
    private static final double ANYTHING = 100;

    private static final double TIE = 1 + 1e-5;

    /** One for the nearest rival, and one for each axis. */
    final double[][] moves;

    int count;
    private final PhaseSpace space;
    private final int widest;

    Doubts(PhaseSpace space) {
        this.space = space;
        widest = space.link.constellation().bitsPerSymbol();
        moves = new double[2 * space.streams + 1][2 * space.streams];
    }

    void ofEverything() {
        count = 0;
        for (int axis = 0; axis < 2 * space.streams; axis++) {
            next()[axis] = ANYTHING * Math.sqrt(space.symbolEnergy);
        }
    }

    /**
     * Streams that are not decided are noise of a symbol's energy. A decision in doubt moves towards its nearest rival.
     *
     * @param phasors the streams' phasors, by which {@code x} and the moves are turned
     */
    void of(Vectors vectors, int vector, double[] phasors, double[] x) {
        count = 0;
        double sureness = vectors.sureness[vector];
        if (sureness == Vectors.UNDECIDED) {
            for (int i = 0; i < 2 * space.streams; i++) {
                if (!vectors.known[vector * space.streams + i / 2]) {
                    next()[i] = Math.sqrt(space.symbolEnergy / 2);
                }
            }
        } else if (sureness < REACH_NATS) {
            double[] move = next();
            for (int k = 0; k < space.streams; k++) {
                if (!vectors.known[vector * space.streams + k]) {
                    ofStream(vectors, vector, k, phasors, move);
                }
            }
            double chance = chance(sureness);
            double deviation = Math.sqrt(WIDENING * chance * (1 - chance));
            for (int i = 0; i < move.length; i++) {
                x[i] += chance * move[i];
                move[i] *= deviation;
            }
        }
    }

    /**
     * The nearest rival differs in the bits whose max-log LLRs are the least. Each other bit in doubt blurs its own axis, or
     * else the large residuals of a detector that decides stream by stream would pass for noise. That costs much of what a
     * poor channel tells of the phases, which only steps between pilots can afford.
     */
    private void ofStream(Vectors vectors, int vector, int k, double[] phasors, double[] toRival) {
        Constellation points = space.link.constellation(k);
        int at = vector * space.streams + k;
        int symbol = vectors.symbols[at];
        int rival = symbol;
        double varianceRe = 0;
        double varianceIm = 0;
        for (int bit = 0; bit < points.bitsPerSymbol(); bit++) {
            double nats = Math.abs(vectors.llrs[at * widest + bit]);
            int flip = 1 << (points.bitsPerSymbol() - 1 - bit);
            if (nats <= TIE * vectors.sureness[vector]) {
                rival ^= flip;
            } else if (nats < REACH_NATS && vectors.hasPilotsAhead) {
                double re = points.real(symbol ^ flip) - points.real(symbol);
                double im = points.imaginary(symbol ^ flip) - points.imaginary(symbol);
                double variance = chance(nats) * (1 - chance(nats));
                varianceRe += variance * re * re;
                varianceIm += variance * im * im;
            }
        }
        turn(
                points.real(rival) - points.real(symbol),
                points.imaginary(rival) - points.imaginary(symbol),
                k,
                phasors,
                toRival);
        if (varianceRe > 0) {
            turn(Math.sqrt(varianceRe), 0, k, phasors, next());
        }
        if (varianceIm > 0) {
            turn(0, Math.sqrt(varianceIm), k, phasors, next());
        }
    }

    private double[] next() {
        Arrays.fill(moves[count], 0);
        return moves[count++];
    }

    private static double chance(double nats) {
        return (1 - Trust.of(nats)) / 2;
    }

    private static void turn(double re, double im, int k, double[] phasors, double[] move) {
        move[2 * k] = re * phasors[2 * k] - im * phasors[2 * k + 1];
        move[2 * k + 1] = re * phasors[2 * k + 1] + im * phasors[2 * k];
    }
}

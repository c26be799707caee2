package org.pnmimo.detect.algorithm;

import java.util.stream.IntStream;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.model.Link;

/**
 * How far a link's phases turn the outermost symbols, within the odds that an LLR can express.
 *
 * @param isNone whether they do not turn them at all
 * @param leavesWindow whether that is beyond the fan's window
 * @param hasHeavyTails whether their second order reaches a neighbour, or an overloaded link cannot tell it from one
 * @param surest the largest LLR that those tails allow
 */
record PhaseStrength(boolean isNone, boolean leavesWindow, boolean hasHeavyTails, double surest) {
    /** Where the second order does reach a neighbour, the odds in nats that a sure bit is still right. */
    private static final double ODDS_BEYOND_FIRST_ORDER = 7;

    /** Where each vector has its own Q, the link's says nothing, and the phases are taken to be strong. */
    static PhaseStrength of(Link link, int window, boolean varies) {
        double[][] q = link.phaseCovarianceRad2();
        double variance = largest(q, 0, link.streams()) + largest(q, link.streams(), q.length);
        double edge = (Math.sqrt(link.constellation().size()) - 1) / 2;
        double squaredTurn = 2 * Demapper.APPROXIMATE_REACH * variance;
        boolean overloaded = link.receiveAntennas() < link.streams() && (varies || variance > 0);
        return new PhaseStrength(
                !varies && variance == 0,
                varies || squaredTurn * edge * edge > window * window / 4.0,
                overloaded || squaredTurn * edge > 1,
                Math.min(ODDS_BEYOND_FIRST_ORDER + 1 / (2 * variance * edge), Demapper.APPROXIMATE_REACH));
    }

    private static double largest(double[][] q, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(i -> Math.max(q[i][i], 0))
                .max()
                .orElse(0);
    }
}

package org.pnmimo.check;

import java.util.Optional;
import java.util.stream.IntStream;
import org.pnmimo.model.Link;

/** Where the fixed paths of {@code fan} miss too much, and another detector should be used. */
public final class FanAdvice {
    /** The most that a deviation of the phases may move an outermost level, in spacings of the grid. */
    private static final double FARTHEST_SPACINGS = 0.5;

    private FanAdvice() {}

    /** A warning for a detector of this name on this link, if one is due. */
    public static Optional<String> warning(String detector, Link link) {
        if (!detector.equals("fan")) {
            return Optional.empty();
        }
        String advice = link.hasMixedQams() ? "" : "; use near-ml instead";
        if (link.receiveAntennas() < link.streams()) {
            return Optional.of("fan is far from the best with more streams than antennas" + advice);
        }
        double[][] q = link.phaseCovarianceRad2();
        double deviationRad = Math.sqrt(largest(q, 0, link.streams()) + largest(q, link.streams(), q.length));
        return deviationRad * (Math.sqrt(link.constellation().size()) - 1) / 2 > FARTHEST_SPACINGS
                ? Optional.of("phase noise this strong turns the outer symbols past fan's paths" + advice)
                : Optional.empty();
    }

    private static double largest(double[][] q, int from, int to) {
        return IntStream.range(from, to).mapToDouble(i -> q[i][i]).max().orElse(0);
    }
}

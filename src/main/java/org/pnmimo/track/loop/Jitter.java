package org.pnmimo.track.loop;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.model.Link;

/** A normal move of the oscillators: their white phase noise, or a step of their walk. */
public final class Jitter {
    /** Each state's variance. */
    final double[] variancesRad2;
    /** The mean variance of a path's phase. */
    final double spreadRad2;
    /** The columns of a root of the covariance; none if the oscillators are independent. */
    private final double[][] directions;

    /** The move that has the link's Q. */
    public Jitter(PhaseSpace space, Link link) {
        double[][] q = link.phaseCovarianceRad2();
        int[] phases = space.phaseOf;
        variancesRad2 = space.newState();
        Arrays.setAll(variancesRad2, k -> k < phases.length ? q[phases[k]][phases[k]] : 0);
        spreadRad2 = IntStream.range(0, space.size)
                .mapToDouble(i -> q[i][i] / (i < space.streams ? space.streams : space.antennas))
                .sum();
        boolean independent =
                Arrays.stream(phases).allMatch(i -> Arrays.stream(phases).allMatch(j -> i == j || q[i][j] == 0));
        double[][] root = link.phaseRootRad();
        directions = new double[independent ? 0 : root[0].length][space.states];
        for (int column = 0; column < directions.length; column++) {
            for (int k = 0; k < phases.length; k++) {
                directions[column][k] = root[phases[k]][column];
            }
        }
    }

    /** Lets the states make this move. */
    public void blur(Quadratic knowledge) {
        if (spreadRad2 > 0 && isIndependent()) {
            knowledge.blurEach(variancesRad2);
        }
        blurTogether(knowledge, 1);
    }

    public double varianceRad2(int state) {
        return variancesRad2[state];
    }

    boolean isIndependent() {
        return directions.length == 0;
    }

    /** Makes so many moves, unless the oscillators are independent. */
    void blurTogether(Quadratic knowledge, int moves) {
        for (double[] direction : directions) {
            knowledge.blur(direction, moves);
        }
    }
}

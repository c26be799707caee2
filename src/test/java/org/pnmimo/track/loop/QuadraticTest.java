package org.pnmimo.track.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The sizes take in those with unrolled kernels, and others. */
@ParameterizedClass
@ValueSource(ints = {1, 2, 4, 5, 8, 11})
class QuadraticTest {
    private final Random random = new Random(1);
    private final int states;
    private final double[][] rows;
    private final Quadratic cost;
    private final Quadratic work;

    QuadraticTest(int states) {
        this.states = states;
        rows = new double[2 * states + 2][];
        Quadratic.Workspace workspace = new Quadratic.Workspace(states);
        cost = new Quadratic(workspace);
        work = new Quadratic(workspace);
    }

    @BeforeEach
    void measure() {
        Arrays.setAll(rows, _ -> random.doubles(states + 1, -1, 1).toArray());
        cost.addSquares(rows[0], 1, 3);
        for (int[] part : new int[][] {{1, states}, {states + 1, states + 1}}) {
            double[] columns = new double[part[1] * (states + 1)];
            Arrays.setAll(columns, i -> rows[part[0] + i % part[1]][i / part[1]]);
            cost.addSquares(columns, part[1], 3);
        }
        work.set(cost);
    }

    @Test
    void aSubstitutionCostsWhatTheSquaresDoAtTheMovedState() {
        double[] s = draw();
        double[] scale = draw();
        double[] offset = draw();
        cost.substitute(scale, offset);
        double[] moved = new double[states];
        Arrays.setAll(moved, k -> scale[k] * s[k] + offset[k]);
        cost.shift(s);
        assertThat(cost.costAtZero()).isCloseTo(squares(moved), within(1e-10));
    }

    @Test
    void theMeanIsTheLeastAndTheCovarianceInvertsTheCurvature() {
        double[] mean = new double[states];
        double least = work.minimise(mean);
        assertThat(least).isCloseTo(squares(mean), within(1e-10));
        double[] swept = new double[states];
        assertThat(cost.invert(swept)).isCloseTo(least, within(1e-10));
        assertThat(swept).containsExactly(mean, within(1e-10));
        for (int k = 0; k < states; k++) {
            int column = k;
            double[] moved = new double[states];
            Arrays.setAll(moved, i -> mean[i] + cost.covariance(i, column));
            assertThat(squares(moved) - least).isCloseTo(cost.covariance(k, k), within(1e-10));
        }
    }

    @Test
    void aBlurAddsItsVariancesToTheCovarianceAndKeepsTheMean() {
        double[] variances = draw();
        double[] mean = new double[states];
        double[] blurredMean = new double[states];
        cost.blurEach(variances);
        cost.blur(IntStream.range(0, states).mapToDouble(k -> k == 0 ? 1 : 0).toArray(), 0.5);
        variances[0] += 0.5;
        assertThat(cost.invert(blurredMean)).isCloseTo(work.invert(mean), within(1e-10));
        assertThat(blurredMean).containsExactly(mean, within(1e-10));
        for (int i = 0; i < states; i++) {
            for (int j = 0; j < states; j++) {
                assertThat(cost.covariance(i, j) - work.covariance(i, j))
                        .isCloseTo(i == j ? variances[i] : 0, within(1e-10));
            }
        }
    }

    private double[] draw() {
        return random.doubles(states).toArray();
    }

    private double squares(double[] s) {
        return Arrays.stream(rows)
                .mapToDouble(row -> row[states]
                        + IntStream.range(0, states)
                                .mapToDouble(k -> row[k] * s[k])
                                .sum())
                .map(residual -> 3 * residual * residual)
                .sum();
    }
}

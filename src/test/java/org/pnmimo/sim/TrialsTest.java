package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.testing.Allocations;

class TrialsTest {
    private static final Link IDEAL = Link.of(3, 2, Constellation.psk(8), PhaseNoise.none());

    @ParameterizedTest
    @CsvSource({"1, 1, 3, 3, 25", "4, 4, 4, 0, 35", "4, 10, 0, 2, 30", "8, 8, 2, 2, 60", "2, 3, 40, 25, 0"})
    void meanSquaredRadiusIsThePapersClosedForm(int nt, int nr, double txDegrees, double rxDegrees, double snrDb) {
        Link link = Link.of(nt, nr, Constellation.qam(64), PhaseNoise.independentDegrees(txDegrees, rxDegrees));
        int count = 30_000;
        double[] b = residuals(Trials.allocate(Scenario.of(link), count).draw(1, 0), link, snrDb, 1);
        double varianceRad2 = Math.pow(Math.toRadians(txDegrees), 2) + Math.pow(Math.toRadians(rxDegrees), 2);
        Moments.of(
                        count,
                        i -> Arrays.stream(b, 2 * nr * i, 2 * nr * (i + 1))
                                .map(v -> v * v)
                                .sum())
                .assertMean(2 * nt * nr * (1 - Math.exp(-varianceRad2 / 2)) + nr * Math.pow(10, -snrDb / 10));
    }

    @Test
    void symbolsAreUniformAndMatchTheirPoints() {
        Trials trials = Trials.allocate(Scenario.of(IDEAL), 5000).draw(1, 0);
        int[] symbols = trials.symbols();
        for (int symbol = 0; symbol < 8; symbol++) {
            int wanted = symbol;
            Moments.of(symbols.length, i -> symbols[i] == wanted ? 1 : 0).assertMean(1.0 / 8);
        }
        for (int i = 0; i < symbols.length; i++) {
            assertThat(IDEAL.constellation().nearest(trials.sent()[2 * i], trials.sent()[2 * i + 1]))
                    .isEqualTo(symbols[i]);
        }
    }

    @Test
    void colouredNoiseHasItsCovariance() {
        NoiseCovariance s = NoiseCovariance.of(new double[] {0.3, 0, 0.05, 0.1, 0.05, -0.1, 0.1, 0});
        Link link = IDEAL.withNoiseCovariance(s);
        double[] z = residuals(Trials.allocate(Scenario.of(link), 30_000).draw(1, 0), link, s.snrDb(), 1);
        Moments.assertCorrelation(z, 2, 0, 0, 0.3, 0);
        Moments.assertCorrelation(z, 2, 0, 1, 0.05, 0.1);
        Moments.assertCorrelation(z, 2, 1, 1, 0.1, 0);
    }

    @Test
    void estimationErrorChangesOnlyTheReceiversChannel() {
        Trials known = Trials.allocate(Scenario.of(IDEAL), 5000).draw(1, 0);
        Trials estimated = Trials.allocate(Scenario.of(IDEAL).withEstimationErrorDb(-20), 5000)
                .draw(1, 0);
        known.observe(30);
        estimated.observe(30);
        assertThat(estimated.received()).isEqualTo(known.received());
        Moments.of(known.channels().length, i -> Math.pow(estimated.channels()[i] - known.channels()[i], 2))
                .assertMean(0.01 / 2);
    }

    @Test
    void runsOfVectorsShareTheirChannel() {
        Trials trials = Trials.allocate(Scenario.of(IDEAL), 42, 14).draw(1, 0);
        assertThat(trials.observe(300).vectorsPerChannel()).isEqualTo(14);
        assertThat(residuals(trials, IDEAL, 300, 14)).containsOnly(new double[] {0}, within(1e-13));
    }

    @Test
    void blockDependsOnItsSeedAndNumberAndNotOnEarlierDraws() {
        Trials trials = Trials.allocate(Scenario.of(Workload.DENSE.link()), 8);
        int first = fingerprint(trials.draw(1, 2));
        assertThat(fingerprint(trials.draw(2, 1))).isNotEqualTo(first);
        assertThat(fingerprint(trials.draw(1, 3))).isNotEqualTo(first);
        assertThat(fingerprint(trials.draw(1, 2))).isEqualTo(first);
    }

    /** If this fails, checkpoints of earlier releases no longer fit: raise {@link Campaign#revision}. */
    @ParameterizedTest
    @CsvSource({"GAUSSIAN, -861825879", "UNIFORM, -956333198", "WIENER, -718862319"})
    void bitsOfRevisionOneAreTheSameBeforeAndAfterTheJitCompilesThem(PhaseModel model, int expected) {
        Link link = Link.of(2, 3, Constellation.qam(64), PhaseNoise.independentDegrees(20, 2));
        Trials trials = Trials.allocate(Scenario.of(link).withPhaseModel(model).withEstimationErrorDb(-30), 100);
        for (int repeat = 0; repeat < 300; repeat++) {
            assertThat(fingerprint(trials.draw(7, 1L << 40))).isEqualTo(expected);
        }
    }

    @Test
    void drawingAllocatesNothingPerTrial() {
        Trials trials =
                Trials.allocate(Scenario.of(Workload.DENSE.link()), 10_000).draw(1, 0);
        assertThat(Allocations.least(3, 1, () -> trials.draw(1, 1).observe(30))).isLessThan(10_000);
    }

    private static int fingerprint(Trials trials) {
        trials.observe(30);
        return Arrays.deepHashCode(new Object[] {trials.channels(), trials.received(), trials.symbols()});
    }

    /** y − Hx. */
    private static double[] residuals(Trials trials, Link link, double snrDb, int vectorsPerChannel) {
        int count = trials.observe(snrDb).count();
        int nt = link.streams();
        int nr = link.receiveAntennas();
        double[] b = trials.received().clone();
        double[] h = trials.channels();
        double[] x = trials.sent();
        for (int row = 0; row < count * nr; row++) {
            int vector = row / nr;
            for (int k = 0; k < nt; k++) {
                int entry = 2 * ((vector / vectorsPerChannel * nr + row % nr) * nt + k);
                int symbol = 2 * (vector * nt + k);
                b[2 * row] -= h[entry] * x[symbol] - h[entry + 1] * x[symbol + 1];
                b[2 * row + 1] -= h[entry] * x[symbol + 1] + h[entry + 1] * x[symbol];
            }
        }
        return b;
    }

    @Test
    void aWalkStartsAnewInEachFrameAndItsVarianceGrowsByAStepsEachStep() {
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());
        Scenario scenario = Scenario.of(link)
                .withChannel(Channel.of(1, 1, new double[] {1, 0}))
                .withWalk(PhaseNoise.independentDegrees(3, 4), 4, 0);
        Trials trials = Trials.allocate(scenario, 40_000).draw(1, 0);
        trials.observe(200);
        double[] variances = new double[4];
        for (int i = 0; i < 40_000; i++) {
            double turn = Math.atan2(trials.received()[2 * i + 1], trials.received()[2 * i])
                    - Math.atan2(trials.sent()[2 * i + 1], trials.sent()[2 * i]);
            variances[i % 4] += Math.pow(Math.toDegrees(Math.IEEEremainder(turn, 2 * Math.PI)), 2) / 10_000;
        }
        for (int step = 0; step < 4; step++) {
            assertThat(variances[step] / (step + 1)).isBetween(23.5, 26.5);
        }
    }
}

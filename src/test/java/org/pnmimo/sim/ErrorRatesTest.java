package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/** Error rates against an independent implementation's table, and against theory. */
class ErrorRatesTest {
    /** The part of the table's trials to run. {@code ci/error-rates} runs them all. */
    private static final double PART = Double.parseDouble(System.getProperty("pnmimo.errorRatesPart", "0.1"));

    private static final String[] COLUMNS = {
        "lmmse", "naive-ml", "selection", "siw", "siw-4", "aml", "near-ml", "ml-bound"
    };
    private static final int FIRST_COUNT = 9;
    /** A correct simulator misses one of the table's 336 counts by this much for about one seed in 50. */
    private static final double SIGMAS = 4;

    @ParameterizedTest(name = "{0} {1} {2}x{3} {4}-QAM {5}+{6} degrees {7} dB")
    @CsvFileSource(resources = "/error-rates.csv", numLinesToSkip = 1)
    void everyDetectorMatchesTheTableAndNearMlIsWithinFivePercentOfTheBound(ArgumentsAccessor row) {
        PhaseNoise phaseNoise = PhaseNoise.independentDegrees(row.getDouble(5), row.getDouble(6));
        Link link = Link.of(row.getInteger(2), row.getInteger(3), Constellation.qam(row.getInteger(4)), phaseNoise);
        Channel channel = row.getString(0).equals("los") ? Channel.lineOfSight(row.getDouble(1)) : Channel.rayleigh();
        double tableTrials = row.getDouble(8);
        long trials = Math.round(PART * tableTrials);
        List<Result> results = Campaign.of(Scenario.of(link).withChannel(channel))
                .snrsDb(row.getDouble(7))
                .detectors(COLUMNS)
                .trials(trials)
                .seed(row.getInvocationIndex())
                .build()
                .run();

        for (int column = 0; column < COLUMNS.length; column++) {
            Result result = results.get(column);
            double tableErrors = row.getDouble(FIRST_COUNT + column);
            // The arcsine gives a rate the variance 1/(4·trials), however rare the errors are.
            double gap = Math.asin(Math.sqrt(result.ver())) - Math.asin(Math.sqrt(tableErrors / tableTrials));
            assertThat(gap / Math.sqrt(0.25 / trials + 0.25 / tableTrials))
                    .as("standard errors between %s and the table's %s", result, tableErrors)
                    .isBetween(-SIGMAS, SIGMAS);
            assertThat(result.counts().budget()).isZero();
            assertThat(result.counts().invalid()).isZero();
        }
        // The bound counts a subset of near-ml's errors, so the excess is a Poisson count of its own.
        long bound = results.get(7).counts().vectorErrors();
        double excess = (double) (results.get(6).counts().vectorErrors() - bound);
        assertThat(excess)
                .as("near-ml's errors beyond the bound's %d", bound)
                .isBetween(0.0, 0.05 * bound + 3 * Math.sqrt(0.05 * bound) + 1);
    }

    @ParameterizedTest
    @CsvSource({"4, 0", "4, 20", "64, 25", "1024, 40"})
    void sisoWithoutPhaseNoiseMatchesTheClosedFormForRayleighFading(int order, double snrDb) {
        double q = 1 - 1 / Math.sqrt(order);
        double g = 1.5 * Math.pow(10, snrDb / 10) / (order - 1);
        double mu = Math.sqrt(g / (1 + g));
        double expected = 2 * q * (1 - mu) - q * q * (1 - 4 / Math.PI * mu * Math.atan(1 / mu));
        int trials = 200_000;
        List<Result> results = Campaign.of(Scenario.of(Link.of(1, 1, Constellation.qam(order), PhaseNoise.none())))
                .snrsDb(snrDb)
                .detectors("zf", "naive-ml", "siw", "near-ml", "ml-bound", "aml-bound")
                .trials(trials)
                .build()
                .run();
        for (Result result : results) {
            new Moments(trials, result.ver(), expected * (1 - expected)).assertMean(expected);
            if (order == 4 && !result.detector().endsWith("bound")) {
                new Moments(trials, result.ber(), (1 - mu) / 2).assertMean((1 - mu) / 2);
            }
        }
    }

    @Test
    void onUplinkSiwCarriesMoreInformationThanNaiveMlAndNearMlNoLessThanSiw() {
        List<Double> gmi = Campaign.of(Scenario.of(Workload.UPLINK.link()))
                .snrsDb(Workload.UPLINK.snrDb())
                .detectors("naive-ml", "siw", "near-ml")
                .soft(true)
                .trials(10_000)
                .build()
                .run()
                .stream()
                .map(result -> result.gmi().orElseThrow())
                .toList();
        assertThat(gmi.get(1)).isGreaterThan(gmi.get(0));
        assertThat(gmi.get(2)).isBetween(gmi.get(1), 1.0);
    }
}

package org.pnmimo.plot.paper;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.pnmimo.io.results.ResultFile;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.plot.ErrorRateChart;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Channel;
import org.pnmimo.sim.PhaseModel;
import org.pnmimo.sim.Result;
import org.pnmimo.sim.Run;
import org.pnmimo.sim.Scenario;

/** Error rates of some detectors on one link, in steps of 5 dB. The paper's text gives no SNRs, so they are ours. */
record ErrorRates(String title, Scenario scenario, List<String> detectors, int fromDb, int toDb) implements Figure {
    private static final int STEP_DB = 5;
    private static final int SPAN_DB = 30;
    private static final List<String> DETECTORS =
            List.of("lmmse", "naive-ml", "selection", "siw", "aml", "near-ml", "ml-bound");

    static ErrorRates siso(int qam, int degrees, int fromDb) {
        String title = "SISO, " + qam + "-QAM, " + degrees + "° at each end";
        return of(title, scenario(1, 1, qam, degrees, degrees), fromDb);
    }

    static ErrorRates lineOfSight(double spacing, int qam, int fromDb) {
        String title = "4×4 line of sight, spacing "
                + BigDecimal.valueOf(spacing).stripTrailingZeros() + ", " + qam + "-QAM, 1° at each antenna";
        return of(title, scenario(4, 4, qam, 1, 1).withChannel(Channel.lineOfSight(spacing)), fromDb);
    }

    static ErrorRates uplink(int antennas, int qam, int degrees, int fromDb) {
        String title = "4×" + antennas + " uplink, " + qam + "-QAM, " + degrees + "° at each user";
        return of(title, scenario(4, antennas, qam, degrees, 0), fromDb);
    }

    /** With the same variance. The bound goes, as it holds for Gaussian phases only. */
    ErrorRates withUniformPhases() {
        List<String> unbounded =
                detectors.stream().filter(name -> !name.equals("ml-bound")).toList();
        return new ErrorRates(
                title + ", uniform", scenario.withPhaseModel(PhaseModel.UNIFORM), unbounded, fromDb, toDb);
    }

    /** It reaches higher SNRs, where the floors lie. */
    ErrorRates withIterations() {
        List<String> iterated = List.of("siw", "siw-2", "siw-4", "siw-16", "aml", "near-ml", "ml-bound");
        return new ErrorRates(title + ", with iterations", scenario, iterated, fromDb + STEP_DB, toDb + 2 * STEP_DB);
    }

    @Override
    public Drawing draw(Options options) {
        Run run = Campaign.of(scenario)
                .snrsDb(IntStream.iterate(fromDb, snrDb -> snrDb <= toDb, snrDb -> snrDb + STEP_DB)
                        .asDoubleStream()
                        .toArray())
                .detectors(detectors.toArray(String[]::new))
                .trials(options.trials())
                .seed(options.seed())
                .backend(options.backend())
                .build()
                .start();
        run.execute(options.threads());
        List<Result> results = run.results();
        ErrorRateChart chart = new ErrorRateChart(title);
        results.forEach(row -> chart.add(row.detector(), row.snrDb(), row.ver(), row.verLow(), row.verHigh()));
        return new Drawing(chart.draw(), ResultFile.table(results));
    }

    private static ErrorRates of(String title, Scenario scenario, int fromDb) {
        return new ErrorRates(title, scenario, DETECTORS, fromDb, fromDb + SPAN_DB);
    }

    private static Scenario scenario(int streams, int antennas, int qam, int transmitDegrees, int receiveDegrees) {
        PhaseNoise phaseNoise = PhaseNoise.independentDegrees(transmitDegrees, receiveDegrees);
        return Scenario.of(Link.of(streams, antennas, Constellation.qam(qam), phaseNoise));
    }
}

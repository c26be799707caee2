package org.pnmimo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pnmimo.check.FanAdvice;
import org.pnmimo.cli.shared.DetectorOptions;
import org.pnmimo.cli.shared.RunOptions;
import org.pnmimo.cli.shared.WholeNumber;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Precision;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Scenario;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that define a campaign. */
final class SimulationOptions {
    /** A campaign with its one-line description, and all the settings that its counts depend on. */
    record Choice(
            Campaign campaign,
            String description,
            Map<String, Object> settings,
            long trials,
            boolean inSlots,
            List<String> warnings) {}

    @Mixin
    private ScenarioOptions world = new ScenarioOptions();

    @Option(names = "--snr", paramLabel = "DB", description = "SNR per stream: a value, a list, or from:step:to.")
    private @Nullable String snrs;

    @Option(
            names = "--detectors",
            paramLabel = "NAME",
            split = ",",
            description = "Any of zf, lmmse, lmmse-unbiased, naive-ml, selection, siw, siw-K (K iterations), aml,"
                    + " near-ml, fan, aml-bound and ml-bound (default: lmmse,naive-ml,siw,near-ml). With a walk, genie"
                    + " takes the place of the bounds (default: near-ml,genie). With --ofdm, textbook and no-phase-noise"
                    + " do (default: fan), and are always added.")
    private @Nullable List<String> detectors;

    @Option(
            names = "--trials",
            paramLabel = "N",
            converter = WholeNumber.class,
            description =
                    "Vectors for each SNR, such as 20000 or 1e9 (default: 10000, or with --ofdm four slots' data).")
    private @Nullable Long givenTrials;

    @Option(
            names = "--min-errors",
            paramLabel = "N",
            converter = WholeNumber.class,
            description = "Stop each SNR and detector once it has this many vector errors.")
    private @Nullable Long minErrors;

    @Mixin
    private DetectorOptions tuning = new DetectorOptions();

    @Mixin
    private RunOptions run = new RunOptions();

    int threads() {
        return run.threads;
    }

    List<Path> files() {
        return world.files();
    }

    Choice choose() throws IOException {
        ScenarioOptions.Choice chosen = world.choose(tuning.precision);
        boolean inSlots = chosen.kind() == ScenarioOptions.Kind.SLOTS;
        long trials = Objects.requireNonNullElse(givenTrials, chosen.usualTrials());
        // Slots are judged by their LLRs.
        tuning.soft |= inSlots;
        double[] snrsDb = snrsDb(chosen.scenario());
        List<String> names = chosen.kind().detectors(detectors);
        Campaign campaign = Campaign.of(chosen.scenario())
                .snrsDb(snrsDb)
                .detectors(names.toArray(String[]::new))
                .detectorBuilders(tuning::builder)
                .soft(tuning.soft)
                .backend(run.backend)
                .trials(trials)
                .minErrors(minErrors == null ? Long.MAX_VALUE : minErrors)
                .seed(run.seed)
                .build();
        Map<String, Object> settings = new LinkedHashMap<>(chosen.settings());
        settings.put("snr", Arrays.stream(snrsDb).boxed().toList());
        settings.put("detectors", names);
        settings.put("trials", trials);
        if (minErrors != null) {
            settings.put("min_errors", minErrors);
        }
        settings.put("seed", run.seed);
        putTuning(settings);
        // A receiver that follows the phases leaves the detector only a small part of them.
        List<String> warnings = chosen.kind() != ScenarioOptions.Kind.VECTORS
                ? List.of()
                : names.stream()
                        .flatMap(name ->
                                FanAdvice.warning(name, chosen.scenario().link()).stream())
                        .toList();
        return new Choice(campaign, chosen.description(), settings, trials, inSlots, warnings);
    }

    private double[] snrsDb(Scenario scenario) {
        if (snrs != null) {
            return SnrList.parse(snrs);
        }
        return scenario.link()
                .noiseCovariance()
                .map(noise -> new double[] {noise.snrDb()})
                .orElseThrow(() -> new IllegalArgumentException("no SNR: give --snr, such as --snr 25:5:40"));
    }

    private void putTuning(Map<String, Object> settings) {
        settings.put("iterations", tuning.iterations);
        if (tuning.snrCeilingDb != null && Double.isFinite(tuning.snrCeilingDb)) {
            settings.put("snr_ceiling", tuning.snrCeilingDb);
        }
        settings.put("max_nodes", tuning.maxNodes);
        settings.put("search", tuning.search.toString());
        settings.put("survivors", tuning.survivors);
        // Only where they are given, so that older checkpoints still match.
        if (tuning.precision != Precision.DOUBLE) {
            settings.put("precision", tuning.precision.toString());
        }
        if (tuning.window != null) {
            settings.put("window", tuning.window);
        }
        settings.put("soft", tuning.soft);
        settings.put("llr_clip", tuning.llrClip);
        // The other back ends agree bit for bit, so a run may change between them.
        if (run.backend == Backend.LAPACK) {
            settings.put("backend", run.backend.toString());
        }
    }
}

package org.pnmimo.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.shared.LinkOptions;
import org.pnmimo.cli.shared.WalkOptions;
import org.pnmimo.io.results.Sha256;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.Precision;
import org.pnmimo.sim.PhaseModel;
import org.pnmimo.sim.Scenario;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that describe the simulated world, and what the receiver believes of it. */
final class ScenarioOptions {
    /** A scenario with its one-line description, its settings with their defaults filled in, and its usual trials. */
    record Choice(Scenario scenario, String description, Map<String, Object> settings, Kind kind, long usualTrials) {}

    /** What is simulated: the detectors that run unless others are named, and the yardsticks that always do. */
    enum Kind {
        VECTORS("lmmse naive-ml siw near-ml", ""),
        WALKS("near-ml genie", ""),
        SLOTS("fan", "textbook no-phase-noise");

        private final String usual;
        private final String yardsticks;

        Kind(String usual, String yardsticks) {
            this.usual = usual;
            this.yardsticks = yardsticks;
        }

        List<String> detectors(@Nullable List<String> named) {
            List<String> listed = named == null
                    ? List.of(usual.split(" ", -1))
                    : named.stream().map(String::strip).toList();
            Stream<String> added =
                    Stream.of(yardsticks.split(" ", -1)).filter(name -> !name.isEmpty() && !listed.contains(name));
            return Stream.concat(listed.stream(), added).toList();
        }
    }

    private static final long DEFAULT_TRIALS = 10_000;
    private static final int DEFAULT_FRAME_STEPS = 1000;

    @Mixin
    private ChannelOptions channel = new ChannelOptions();

    @Mixin
    private LinkOptions link = new LinkOptions();

    @Option(names = "--phase-model", paramLabel = "NAME", description = "gaussian (default), uniform or wiener.")
    private PhaseModel phaseModel = PhaseModel.GAUSSIAN;

    @Option(
            names = "--assumed-tx-phase-noise",
            paramLabel = "DEGREES",
            description = "What the receiver takes --tx-phase-noise to be (default: the truth).")
    private @Nullable Double assumedTransmitDegrees;

    @Option(names = "--assumed-rx-phase-noise", paramLabel = "DEGREES", description = "The same for --rx-phase-noise.")
    private @Nullable Double assumedReceiveDegrees;

    @Option(
            names = "--estimation-error",
            paramLabel = "DB",
            description = "Variance of the error in each entry of the receiver's H, such as -30 (default: none).")
    private @Nullable Double estimationErrorDb;

    @Option(
            names = "--channel-error",
            paramLabel = "DB",
            description = "As --estimation-error, with detectors that are told its variance.")
    private @Nullable Double channelErrorDb;

    @Mixin
    private WalkOptions walk = new WalkOptions();

    @Option(names = "--frame", paramLabel = "N", description = "With a walk: the steps under one H (default: 1000).")
    private @Nullable Integer frameSteps;

    @Option(
            names = "--pilot-every",
            paramLabel = "K",
            description = "With a walk: steps 0, K, 2K and so on are pilots (default: none).")
    private @Nullable Integer pilotEvery;

    @Mixin
    private SlotScenarioOptions slots = new SlotScenarioOptions();

    private boolean walks() {
        return walk.isGiven();
    }

    List<Path> files() {
        return Stream.of(channel.file().stream().toList(), link.files(), slots.files())
                .flatMap(List::stream)
                .toList();
    }

    Choice choose(Precision precision) throws IOException {
        boolean inSlots = slots.areChosen();
        ChannelOptions.Choice channels = channel.choose();
        Link truth = link.link(channels.streams(), channels.receiveAntennas());
        if (inSlots) {
            return slots.choose(truth, link, precision, sizeSettings(truth));
        }
        Scenario scenario = Scenario.of(truth).withChannel(channels.channel()).withPhaseModel(phaseModel);
        Map<String, Object> settings = linkSettings(truth);
        settings.put("phase_model", phaseModel.toString());
        settings.put("channel", channel.identity());
        settings.putAll(new TreeMap<>(channels.settings()));
        List<String> phrases = linkPhrases(truth, channels.title());
        if (assumedTransmitDegrees != null || assumedReceiveDegrees != null) {
            if (link.covarianceFile != null && (assumedTransmitDegrees == null || assumedReceiveDegrees == null)) {
                throw new IllegalArgumentException(
                        "with --covariance, give both --assumed-tx-phase-noise and --assumed-rx-phase-noise");
            }
            double tx = Objects.requireNonNullElse(assumedTransmitDegrees, transmitDegrees());
            double rx = Objects.requireNonNullElse(assumedReceiveDegrees, receiveDegrees());
            scenario = scenario.withAssumedPhaseNoise(link.sharing(tx, rx, truth.streams(), truth.receiveAntennas()));
            settings.put("assumed_tx_phase_noise", tx);
            settings.put("assumed_rx_phase_noise", rx);
            phrases.add("taken for " + degrees(tx, rx));
        }
        if (estimationErrorDb != null && estimationErrorDb != Double.NEGATIVE_INFINITY) {
            scenario = scenario.withEstimationErrorDb(estimationErrorDb);
            settings.put("estimation_error", estimationErrorDb);
            phrases.add("H known to " + plain(estimationErrorDb) + " dB");
        }
        if (channelErrorDb != null && estimationErrorDb != null) {
            throw new IllegalArgumentException("give --channel-error or --estimation-error, not both");
        }
        if (channelErrorDb != null && channelErrorDb != Double.NEGATIVE_INFINITY) {
            scenario = scenario.withChannelErrorDb(channelErrorDb);
            settings.put("channel_error", channelErrorDb);
            phrases.add("H known to " + plain(channelErrorDb) + " dB and allowed for");
        }
        scenario = withWalk(scenario, settings, phrases);
        return new Choice(
                scenario, String.join(", ", phrases), settings, walks() ? Kind.WALKS : Kind.VECTORS, DEFAULT_TRIALS);
    }

    private Scenario withWalk(Scenario scenario, Map<String, Object> settings, List<String> phrases) {
        if (!walks()) {
            if (frameSteps != null || pilotEvery != null) {
                throw new IllegalArgumentException("--frame and --pilot-every need --tx-phase-walk or --rx-phase-walk");
            }
            return scenario;
        }
        int steps = Objects.requireNonNullElse(frameSteps, DEFAULT_FRAME_STEPS);
        int every = Objects.requireNonNullElse(pilotEvery, 0);
        settings.put("tx_phase_walk", walk.transmitOrZero());
        settings.put("rx_phase_walk", walk.receiveOrZero());
        settings.put("oscillators", oscillators().toString());
        settings.put("frame", steps);
        settings.put("pilot_every", every);
        phrases.add("walk " + degrees(walk.transmitOrZero(), walk.receiveOrZero()));
        phrases.add("frames of " + steps + (every == 0 ? " without pilots" : " with a pilot in " + every));
        Link truth = scenario.link();
        return scenario.withWalk(
                link.sharing(walk.transmitOrZero(), walk.receiveOrZero(), truth.streams(), truth.receiveAntennas()),
                steps,
                every);
    }

    private Map<String, Object> sizeSettings(Link truth) {
        Map<String, Object> settings = new LinkedHashMap<>();
        settings.put("tx", truth.streams());
        settings.put("rx", truth.receiveAntennas());
        if (truth.hasMixedQams()) {
            settings.put("qam", qams(truth));
        } else if (link.constellationFile == null) {
            settings.put(link.psk == null ? "qam" : "psk", truth.constellation().size());
        }
        return settings;
    }

    private Map<String, Object> linkSettings(Link truth) throws IOException {
        Map<String, Object> settings = sizeSettings(truth);
        if (link.covarianceFile == null) {
            settings.put("tx_phase_noise", transmitDegrees());
            settings.put("rx_phase_noise", receiveDegrees());
            settings.put("oscillators", oscillators().toString());
        }
        if (link.listsOscillators()) {
            settings.put("tx_oscillators", listed(link.transmitOscillators(truth.streams(), oscillators())));
            settings.put("rx_oscillators", listed(link.receiveOscillators(truth.receiveAntennas(), oscillators())));
        }
        putChecksum(settings, "constellation", link.constellationFile);
        putChecksum(settings, "covariance", link.covarianceFile);
        putChecksum(settings, "noise_covariance", link.noiseCovarianceFile);
        return settings;
    }

    private List<String> linkPhrases(Link truth, String channelTitle) {
        List<String> phrases = new ArrayList<>();
        phrases.add(truth.streams() + " × " + truth.receiveAntennas() + " " + channelTitle);
        phrases.add(describeConstellations(truth));
        if (link.noiseCovarianceFile != null) {
            phrases.add("noise from " + link.noiseCovarianceFile.getFileName());
        }
        phrases.add((phaseModel == PhaseModel.GAUSSIAN ? "" : phaseModel + " ") + "phase noise "
                + (link.covarianceFile == null
                        ? degrees(transmitDegrees(), receiveDegrees())
                        : "from " + link.covarianceFile.getFileName()));
        if (link.listsOscillators()) {
            phrases.add("oscillators " + listed(link.transmitOscillators(truth.streams(), oscillators())) + " and "
                    + listed(link.receiveOscillators(truth.receiveAntennas(), oscillators())));
        } else if (oscillators() != Oscillators.INDEPENDENT) {
            phrases.add(oscillators() + " oscillators");
        }
        return phrases;
    }

    private double transmitDegrees() {
        return Objects.requireNonNullElse(link.transmitDegrees, 0.0);
    }

    private double receiveDegrees() {
        return Objects.requireNonNullElse(link.receiveDegrees, 0.0);
    }

    private Oscillators oscillators() {
        return Objects.requireNonNullElse(link.oscillators, Oscillators.INDEPENDENT);
    }

    static String describeConstellations(Link link) {
        return link.hasMixedQams() ? "QAM " + qams(link) : link.constellation().toString();
    }

    private static List<Integer> qams(Link link) {
        return IntStream.range(0, link.streams())
                .mapToObj(stream -> link.constellation(stream).size())
                .toList();
    }

    private static List<Integer> listed(int[] numbers) {
        return Arrays.stream(numbers).boxed().toList();
    }

    private static void putChecksum(Map<String, Object> settings, String name, @Nullable Path file) throws IOException {
        if (file != null) {
            settings.put(name, "sha256:" + Sha256.of(file));
        }
    }

    private static String degrees(double transmit, double receive) {
        return plain(transmit) + "° + " + plain(receive) + "°";
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}

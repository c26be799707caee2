package org.pnmimo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pnmimo.cli.ofdm.SlotOptions;
import org.pnmimo.cli.shared.LinkOptions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.Precision;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.SlotModel;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code simulate --ofdm}. */
final class SlotScenarioOptions {
    private static final int DEFAULT_SLOTS = 4;

    private static final double DEFAULT_SPACING_HZ = 120e3;

    @Mixin
    private SlotOptions slots = new SlotOptions();

    @Option(
            names = "--subcarriers",
            paramLabel = "N",
            description = "With --ofdm: of a slot (default: ${DEFAULT-VALUE}).")
    private int subcarriers = 792;

    @Option(names = "--symbols", paramLabel = "N", description = "With --ofdm: of a slot (default: ${DEFAULT-VALUE}).")
    private int symbols = 14;

    @Option(
            names = "--delay-spread",
            paramLabel = "SECONDS",
            description = "With --ofdm: of the channel (default: 30e-9).")
    private double delaySpreadSeconds = 30e-9;

    @Option(names = "--learn", description = "With --ofdm: the receiver is told neither the SNR nor the spectra.")
    private boolean learn;

    /** Whether slots are simulated. It refuses the flags that do not go with the answer. */
    boolean areChosen() {
        slots.check(
                List.of("--subcarriers", "--symbols", "--delay-spread", "--learn"),
                List.of(
                        "--channel",
                        "--phase-model",
                        "--assumed-tx-phase-noise",
                        "--assumed-rx-phase-noise",
                        "--estimation-error",
                        "--frame",
                        "--pilot-every"));
        return slots.ofdm;
    }

    List<Path> files() {
        return slots.files();
    }

    ScenarioOptions.Choice choose(Link link, LinkOptions flags, Precision precision, Map<String, Object> settings)
            throws IOException {
        SlotModel model = new SlotModel(
                symbols,
                subcarriers,
                Objects.requireNonNullElse(slots.spacingHz, DEFAULT_SPACING_HZ),
                delaySpreadSeconds,
                slots.spectrum(true),
                slots.spectrum(false),
                Arrays.stream(flags.transmitOscillators(link.streams(), Oscillators.COMMON))
                        .boxed()
                        .toList(),
                Arrays.stream(flags.receiveOscillators(link.receiveAntennas(), Oscillators.COMMON))
                        .boxed()
                        .toList());
        settings.put("ofdm", true);
        settings.put("symbols", symbols);
        settings.put("subcarriers", subcarriers);
        settings.put("subcarrier_spacing", model.subcarrierSpacingHz());
        settings.put("delay_spread", delaySpreadSeconds);
        settings.put("tx_oscillators", model.transmitOscillators());
        settings.put("rx_oscillators", model.receiveOscillators());
        slots.putSettings(settings);
        settings.put("learn", learn);
        Scenario scenario = Scenario.of(link).withSlots(model, new SlotModel.Receiver(slots.rounds, precision, learn));
        return new ScenarioOptions.Choice(
                scenario,
                describe(link, model),
                settings,
                ScenarioOptions.Kind.SLOTS,
                (long) DEFAULT_SLOTS * model.dataPlaces());
    }

    private String describe(Link link, SlotModel model) {
        String sent = model.transmitSpectrum().toString();
        String heard = model.receiveSpectrum().toString();
        long users = model.transmitOscillators().stream().distinct().count();
        return "%d × %d, %s, %d subcarriers, phase noise %s%s%s"
                .formatted(
                        link.streams(),
                        link.receiveAntennas(),
                        ScenarioOptions.describeConstellations(link),
                        subcarriers,
                        sent.equals(heard) ? sent : sent + " + " + heard,
                        users > 1 ? ", " + users + " transmitters" : "",
                        learn ? ", learnt" : "");
    }
}

package org.pnmimo.cli.ofdm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.shared.StatusLine;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.results.Sha256;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.ofdm.Spectrum;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of {@code --ofdm} that {@code detect} and {@code simulate} share. */
public final class SlotOptions {
    private static final String NONE = "none";
    private static final List<String> OWN_FLAGS =
            List.of("--spectrum", "--tx-spectrum", "--rx-spectrum", "--carrier", "--subcarrier-spacing", "--rounds");
    /** These describe a phase for each vector, or coloured noise. */
    private static final List<String> OTHER_MODELS = List.of(
            "--tx-phase-noise",
            "--rx-phase-noise",
            "--covariance",
            "--noise-covariance",
            "--tx-phase-walk",
            "--rx-phase-walk",
            "--channel-error");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command = CommandSpec.create();

    @Option(
            names = "--ofdm",
            description =
                    "Slots of OFDM symbols, whose oscillators act on the samples. The defaults become the detector fan and"
                            + " --oscillators common.")
    public boolean ofdm;

    @Option(
            names = "--spectrum",
            paramLabel = "NAME|FILE",
            description =
                    "With --ofdm, each oscillator's phase noise: 3gpp-a, 3gpp-b, 3gpp-c, none, or a table of offset in Hz"
                            + " and dBc/Hz.")
    private @Nullable Path spectrum;

    @Option(names = "--tx-spectrum", paramLabel = "NAME|FILE", description = "The same at the transmitter alone.")
    private @Nullable Path transmitSpectrum;

    @Option(names = "--rx-spectrum", paramLabel = "NAME|FILE", description = "The same at the receiver alone.")
    private @Nullable Path receiveSpectrum;

    @Option(names = "--carrier", paramLabel = "HZ", description = "For a 3gpp spectrum, such as 30e9.")
    private @Nullable Double carrierHz;

    @Option(names = "--subcarrier-spacing", paramLabel = "HZ", description = "For any spectrum, such as 120e3.")
    public @Nullable Double spacingHz;

    @Option(names = "--rounds", paramLabel = "K", description = "With --ofdm: detections of each slot (default: 3).")
    public int rounds = SlotReceiver.DEFAULT_ROUNDS;

    /** Refuses the flags that need {@code --ofdm} without it, and those that do not apply with it. */
    public void check(List<String> alsoNeeding, List<String> alsoExcluded) {
        Stream<String> wrong = ofdm
                ? Stream.concat(OTHER_MODELS.stream(), alsoExcluded.stream())
                : Stream.concat(OWN_FLAGS.stream(), alsoNeeding.stream());
        wrong.filter(this::isGiven).findFirst().ifPresent(flag -> {
            throw new IllegalArgumentException(flag
                    + (ofdm
                            ? " does not apply with --ofdm" + (flag.contains("phase") ? ": give --spectrum" : "")
                            : " needs --ofdm"));
        });
    }

    public boolean isGiven(String flag) {
        return command.commandLine().getParseResult().hasMatchedOption(flag);
    }

    public boolean hasSpectrum() {
        return spectrum != null || transmitSpectrum != null || receiveSpectrum != null;
    }

    /** One end's spectrum: its own flag's, or else that of {@code --spectrum}, or else none. */
    public Spectrum spectrum(boolean transmit) throws IOException {
        Path source = source(transmit);
        if (source.toString().equals(NONE)) {
            return Spectrum.none();
        }
        if (spacingHz == null) {
            throw new IllegalArgumentException("a spectrum needs --subcarrier-spacing, such as 120e3");
        }
        if (isFile(source)) {
            return table(source);
        }
        if (carrierHz == null) {
            throw new IllegalArgumentException("the spectrum " + source + " needs --carrier, such as 30e9");
        }
        return Spectrum.named(source.toString(), carrierHz);
    }

    /** What a campaign's counts depend on. A file counts by its content, wherever it lies. */
    public void putSettings(Map<String, Object> settings) throws IOException {
        for (boolean transmit : new boolean[] {true, false}) {
            Path source = source(transmit);
            settings.put(
                    transmit ? "tx_spectrum" : "rx_spectrum",
                    isFile(source)
                            ? "sha256:" + Sha256.of(ArraySource.of(source).file())
                            : source.toString());
        }
        if (carrierHz != null) {
            settings.put("carrier", carrierHz);
        }
        settings.put("rounds", rounds);
    }

    /** The tables that the flags name, which no output may overwrite. */
    public List<Path> files() {
        return Stream.of(spectrum, transmitSpectrum, receiveSpectrum)
                .filter(Objects::nonNull)
                .filter(SlotOptions::isFile)
                .map(source -> ArraySource.of(source).file())
                .distinct()
                .toList();
    }

    private Path source(boolean transmit) {
        Path own = transmit ? transmitSpectrum : receiveSpectrum;
        return own != null ? own : Objects.requireNonNullElse(spectrum, Path.of(NONE));
    }

    private static boolean isFile(Path source) {
        return !source.toString().equals(NONE) && !Spectrum.names().contains(source.toString());
    }

    private Spectrum table(Path file) throws IOException {
        ArraySource source = ArraySource.of(file);
        if (!Files.exists(source.file())) {
            throw new IllegalArgumentException("a spectrum must be one of %s, none, or a file: there is no %s"
                    .formatted(String.join(", ", Spectrum.names()), file));
        }
        try (ArrayFile arrays = ArrayFile.open(source, StatusLine.withoutProgress(command))) {
            StoredArray stored = arrays.getOrOnly("spectrum");
            long[] shape = stored.shape();
            if (shape.length == 0 || shape.length > 2 || shape[shape.length - 1] != 2) {
                throw stored.wrongShape("have two columns: the offset in Hz, and dBc/Hz");
            }
            double[][] rows = stored.rows(2);
            Arrays.sort(rows, Comparator.comparingDouble(row -> row[0]));
            return Spectrum.table(
                    Arrays.stream(rows).mapToDouble(row -> row[0]).toArray(),
                    Arrays.stream(rows).mapToDouble(row -> row[1]).toArray());
        }
    }
}

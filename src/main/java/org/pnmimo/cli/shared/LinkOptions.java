package org.pnmimo.cli.shared;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.capture.LinkFiles;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that describe a link, apart from its sizes. A field is null where its flag was not given. */
public final class LinkOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command = CommandSpec.create();

    @Option(
            names = "--qam",
            paramLabel = "M",
            converter = WholeNumbers.Converter.class,
            description = "QAM order: 4, 16, 32, 64, ... 4096. Or a square one for each stream, as in 16,256.")
    private @Nullable WholeNumbers qam;

    @Option(names = "--psk", paramLabel = "M", description = "PSK order: 2, 4, 8, ... 4096.")
    public @Nullable Integer psk;

    @Option(names = "--constellation", paramLabel = "FILE", description = "Any points, with optional labels.")
    public @Nullable Path constellationFile;

    @Option(
            names = "--tx-phase-noise",
            paramLabel = "DEGREES",
            description = "Standard deviation of each transmit phase (default: 0).")
    public @Nullable Double transmitDegrees;

    @Option(
            names = "--rx-phase-noise",
            paramLabel = "DEGREES",
            description = "Standard deviation of each receive phase (default: 0).")
    public @Nullable Double receiveDegrees;

    @Option(
            names = "--oscillators",
            paramLabel = "NAME",
            description = "independent (default), common-tx, common-rx or common.")
    public @Nullable Oscillators oscillators;

    @Option(
            names = "--tx-oscillators",
            paramLabel = "LIST",
            converter = WholeNumbers.Converter.class,
            description = "The oscillator of each stream, as in 0,0,1,1. It overrides --oscillators at that end.")
    private @Nullable WholeNumbers transmitOscillators;

    @Option(
            names = "--rx-oscillators",
            paramLabel = "LIST",
            converter = WholeNumbers.Converter.class,
            description = "The same for each receive antenna.")
    private @Nullable WholeNumbers receiveOscillators;

    @Option(
            names = "--covariance",
            paramLabel = "FILE",
            description = "Any phase covariance Q, in rad^2, transmit phases first.")
    public @Nullable Path covarianceFile;

    @Option(names = "--noise-covariance", paramLabel = "FILE", description = "Covariance S of coloured noise.")
    public @Nullable Path noiseCovarianceFile;

    /** The link that the flags alone describe. */
    public Link link(int streams, int receiveAntennas) throws IOException {
        Constellation points = constellation()
                .orElseThrow(
                        () -> new IllegalArgumentException("no constellation: give --qam, --psk or --constellation"));
        Link link = withQams(Link.of(streams, receiveAntennas, points, phaseNoise(streams, receiveAntennas)));
        return noiseCovariance().map(link::withNoiseCovariance).orElse(link);
    }

    /** The link with a QAM for each stream, if {@code --qam} lists them. */
    public Link withQams(Link link) {
        return qam == null || qam.values().size() == 1
                ? link
                : link.withQams(qam.oneForEach(link.streams(), "streams", "--qam"));
    }

    /** The constellation; of a list of QAMs, the widest. */
    public Optional<Constellation> constellation() throws IOException {
        if (Stream.of(qam, psk, constellationFile).filter(Objects::nonNull).count() > 1) {
            throw new IllegalArgumentException("give only one of --qam, --psk and --constellation");
        }
        if (constellationFile != null) {
            return Optional.of(LinkFiles.constellation(ArraySource.of(constellationFile), reporter()));
        }
        return psk != null
                ? Optional.of(Constellation.psk(psk))
                : Optional.ofNullable(qam).map(orders -> Constellation.qam(Collections.max(orders.values())));
    }

    /** The phase noise that the flags alone describe: none, if there are no flags. */
    public PhaseNoise phaseNoise(int streams, int receiveAntennas) throws IOException {
        return covarianceFile != null
                ? phaseNoise()
                : sharing(
                        Objects.requireNonNullElse(transmitDegrees, 0.0),
                        Objects.requireNonNullElse(receiveDegrees, 0.0),
                        streams,
                        receiveAntennas);
    }

    /** The same where the sizes are not known, which lists of oscillators need. */
    public PhaseNoise phaseNoise() throws IOException {
        if (covarianceFile == null && listsOscillators()) {
            throw new IllegalArgumentException("--tx-oscillators and --rx-oscillators do not apply here");
        }
        if (covarianceFile == null) {
            return PhaseNoise.degrees(
                    Objects.requireNonNullElse(transmitDegrees, 0.0),
                    Objects.requireNonNullElse(receiveDegrees, 0.0),
                    Objects.requireNonNullElse(oscillators, Oscillators.INDEPENDENT));
        }
        if (describesOscillators()) {
            throw new IllegalArgumentException(
                    "--covariance gives all of Q: leave out --tx-phase-noise, --rx-phase-noise and --oscillators");
        }
        return PhaseNoise.covariance(LinkFiles.phaseCovarianceRad2(ArraySource.of(covarianceFile), reporter()));
    }

    /** Phases of these standard deviations, from oscillators that are shared as the flags say. */
    public PhaseNoise sharing(double transmitDegrees, double receiveDegrees, int streams, int receiveAntennas) {
        PhaseNoise named = PhaseNoise.degrees(
                transmitDegrees, receiveDegrees, Objects.requireNonNullElse(oscillators, Oscillators.INDEPENDENT));
        if (!listsOscillators()) {
            return named;
        }
        double[][] q =
                Link.of(streams, receiveAntennas, Constellation.qam(4), named).phaseCovarianceRad2();
        share(q, 0, transmitOscillators(streams, Oscillators.INDEPENDENT));
        share(q, streams, receiveOscillators(receiveAntennas, Oscillators.INDEPENDENT));
        return PhaseNoise.covariance(q);
    }

    /** The oscillator of each stream: by its list, or else by {@code --oscillators}, or else by the default. */
    public int[] transmitOscillators(int streams, Oscillators byDefault) {
        return transmitOscillators == null
                ? numbered(streams, byDefault, Oscillators.COMMON_TX)
                : transmitOscillators.oneForEach(streams, "streams", "--tx-oscillators");
    }

    /** The same for each receive antenna. */
    public int[] receiveOscillators(int receiveAntennas, Oscillators byDefault) {
        return receiveOscillators == null
                ? numbered(receiveAntennas, byDefault, Oscillators.COMMON_RX)
                : receiveOscillators.oneForEach(receiveAntennas, "receive antennas", "--rx-oscillators");
    }

    public boolean listsOscillators() {
        return transmitOscillators != null || receiveOscillators != null;
    }

    public boolean describesOscillators() {
        return transmitDegrees != null || receiveDegrees != null || oscillators != null || listsOscillators();
    }

    private Optional<NoiseCovariance> noiseCovariance() throws IOException {
        return noiseCovarianceFile == null
                ? Optional.empty()
                : Optional.of(LinkFiles.noiseCovariance(ArraySource.of(noiseCovarianceFile), reporter()));
    }

    /** The files that the flags name, which no output may overwrite. */
    public List<Path> files() {
        return Stream.of(constellationFile, covarianceFile, noiseCovarianceFile)
                .filter(Objects::nonNull)
                .toList();
    }

    private int[] numbered(int count, Oscillators byDefault, Oscillators commonHere) {
        Oscillators named = Objects.requireNonNullElse(oscillators, byDefault);
        return named == Oscillators.COMMON || named == commonHere
                ? new int[count]
                : IntStream.range(0, count).toArray();
    }

    /** Makes the phases of one end equal where they have one oscillator, and independent elsewhere. */
    private static void share(double[][] q, int first, int[] oscillators) {
        double variance = q[first][first];
        for (int i = 0; i < oscillators.length; i++) {
            for (int j = 0; j < oscillators.length; j++) {
                q[first + i][first + j] = oscillators[i] == oscillators[j] ? variance : 0;
            }
        }
    }

    private Reporter reporter() {
        return StatusLine.withoutProgress(command);
    }
}

package org.pnmimo.capi;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;

/** The link that a {@code pnmimo_options} describes. */
final class LinkReader {
    private final OptionsReader options;
    private final int streams;
    private final int antennas;

    LinkReader(OptionsReader options) {
        this.options = options;
        streams = options.integer(Options.STREAMS);
        antennas = options.integer(Options.RECEIVE_ANTENNAS);
        // The sizes are checked first, since they say how much of the caller's memory may be read.
        ofOurSizes(PhaseNoise.none());
    }

    Link link() {
        return linkWith(phaseNoise());
    }

    /** With another phase noise than the options'. */
    Link linkWith(PhaseNoise phaseNoise) {
        Link plain = Link.of(streams, antennas, constellation(), phaseNoise);
        Link link = options.integers(Options.QAMS, streams).map(plain::withQams).orElse(plain);
        return options.isSet(Options.NOISE_COVARIANCE)
                ? link.withNoiseCovariance(
                        NoiseCovariance.of(options.reals(Options.NOISE_COVARIANCE, 2 * antennas * antennas)))
                : link;
    }

    Optional<Oscillators> oscillators() {
        return options.choice(Options.OSCILLATORS, Oscillators.values());
    }

    boolean listsOscillators() {
        return options.isSet(Options.TX_OSCILLATORS) || options.isSet(Options.RX_OSCILLATORS);
    }

    /** Phases of the deviations in two fields, from oscillators that are shared as the options say. */
    PhaseNoise degrees(Options transmit, Options receive) {
        PhaseNoise named = PhaseNoise.degrees(
                options.real(transmit), options.real(receive), oscillators().orElse(Oscillators.INDEPENDENT));
        if (!listsOscillators()) {
            return named;
        }
        double[][] q = ofOurSizes(named).phaseCovarianceRad2();
        options.integers(Options.TX_OSCILLATORS, streams).ifPresent(list -> correlate(q, 0, list));
        options.integers(Options.RX_OSCILLATORS, antennas).ifPresent(list -> correlate(q, streams, list));
        return PhaseNoise.covariance(q);
    }

    private Link ofOurSizes(PhaseNoise phaseNoise) {
        return Link.of(streams, antennas, Constellation.qam(4), phaseNoise);
    }

    private Constellation constellation() {
        Stream<Options> forms = Stream.of(Options.QAM, Options.PSK, Options.POINTS, Options.QAMS);
        if (forms.filter(options::isSet).count() != 1) {
            throw new IllegalArgumentException("give exactly one of qam, psk, points and qams");
        }
        if (options.choice(Options.LABELS, new String[] {"3gpp", "matlab"}).equals(Optional.of("matlab"))) {
            if (!options.isSet(Options.QAM)) {
                throw new IllegalArgumentException(
                        "matlab's labels are for qam only, and for one order on all streams");
            }
            return Constellation.matlabQam(options.integer(Options.QAM));
        }
        if (options.isSet(Options.PSK)) {
            return Constellation.psk(options.integer(Options.PSK));
        }
        if (options.isSet(Options.POINTS)) {
            // Any count that PSK takes is a valid one, and safe to read.
            int count = Constellation.psk(options.integer(Options.POINT_COUNT)).size();
            return Constellation.of(
                    options.reals(Options.POINTS, 2 * count),
                    IntStream.range(0, count).toArray());
        }
        return Constellation.qam(
                options.integers(Options.QAMS, 1).map(first -> first[0]).orElse(options.integer(Options.QAM)));
    }

    private PhaseNoise phaseNoise() {
        if (!options.isSet(Options.PHASE_COVARIANCE_RAD2)) {
            return degrees(Options.TX_PHASE_NOISE_DEGREES, Options.RX_PHASE_NOISE_DEGREES);
        }
        boolean shares = options.isSet(Options.OSCILLATORS) || listsOscillators();
        if (options.real(Options.TX_PHASE_NOISE_DEGREES) != 0
                || options.real(Options.RX_PHASE_NOISE_DEGREES) != 0
                || (shares && !options.isSet(Options.TRACKING))) {
            throw new IllegalArgumentException(
                    "give the phase noise either as phase_covariance_rad2, or in degrees with oscillators, not both");
        }
        int size = streams + antennas;
        double[] entries = options.reals(Options.PHASE_COVARIANCE_RAD2, size * size);
        double[][] rows = new double[size][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(entries, row * size, (row + 1) * size));
        return PhaseNoise.covariance(rows);
    }

    /** Within one end's block of Q, two phases are equal if they have one oscillator, and else independent. */
    private static void correlate(double[][] q, int corner, int[] oscillator) {
        for (int row = 0; row < oscillator.length; row++) {
            double[] entries = q[corner + row];
            double variance = entries[corner + row];
            for (int column = 0; column < oscillator.length; column++) {
                entries[corner + column] = oscillator[row] == oscillator[column] ? variance : 0;
            }
        }
    }
}

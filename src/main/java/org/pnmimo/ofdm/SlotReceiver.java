package org.pnmimo.ofdm;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.slot.SlotShape;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.ofdm.stage.Band;
import org.pnmimo.ofdm.stage.LagTable;
import org.pnmimo.ofdm.stage.SlotBuffers;
import org.pnmimo.tile.TileShape;

/**
 * Turns an OFDM grid and its pilots into LLRs, where oscillators turn every sample and so leak each subcarrier into the
 * others. It estimates H and every oscillator's phase through each symbol, treats what is left of the leaks as noise that
 * has passed through H, and detects again, in a fixed number of rounds. A receiver owns its workspace, so build one for each
 * thread.
 *
 * {@snippet :
 * Link link = Link.of(2, 2, Constellation.qam(256), PhaseNoise.none());
 * SlotReceiver receiver = SlotReceiver.of(link, 14, 792)
 *         .spectrum(Spectrum.named("3gpp-c", 30e9))
 *         .subcarrierSpacingHz(120e3)
 *         .build();
 * receiver.receive(Slot.of(link, 14, 792, y, pilots).snrDb(28), Decisions.into(link, 14 * 792).llrs(llrs));
 * }
 *
 * <p>A place whose numbers are not finite, or 100 dB above the others, is {@link Status#INVALID}. So is a whole slot that has
 * lost its reference symbols in that way. A symbol with a burst or a dropout gets small LLRs, and harms no other.
 */
public final class SlotReceiver {
    /** The default of {@link Builder#rounds}. */
    public static final int DEFAULT_ROUNDS = 3;

    private static final int MOST_STREAMS = 16;

    private final Link link;
    private final Link reduced;
    private final Kernels kernels;
    private final SlotShape shape;
    private final Detector detector;
    private final int mostSymbols;
    private final int mostSubcarriers;
    private final int rounds;
    private final boolean learns;
    private final Spectrum transmitSpectrum;
    private final Spectrum receiveSpectrum;
    private final double spacingHz;
    private Reception reception;
    /** The places of the last slot; 0 if none was received. */
    private int places;

    private SlotReceiver(Builder options) {
        link = options.link;
        mostSymbols = options.mostSymbols;
        mostSubcarriers = options.mostSubcarriers;
        rounds = options.rounds;
        learns = options.learns;
        transmitSpectrum = Objects.requireNonNullElse(options.transmitSpectrum, Spectrum.none());
        receiveSpectrum = Objects.requireNonNullElse(options.receiveSpectrum, Spectrum.none());
        spacingHz = options.spacingHz;
        kernels = Kernels.of(options.backend, options.precision);
        shape = new SlotShape(link, options.owners(), kernels.lanes());
        Link square = Link.of(link.streams(), link.streams(), link.constellation(), PhaseNoise.none());
        reduced = link.hasMixedQams()
                ? square.withQams(
                        Arrays.stream(shape.sides).map(side -> side * side).toArray())
                : square;
        detector = options.detectors
                .apply(reduced)
                .soft(true)
                .backend(kernels.backend())
                .precision(options.precision)
                .build();
        reception = roomFor(mostSubcarriers);
    }

    /**
     * Starts to describe a receiver for slots of up to so many symbols and subcarriers. It needs a spectrum, or
     * {@link Builder#learn}.
     *
     * @param link the sizes, with up to 16 streams, and their square QAM. Its phase noise is not used.
     */
    public static Builder of(Link link, int maxSymbols, int maxSubcarriers) {
        Slot.requireSize(maxSymbols, maxSubcarriers);
        if (link.streams() > MOST_STREAMS) {
            throw new IllegalArgumentException("a slot may have " + MOST_STREAMS + " streams, found " + link.streams());
        }
        if (!link.constellation().isSquareQam()) {
            throw new IllegalArgumentException("a slot needs square QAM, found " + link.constellation());
        }
        if (link.noiseCovariance().isPresent()) {
            throw new IllegalArgumentException(
                    "a slot needs white noise: whiten y first, and leave out the noise covariance");
        }
        return new Builder(link, maxSymbols, maxSubcarriers);
    }

    /**
     * Receives a slot, and allocates nothing once it has seen a slot of the kind. The decisions have a vector for each place,
     * symbol by symbol. The LLRs of known symbols are 0, and the scores are those of the whitened places.
     *
     * @throws IllegalArgumentException if a shape differs from the link's, there is too little room or no SNR, or neither
     *     the pilots nor a given H tell the streams apart
     */
    public void receive(Slot slot, Decisions decisions) {
        SlotBuffers buffers = slot.buffers;
        TileShape.requireShape(link, "a slot", slot.link);
        TileShape.requireShape(link, "decisions", decisions.link());
        if (buffers.symbols > mostSymbols || buffers.subcarriers > mostSubcarriers) {
            throw new IllegalArgumentException("the receiver has room for %d symbols of %d subcarriers, found %d of %d"
                    .formatted(mostSymbols, mostSubcarriers, buffers.symbols, buffers.subcarriers));
        }
        if (!learns && Double.isNaN(buffers.noiseVariance)) {
            throw new IllegalArgumentException("the slot has no SNR: give one, or let the receiver learn");
        }
        decisions.begin(buffers.symbols * buffers.subcarriers, true);
        if (!reception.band.hasRoomFor(buffers)) {
            reception = roomFor(buffers.span);
        }
        places = 0;
        if (reception.receive(buffers, rounds, learns, decisions)) {
            places = decisions.count();
        }
        for (int place = places; place < decisions.count(); place++) {
            decisions.setInvalid(place);
        }
        if (buffers.refinedChannel != null) {
            reception.writeChannel(buffers.refinedChannel);
        }
    }

    /** The SNR of the last slot: as learnt, or as given unless its pilots showed more noise. NaN if it was lost. */
    public double snrDb() {
        return places == 0 ? Double.NaN : -10 * StrictMath.log10(reception.noise.variance());
    }

    /** The share of the signal's power that both ends together leaked to other subcarriers in the last slot; NaN likewise. */
    public double leakDb() {
        return places == 0 ? Double.NaN : 10 * StrictMath.log10(reception.lags.leak());
    }

    /**
     * The mean of both ends' spectra as a symbol's window sees them, given or learnt, with a point in each octave of the last
     * slot's band.
     *
     * @throws IllegalStateException if no slot was received, or the subcarrier spacing was not given
     */
    public Spectrum spectrum() {
        if (places == 0 || Double.isNaN(spacingHz)) {
            throw new IllegalStateException("a spectrum needs a received slot, and the subcarrier spacing");
        }
        LagTable lags = reception.lags;
        int[] middles = IntStream.iterate(1, lag -> lag < lags.count(), lag -> 2 * lag)
                .map(first -> Math.min(first + first / 2, lags.count() - 1))
                .toArray();
        return middles.length == 0
                ? Spectrum.none()
                : Spectrum.table(
                        Arrays.stream(middles)
                                .mapToDouble(lag -> lag * spacingHz)
                                .toArray(),
                        Arrays.stream(middles)
                                .mapToDouble(
                                        lag -> (lags.variance(true, lag) + lags.variance(false, lag)) / (4 * spacingHz))
                                .map(density -> 10 * StrictMath.log10(density))
                                .toArray());
    }

    /**
     * Copies what zero forcing makes of one place of the last slot, with the phases and leaks taken out: nt complex numbers,
     * into {@code target} from {@code offset} on. They are NaN where the place is invalid.
     */
    public void copyEqualised(int place, double[] target, int offset) {
        reception.whitening.equalise(Objects.checkIndex(place, places), target, offset);
    }

    /** The back end that it runs on; never {@link Backend#AUTO}. */
    public Backend backend() {
        return kernels.backend();
    }

    private Reception roomFor(int span) {
        Reception room =
                new Reception(kernels, shape, new Band(kernels, mostSubcarriers, span), mostSymbols, reduced, detector);
        double width = Double.isNaN(spacingHz) ? 1 : spacingHz;
        room.lags.setSpectrum(true, lag -> transmitSpectrum.rad2PerHz(lag * width) * width);
        room.lags.setSpectrum(false, lag -> receiveSpectrum.rad2PerHz(lag * width) * width);
        return room;
    }

    /** A receiver's options. */
    public static final class Builder {
        private final Link link;
        private final int mostSymbols;
        private final int mostSubcarriers;
        private @Nullable Spectrum transmitSpectrum;
        private @Nullable Spectrum receiveSpectrum;
        private boolean learns;
        private double spacingHz = Double.NaN;
        private Oscillators oscillators = Oscillators.COMMON;
        private int @Nullable [] transmitOscillators;
        private int @Nullable [] receiveOscillators;
        private int rounds = DEFAULT_ROUNDS;
        private Backend backend = Backend.AUTO;
        private Precision precision = Precision.DOUBLE;
        private Function<Link, Detector.Builder> detectors = Detector::fan;

        private Builder(Link link, int mostSymbols, int mostSubcarriers) {
            this.link = link;
            this.mostSymbols = mostSymbols;
            this.mostSubcarriers = mostSubcarriers;
        }

        /** The phase noise of every oscillator. */
        public Builder spectrum(Spectrum spectrum) {
            return spectra(spectrum, spectrum);
        }

        /** The phase noise of each transmitter's oscillator, and of each receiver's. */
        public Builder spectra(Spectrum transmit, Spectrum receive) {
            transmitSpectrum = Objects.requireNonNull(transmit, "transmit");
            receiveSpectrum = Objects.requireNonNull(receive, "receive");
            return this;
        }

        /** Learns the spectra from each slot alone, and its SNR unless it has one. That takes about four times as long. */
        public Builder learn() {
            learns = true;
            return this;
        }

        /** The distance between subcarriers, from 1 Hz to 1 GHz. Every spectrum but {@link Spectrum#none} needs it. */
        public Builder subcarrierSpacingHz(double spacingHz) {
            if (!(spacingHz >= 1 && spacingHz <= 1e9)) {
                throw new IllegalArgumentException(
                        "the subcarrier spacing must be 1 to 1e9 Hz, such as 120e3, found " + spacingHz);
            }
            this.spacingHz = spacingHz;
            return this;
        }

        /** Which streams and antennas share an oscillator; {@link Oscillators#COMMON} by default. */
        public Builder oscillators(Oscillators oscillators) {
            this.oscillators = Objects.requireNonNull(oscillators, "oscillators");
            return this;
        }

        /** The oscillator of each stream, such as 0, 0, 1, 1, in place of {@link #oscillators} at that end. */
        public Builder transmitOscillators(int... ofStream) {
            transmitOscillators = oneForEach(ofStream, link.streams(), "streams");
            return this;
        }

        /** The same for each receive antenna. */
        public Builder receiveOscillators(int... ofAntenna) {
            receiveOscillators = oneForEach(ofAntenna, link.receiveAntennas(), "receive antennas");
            return this;
        }

        /** How often the slot is detected, from 1 to 100. Only the last round runs the {@link #detector}. */
        public Builder rounds(int rounds) {
            if (rounds < 1 || rounds > 100) {
                throw new IllegalArgumentException("the rounds must be 1 to 100, found " + rounds);
            }
            this.rounds = rounds;
            return this;
        }

        /**
         * The detector of the last round and its options, for a link that the receiver supplies; {@code Detector::fan} by
         * default. The receiver sets its back end and precision, and turns its soft output on.
         */
        public Builder detector(Function<Link, Detector.Builder> detectors) {
            this.detectors = Objects.requireNonNull(detectors, "detectors");
            return this;
        }

        /** Where the arithmetic runs; {@link Backend#AUTO}, the fastest, by default. All give the same bits. */
        public Builder backend(Backend backend) {
            this.backend = Objects.requireNonNull(backend, "backend");
            return this;
        }

        /** How wide the arithmetic is; {@link Precision#DOUBLE} by default. */
        public Builder precision(Precision precision) {
            this.precision = Objects.requireNonNull(precision, "precision");
            return this;
        }

        /**
         * Builds a receiver with a workspace of its own.
         *
         * @throws IllegalArgumentException unless it has either spectra with their spacing or {@link #learn}, or if the detector
         *     cannot be built
         * @throws UnsupportedOperationException if the back end cannot run here; the message says why
         */
        public SlotReceiver build() {
            if (learns == (transmitSpectrum != null)) {
                throw new IllegalArgumentException(
                        "a slot receiver needs either the oscillators' spectra or to learn them, found "
                                + (learns ? "both" : "neither"));
            }
            boolean ideal =
                    Spectrum.none().equals(transmitSpectrum) && Spectrum.none().equals(receiveSpectrum);
            if (!learns && !ideal && Double.isNaN(spacingHz)) {
                throw new IllegalArgumentException("a spectrum needs the subcarrier spacing");
            }
            return new SlotReceiver(this);
        }

        /** Each stream's and then each antenna's oscillator, numbered from 0 in the order in which they first appear. */
        private int[] owners() {
            int[] sent = numbered(transmitOscillators, link.streams(), Oscillators.COMMON_TX, 0);
            int transmitters = Arrays.stream(sent).max().orElseThrow() + 1;
            int[] heard = numbered(receiveOscillators, link.receiveAntennas(), Oscillators.COMMON_RX, transmitters);
            return IntStream.concat(Arrays.stream(sent), Arrays.stream(heard)).toArray();
        }

        private int[] numbered(int @Nullable [] given, int count, Oscillators commonHere, int first) {
            boolean common = oscillators == Oscillators.COMMON || oscillators == commonHere;
            int[] names = given != null
                    ? given
                    : common ? new int[count] : IntStream.range(0, count).toArray();
            List<Integer> distinct = Arrays.stream(names).distinct().boxed().toList();
            return Arrays.stream(names)
                    .map(name -> first + distinct.indexOf(name))
                    .toArray();
        }

        private static int[] oneForEach(int[] oscillators, int count, String things) {
            if (oscillators.length != count) {
                throw new IllegalArgumentException("expected an oscillator for each of the %d %s, found %d"
                        .formatted(count, things, oscillators.length));
            }
            return oscillators.clone();
        }
    }
}

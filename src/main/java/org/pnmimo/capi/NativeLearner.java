package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.Learner;
import org.pnmimo.track.LinkFit;
import org.pnmimo.track.Quantity;

/** What stands behind {@code pnmimo_learn} and {@code pnmimo_fit}. */
final class NativeLearner {
    private record Deviation(Quantity quantity, int flag, Options degrees) {}

    private static final List<Deviation> DEVIATIONS = List.of(
            new Deviation(Quantity.TX_PHASE_NOISE, Header.TX_PHASE_NOISE, Options.TX_PHASE_NOISE_DEGREES),
            new Deviation(Quantity.RX_PHASE_NOISE, Header.RX_PHASE_NOISE, Options.RX_PHASE_NOISE_DEGREES),
            new Deviation(Quantity.TX_PHASE_WALK, Header.TX_PHASE_WALK, Options.TX_PHASE_WALK_DEGREES),
            new Deviation(Quantity.RX_PHASE_WALK, Header.RX_PHASE_WALK, Options.RX_PHASE_WALK_DEGREES));

    private final BatchReader reader;
    private final Pilots pilots;
    private final Learner.Builder builder;
    private final Map<Quantity, Double> given = new EnumMap<>(Quantity.class);
    private final boolean listsOscillators;
    private @Nullable Learner learner;
    /** Keeps its arena, and so all that it points to, alive. */
    private MemorySegment lastFit = MemorySegment.NULL;

    NativeLearner(OptionsReader options, LinkReader links, DetectorSettings detector) {
        long known = options.word(Options.KNOWN_DEVIATIONS);
        if (known >>> DEVIATIONS.size() != 0) {
            throw new IllegalArgumentException("known_deviations must hold pnmimo_deviation flags, found " + known);
        }
        // Each end's deviation is given by itself, so that the other's can be learnt.
        Link link = options.isSet(Options.PHASE_COVARIANCE_RAD2) ? links.link() : links.linkWith(PhaseNoise.none());
        builder = Learner.of(link)
                .tracking(options.isSet(Options.TRACKING))
                .vectorsPerStep(NativeTracker.vectorsPerStep(options))
                .detector(detector);
        links.oscillators().ifPresent(builder::oscillators);
        options.integers(Options.BINS, NativeTracker.vectorsPerStep(options)).ifPresent(builder::bins);
        if (options.isSet(Options.TRACKING)) {
            options.realBehind(Options.MAX_OFFSET_DEGREES).ifPresent(builder::maxOffsetDegrees);
        }
        if (options.isSet(Options.ESTIMATE_CHANNEL)) {
            builder.withoutChannel();
        }
        reader = new BatchReader(link, options.isSet(Options.ESTIMATE_CHANNEL));
        pilots = new Pilots(link.streams());
        listsOscillators = links.listsOscillators();
        for (Deviation deviation : DEVIATIONS) {
            double degrees = options.real(deviation.degrees());
            if (degrees != 0 || (known & deviation.flag()) != 0) {
                given.put(deviation.quantity(), degrees);
            }
        }
    }

    void add(Struct<Batch> batch, int count) {
        if (count > 0) {
            learner()
                    .add(
                            reader.perhapsWithoutSnr(batch, count),
                            pilots.symbols(batch, count),
                            pilots.mask(batch, count));
        }
        if (batch.isSet(Batch.ENDS_FRAME)) {
            learner().endFrame();
        }
    }

    /** The address of a {@code pnmimo_link_fit}, which is valid until the next one. */
    long fit() {
        LinkFit fit = learner().fit();
        Arena arena = Arena.ofAuto();
        Struct<Header.LinkFit> found = new Struct<>(Header.LinkFit.values());
        fit.estimates()
                .forEach((quantity, estimate) -> found.set(
                        field(quantity),
                        arena.allocateFrom(JAVA_DOUBLE, estimate.value(), estimate.low(), estimate.high())
                                .address()));
        if (fit.estimates().containsKey(Quantity.SNR_DB)) {
            fit.link()
                    .noiseCovariance()
                    .map(noise -> arena.allocateFrom(
                            JAVA_DOUBLE, entries(noise, fit.link().receiveAntennas())))
                    .ifPresent(entries -> found.set(Header.LinkFit.NOISE_COVARIANCE, entries.address()));
        }
        String caveats = fit.caveats().stream().map(line -> line + "\n").collect(Collectors.joining());
        found.set(Header.LinkFit.CAVEATS, arena.allocateFrom(caveats).address());
        found.set(
                        Header.LinkFit.OSCILLATORS,
                        arena.allocateFrom(fit.oscillators().toString()).address())
                .set(Header.LinkFit.INITIAL_CHANNEL_ERROR, Double.doubleToLongBits(fit.channelError()))
                .set(Header.LinkFit.CHANNEL_DRIFT, Double.doubleToLongBits(fit.channelDrift()));
        lastFit = arena.allocate(found.bytes(), Long.BYTES);
        found.writeTo(lastFit.address());
        return lastFit.address();
    }

    private static Header.LinkFit field(Quantity quantity) {
        return switch (quantity) {
            case SNR_DB -> Header.LinkFit.SNR_DB;
            case TX_PHASE_NOISE -> Header.LinkFit.TX_PHASE_NOISE_DEGREES;
            case RX_PHASE_NOISE -> Header.LinkFit.RX_PHASE_NOISE_DEGREES;
            case TX_PHASE_WALK -> Header.LinkFit.TX_PHASE_WALK_DEGREES;
            case RX_PHASE_WALK -> Header.LinkFit.RX_PHASE_WALK_DEGREES;
        };
    }

    /** Most detectors never learn, so the learner is built, and its limits apply, only when it is needed. */
    private Learner learner() {
        if (learner == null) {
            if (listsOscillators) {
                throw new IllegalArgumentException(
                        "learning takes oscillators by name, not tx_oscillators or rx_oscillators");
            }
            given.forEach(builder::given);
            learner = builder.build();
        }
        return learner;
    }

    /** S = C·Cᴴ times the mean variance. */
    private static double[] entries(NoiseCovariance noise, int size) {
        double[] c = noise.normalisedRoot();
        double variance = StrictMath.pow(10, -noise.snrDb() / 10);
        double[] s = new double[c.length];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                for (int k = 0; k < size; k++) {
                    int left = 2 * (row * size + k);
                    int right = 2 * (column * size + k);
                    s[2 * (row * size + column)] += variance * (c[left] * c[right] + c[left + 1] * c[right + 1]);
                    s[2 * (row * size + column) + 1] += variance * (c[left + 1] * c[right] - c[left] * c[right + 1]);
                }
            }
        }
        return s;
    }
}

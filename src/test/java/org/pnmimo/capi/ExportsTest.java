package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.CHeader;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.ofdm.Slot;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.ofdm.Spectrum;
import org.pnmimo.testing.Allocations;
import org.pnmimo.track.Track;
import org.pnmimo.track.Tracker;

/** What can be checked without a C compiler. The rest is in native/test. */
class ExportsTest {
    @Test
    void anErrorBecomesACodeAndAMessageThatFitsItsBuffer() throws IOException {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment buffer = arena.allocate(4096);
            int result = Exports.report(new StackOverflowError("x".repeat(2000)), buffer.address());
            assertThat(CHeader.read().constants()).contains("PNMIMO_ERROR_INTERNAL = " + result);
            assertThat(buffer.getString(0)).contains("StackOverflowError").hasSize(1023);
        }
    }

    @Test
    void aBatchThatKeepsItsBuffersAllocatesNothing() {
        try (Arena arena = Arena.ofConfined()) {
            NativeDetector detector = softQpsk(arena, Map.of());
            MemorySegment symbols = arena.allocate(JAVA_INT, 2);
            Struct<Batch> batch = struct(
                    Batch.values(),
                    Map.of(
                            Batch.COUNT, 2L,
                            Batch.CHANNELS,
                                    arena.allocateFrom(JAVA_DOUBLE, 1, 0, -1, 0).address(),
                            Batch.RECEIVED,
                                    arena.allocateFrom(JAVA_DOUBLE, 0.7, -0.7, 0.7, -0.7)
                                            .address(),
                            Batch.SNR_DB, arena.allocateFrom(JAVA_DOUBLE, 20.0).address(),
                            Batch.PRIORS_FLOAT, arena.allocate(JAVA_FLOAT, 4).address(),
                            Batch.LLRS_INT8, arena.allocate(4).address(),
                            Batch.SYMBOLS, symbols.address()));
            long bytes = Allocations.least(1000, 1000, () -> detector.detect(batch));
            assertThat(bytes).isZero();
            assertThat(symbols.toArray(JAVA_INT)).containsExactly(0b01, 0b10);
        }
    }

    @Test
    void aTrackedFrameIsJavasBitForBitAndAllocatesNothing() {
        int steps = 40;
        double[] channel = {1, 0};
        double[] received = new Random(1).doubles(2L * steps, -1, 1).toArray();
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());
        Tracker tracker = Tracker.of(link, PhaseNoise.independentDegrees(2, 0))
                .detector(each -> Detector.nearMl(each).backend(Backend.SCALAR))
                .soft(true)
                .build();
        Track track = tracker.newTrack(steps);
        Observations frame = Observations.of(link, channel, received).snrDb(8);
        long inJava = Allocations.least(40, 25, () -> {
            tracker.track(frame, null, track);
            tracker.finish(track);
        });
        try (Arena arena = Arena.ofConfined()) {
            NativeDetector detector = softQpsk(
                    arena, Map.of(Options.TRACKING, 1L, Options.TX_PHASE_WALK_DEGREES, Double.doubleToLongBits(2)));
            MemorySegment llrs = arena.allocate(JAVA_DOUBLE, 2L * steps);
            MemorySegment phases = arena.allocate(JAVA_DOUBLE, 2L * steps);
            Struct<Batch> batch = struct(
                    Batch.values(),
                    Map.of(
                            Batch.COUNT, (long) steps,
                            Batch.VECTORS_PER_CHANNEL, (long) steps,
                            Batch.CHANNELS,
                                    arena.allocateFrom(JAVA_DOUBLE, channel).address(),
                            Batch.RECEIVED,
                                    arena.allocateFrom(JAVA_DOUBLE, received).address(),
                            Batch.SNR_DB, arena.allocateFrom(JAVA_DOUBLE, 8.0).address(),
                            Batch.ENDS_FRAME, 1L,
                            Batch.FINISHED, arena.allocate(JAVA_LONG).address(),
                            Batch.LLRS, llrs.address(),
                            Batch.PHASES_RAD, phases.address()));
            long inC = Allocations.least(1000, 25, () -> detector.track(batch));
            assertThat(inJava).isZero();
            assertThat(inC).isZero();
            for (int i = 0; i < 2 * steps; i++) {
                assertThat(llrs.getAtIndex(JAVA_DOUBLE, i))
                        .isEqualTo(track.decisions().llr(i / 2, 0, i % 2));
                assertThat(phases.getAtIndex(JAVA_DOUBLE, i)).isEqualTo(track.phaseRad(i / 2, i % 2));
            }
        }
    }

    @Test
    void aSlotIsJavasBitForBitAndAllocatesNothing() {
        int symbols = 2;
        int subcarriers = 12;
        int count = symbols * subcarriers;
        double[] sent = new Random(2)
                .ints(2L * count, 0, 2)
                .mapToDouble(bit -> Math.sqrt(0.5) * (1 - 2 * bit))
                .toArray();
        double[] pilots = Arrays.copyOf(Arrays.copyOf(sent, 2 * subcarriers + 4), sent.length);
        long[] bins = LongStream.range(0, subcarriers).map(k -> k + 3 * (k / 6)).toArray();
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());
        double[] expected = new double[2 * count];
        SlotReceiver.of(link, symbols, subcarriers)
                .spectrum(Spectrum.named("3gpp-c", 60e9))
                .subcarrierSpacingHz(120e3)
                .backend(Backend.SCALAR)
                .build()
                .receive(
                        Slot.of(link, symbols, subcarriers, sent, pilots)
                                .bins(Arrays.stream(bins)
                                        .mapToInt(Math::toIntExact)
                                        .toArray())
                                .snrDb(6),
                        Decisions.into(link, count).llrs(expected));
        try (Arena arena = Arena.ofConfined()) {
            long spectrum = arena.allocateFrom("3gpp-c").address();
            NativeDetector detector = softQpsk(
                    arena,
                    Map.of(
                            Options.SLOT_SYMBOLS,
                            (long) symbols,
                            Options.SLOT_SUBCARRIERS,
                            (long) subcarriers,
                            Options.TX_SPECTRUM,
                            spectrum,
                            Options.RX_SPECTRUM,
                            spectrum,
                            Options.CARRIER_HZ,
                            Double.doubleToLongBits(60e9),
                            Options.SUBCARRIER_SPACING_HZ,
                            Double.doubleToLongBits(120e3)));
            MemorySegment llrs = arena.allocate(JAVA_DOUBLE, expected.length);
            Struct<Batch> batch = struct(
                    Batch.values(),
                    Map.of(
                            Batch.COUNT, (long) count,
                            Batch.SUBCARRIERS, (long) subcarriers,
                            Batch.RECEIVED,
                                    arena.allocateFrom(JAVA_DOUBLE, sent).address(),
                            Batch.PILOTS,
                                    arena.allocateFrom(JAVA_DOUBLE, pilots).address(),
                            Batch.BINS, arena.allocateFrom(JAVA_LONG, bins).address(),
                            Batch.SNR_DB, arena.allocateFrom(JAVA_DOUBLE, 6.0).address(),
                            Batch.LLRS, llrs.address()));
            assertThat(Allocations.least(1000, 10, () -> detector.receiver().receive(batch)))
                    .isZero();
            assertThat(llrs.toArray(JAVA_DOUBLE)).containsExactly(expected);
            assertThat(expected[expected.length - 1] * sent[sent.length - 1]).isPositive();
        }
    }

    private static NativeDetector softQpsk(Arena arena, Map<Options, Long> more) {
        Map<Options, Long> options = new EnumMap<>(Options.class);
        options.putAll(more);
        options.putAll(Map.of(Options.STREAMS, 1L, Options.RECEIVE_ANTENNAS, 1L, Options.QAM, 4L, Options.SOFT, 1L));
        options.put(Options.BACKEND, arena.allocateFrom("scalar").address());
        return new NativeDetector(new OptionsReader(struct(Options.values(), options)));
    }

    private static <F extends Enum<F>> Struct<F> struct(F[] fields, Map<F, Long> values) {
        Struct<F> struct = new Struct<>(fields);
        values.forEach(struct::set);
        return struct;
    }
}

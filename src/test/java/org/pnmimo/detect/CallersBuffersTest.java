package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

/** Every type and layout of buffer, against the same vectors taken one at a time from interleaved doubles. */
class CallersBuffersTest {
    private static final Link LINK = Capture.link(2, 2, 16, 2, 2);
    private static final byte UNTOUCHED = 99;

    private static final class Case {
        final SplittableRandom random;
        final Link link;
        final Detector.Builder builder;
        final int capacity;
        final int count;
        final int run;
        final int bits;
        final double[] h;
        final double[] y;
        final double[] snrDb;
        final double[] priors;

        Case(int seed) {
            random = new SplittableRandom(seed);
            int nt = seed % 8 == 7 ? 16 : 1 + random.nextInt(5);
            link = Capture.link(nt, nt + random.nextInt(3), 4 << (2 * random.nextInt(3)), 2, 1);
            String name = List.of("lmmse-unbiased", "fan", "siw").get(nt > 4 ? 0 : seed % 3);
            builder = Detector.named(name, link)
                    .soft(true)
                    .precision(name.equals("siw") || random.nextBoolean() ? Precision.DOUBLE : Precision.SINGLE);
            run = List.of(1, 1, 3, 14, 70).get(random.nextInt(5));
            capacity = run * (1 + random.nextInt(150) / run + (run == 14 ? 8 : 0));
            count = random.nextBoolean() ? capacity : 1 + random.nextInt(capacity);
            bits = nt * link.constellation().bitsPerSymbol();
            Capture capture =
                    new Capture(link, 20, Capture.rayleighChannels(link, capacity / run, seed), capacity, seed);
            // Whole numbers, which every type holds exactly.
            h = Arrays.stream(capture.channels)
                    .map(part -> Math.round(1000 * part))
                    .toArray();
            y = Arrays.stream(capture.received)
                    .map(part -> Math.round(1000 * part))
                    .toArray();
            snrDb = random.nextBoolean()
                    ? null
                    : random.doubles(capacity, -45, -35).toArray();
            if (snrDb != null) {
                snrDb[random.nextInt(capacity)] = Double.NaN;
            }
            priors = random.nextBoolean()
                    ? null
                    : random.ints(capacity * (long) bits, -3, 4)
                            .asDoubleStream()
                            .toArray();
        }

        Observations inSomeBuffers() {
            boolean planar = random.nextBoolean();
            double[] channels = planar ? planes(h, capacity / run) : h;
            double[] received = planar ? planes(y, capacity) : y;
            Observations observations = switch (random.nextInt(6)) {
                case 0 -> Observations.of(link, channels, received);
                case 1 -> Observations.of(link, floats(channels), floats(received));
                case 2 -> Observations.of(link, shorts(channels), shorts(received));
                case 3 -> Observations.of(link, floats(channels), shorts(received));
                case 4 ->
                    Observations.of(
                            link,
                            Arena.ofAuto().allocateFrom(ValueLayout.JAVA_DOUBLE, channels),
                            ValueLayout.JAVA_DOUBLE,
                            Arena.ofAuto().allocateFrom(ValueLayout.JAVA_SHORT, shorts(received)),
                            ValueLayout.JAVA_SHORT);
                default ->
                    Observations.of(
                            link,
                            MemorySegment.ofArray(floats(channels)),
                            MemorySegment.ofArray(floats(received)),
                            ValueLayout.JAVA_FLOAT);
            };
            if (priors != null) {
                observations.priors(floats(planar ? planes(priors, capacity) : priors));
            }
            observations = snrDb == null ? observations.snrDb(-40) : observations.snrDb(snrDb);
            return (planar ? observations.planar() : observations).count(count);
        }

        Outcome alone(Detector detector, int vector) {
            Observations one = Observations.of(link, entry(h, capacity / run, vector / run), entry(y, capacity, vector))
                    .snrDb(new double[] {snrDb == null ? -40 : snrDb[vector]});
            return Outcome.of(detector, priors == null ? one : one.priors(entry(priors, capacity, vector)));
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 48);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void resultsAreThoseOfEachVectorAlone(int seed) {
        assertResultsOfEachVectorAlone(new Case(seed), seed % 4 == 0 ? Backend.SCALAR : Backend.VECTOR);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nativeResultsAreThoseOfEachVectorAlone(int seed) {
        TestedBackends.assumeNative();
        Case test = new Case(seed);
        test.builder.threads(1 + seed % 2);
        assertResultsOfEachVectorAlone(test, Backend.NATIVE);
    }

    private static void assertResultsOfEachVectorAlone(Case test, Backend backend) {
        int nt = test.link.streams();
        boolean planar = test.random.nextBoolean();
        int[] symbols = new int[test.capacity * nt];
        byte[] bits = new byte[test.capacity * test.bits];
        Arrays.fill(bits, UNTOUCHED);
        double[] scores = new double[test.capacity];
        byte[] status = new byte[test.capacity];
        float[] llrs = new float[bits.length];
        MemorySegment bytes = Arena.ofAuto().allocate(bits.length);
        Decisions decisions =
                Decisions.into(test.link, test.capacity).symbols(symbols).bits(bits);
        (planar ? decisions.planar() : decisions).scores(scores).statusCodes(status);
        Detector detector = test.builder.backend(backend).build();
        detector.detect(test.inSomeBuffers(), decisions.llrs(llrs));
        detector.detect(test.inSomeBuffers(), decisions.llrs(bytes, 8));

        Detector scalar = test.builder.backend(Backend.SCALAR).build();
        for (int v = 0; v < test.count; v++) {
            Outcome expected = test.alone(scalar, v);
            assertThat(status[v]).isEqualTo((byte) expected.statuses()[0].code());
            assertThat(scores[v]).isEqualTo(expected.scores()[0]);
            double[] exact = expected.llrs();
            for (int i = 0; i < test.bits; i++) {
                int stream = i / (test.bits / nt);
                int place = planar ? i * test.capacity + v : v * test.bits + i;
                assertThat(new double[] {
                            symbols[planar ? stream * test.capacity + v : v * nt + stream],
                            bits[place],
                            llrs[place],
                            bytes.get(ValueLayout.JAVA_BYTE, place)
                        })
                        .containsExactly(
                                expected.decisions().symbol(0, stream),
                                exact[i] < 0 ? 1 : 0,
                                (float) exact[i],
                                Math.clamp(Math.rint(8 * exact[i]), -127, 127) + 0.0);
            }
        }
        assertThat(IntStream.range(0, bits.length)
                        .filter(i -> bits[i] == UNTOUCHED)
                        .count())
                .isEqualTo((test.capacity - test.count) * (long) test.bits);
    }

    @Test
    void skippingTheScoresChangesNoDecision() {
        Capture capture = Capture.rayleigh(LINK, 15, 50, 1);
        for (Detector.Builder builder : Variants.all(LINK)) {
            Outcome scored = Outcome.of(builder.soft(true).maxNodes(6), capture.observations());
            Outcome unscored = Outcome.withoutScores(builder, capture.observations());
            assertThat(unscored.llrs()).isEqualTo(scored.llrs());
            assertThat(unscored.statuses()).isEqualTo(scored.statuses());
            assertThatThrownBy(unscored::scores).hasMessageContaining("no buffer for the scores");
        }
    }

    @Test
    void aBufferThatCannotServeIsRefusedWithItsCause() {
        Decisions decisions = Decisions.into(LINK, 3);
        assertThatThrownBy(() -> decisions.llrs(new float[23])).hasMessage("the LLRs must have 24 values, found 23");
        assertThatThrownBy(() -> decisions.llrs(new byte[24], 0)).hasMessageContaining("scale");
        assertThatThrownBy(
                        () -> decisions.bits(MemorySegment.ofArray(new byte[24]).asReadOnly()))
                .hasMessageContaining("can be written");
        Observations observations = Capture.rayleigh(LINK, 15, 3, 1).observations();
        assertThatThrownBy(() -> Detector.lmmse(LINK).build().detect(observations, decisions.llrs(new float[24])))
                .hasMessageContaining("needs a detector with soft output");
    }

    @Test
    void llrsMayReplaceTheirPriorsInDoublePrecisionAlone() {
        double[] priors = Capture.gaussians(new SplittableRandom(1), 8 * 150, 2);
        Observations observations =
                Capture.rayleigh(LINK, 15, 150, 1).observations().priors(priors);
        Detector.Builder builder = Detector.fan(LINK).soft(true).backend(Backend.VECTOR);
        double[] expected = Outcome.of(builder, observations).llrs();
        Decisions inPlace = Decisions.into(LINK, 150).llrs(priors);
        builder.build().detect(observations, inPlace);
        assertThat(priors).isEqualTo(expected);
        assertThatThrownBy(() -> builder.precision(Precision.SINGLE).build().detect(observations, inPlace))
                .hasMessageContaining("another buffer than the priors");
    }

    @Test
    void aClipBeyondTheFloatsLeavesTheirLlrsFinite() {
        double[] priors = new double[8];
        Arrays.fill(priors, Double.POSITIVE_INFINITY);
        float[] llrs = new float[8];
        Decisions decisions = Decisions.into(LINK, 1).llrs(llrs);
        Detector.lmmse(LINK)
                .soft(true)
                .llrClip(1e300)
                .build()
                .detect(Capture.rayleigh(LINK, 15, 1, 1).observations().priors(priors), decisions);
        assertThat(decisions.status(0)).isEqualTo(Status.OK);
        assertThat(llrs).containsOnly(Float.MAX_VALUE);
    }

    private static double[] entry(double[] all, int entries, int index) {
        return Arrays.copyOfRange(all, index * (all.length / entries), (index + 1) * (all.length / entries));
    }

    private static double[] planes(double[] all, int entries) {
        return IntStream.range(0, all.length)
                .mapToDouble(i -> all[i % entries * (all.length / entries) + i / entries])
                .toArray();
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
        return floats;
    }

    private static short[] shorts(double[] values) {
        short[] shorts = new short[values.length];
        IntStream.range(0, values.length).forEach(i -> shorts[i] = (short) values[i]);
        return shorts;
    }
}

package org.pnmimo.ofdm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Status;
import org.pnmimo.ofdm.Air.Pattern;

/** Each slot is set against a detector that has ideal oscillators and the true H. */
class RealSlotsTest {
    private static final double LOSS = 0.025;

    static Stream<Arguments> slots() {
        return Stream.of(
                slot("any common phases", air -> air.anyCommonPhases = true),
                slot("an offset of a tenth of a subcarrier", air -> air.offset = 0.1),
                slot("an offset and ideal oscillators", air -> {
                    air.offset = 0.1;
                    air.phaseDegrees = 0;
                }),
                slot("late paths", air -> {
                    air.firstDelay = 0.05;
                    air.lastDelay = 0.07;
                }),
                slot("early paths", air -> {
                    air.firstDelay = -0.06;
                    air.lastDelay = -0.04;
                }),
                slot("paths all over the prefix", air -> air.lastDelay = 0.07),
                slot("an offset, and no pilots beside the reference symbol", air -> {
                    air.trackEvery = 0;
                    air.offset = 0.03;
                }),
                slot("random pilots", air -> air.pattern = Pattern.RANDOM),
                slot("the reference symbol last", air -> air.references = new int[] {13}),
                slot("an H that changes", air -> {
                    air.references = new int[] {2, 7, 11};
                    air.doppler = 0.015;
                }),
                slot(
                        "gaps",
                        air -> air.bins = IntStream.range(-100, 140)
                                .filter(k -> k < -40 || (k >= 8 && k < 44) || k >= 92)
                                .toArray()),
                slot("12 subcarriers", air -> {
                    air.bins = IntStream.range(0, 12).toArray();
                    air.qams = new int[] {16, 16};
                }),
                slot("3300 subcarriers", air -> {
                    air.bins = IntStream.range(0, 3300).toArray();
                    air.symbols = 4;
                }),
                slot("users on their own subcarriers, with their own QAMs and offsets", air -> {
                    air.qams = new int[] {16, 64, 256};
                    air.antennas = 4;
                    air.senders = new int[] {0, 1, 2};
                    air.pattern = Pattern.COMBS;
                    air.offset = 0.02;
                }),
                slot("an oscillator at every antenna", air -> {
                    air.senders = new int[] {0, 1};
                    air.antennas = 4;
                    air.hearers = new int[] {0, 1, 2, 3};
                    air.anyCommonPhases = true;
                    air.snrDb = 20;
                }),
                slot("8 streams under a cover code in time, at 64 antennas, with an offset", air -> {
                    air.qams = new int[] {16, 16, 16, 16, 16, 16, 16, 16};
                    air.antennas = 64;
                    air.bins = IntStream.range(0, 48).toArray();
                    air.pattern = Pattern.COVER_CODES_IN_TIME;
                    air.references = new int[] {2, 3};
                    air.offset = 0.05;
                    air.snrDb = 5;
                }),
                slot("an oscillator at every antenna, and one pilot in a symbol", air -> {
                    air.bins = IntStream.range(0, 16).toArray();
                    air.qams = new int[] {4, 4, 4, 4};
                    air.antennas = 4;
                    air.senders = new int[] {0, 1, 2, 3};
                    air.hearers = air.senders;
                }),
                slot("more streams than antennas", air -> {
                    air.qams = new int[] {4, 4};
                    air.antennas = 1;
                }),
                slot("no phase noise at 10 dB", air -> {
                    air.phaseDegrees = 0;
                    air.snrDb = 10;
                }),
                slot("70 dB", air -> air.snrDb = 70));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("slots")
    void aSlotComesNearTheIdealLink(String name, Consumer<Air> change) {
        Air air = new Air();
        change.accept(air);
        air.send(3);
        assertThat(air.gmi()).isGreaterThan(air.idealGmi() - LOSS);
    }

    @Test
    void withoutPhaseNoiseTheEdgesOfTheBandAreCleanToo() {
        Air air = new Air();
        air.phaseDegrees = 0;
        air.snrDb = 45;
        air.qams = new int[] {256, 256};
        air.send(3);
        assertThat(air.gmi()).isGreaterThan(air.idealGmi() - 0.001);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.02, 1", "0.05, 0.02, 1", "0, 0.6, 1", "0.02, 0.02, 0"})
    void aGivenChannelIsAFirstEstimate(double error, double lastDelay, int references) {
        Air air = new Air();
        air.lastDelay = lastDelay;
        air.anyCommonPhases = true;
        air.references = Arrays.copyOf(air.references, references);
        air.send(3);
        Random random = new Random(1);
        double[] given = Arrays.stream(air.channels, 0, 8 * air.bins.length)
                .map(part -> part + error * random.nextGaussian())
                .toArray();
        assertThat(air.gmi(air.receive(air.receiver().build(), air.slot().channel(given))))
                .isGreaterThan(air.idealGmi() - LOSS);
    }

    @ParameterizedTest
    @CsvSource({
        "5, NaN, 0, 1",
        "5, 0, 0, 1",
        "5, 0.3, 0, 1",
        "5, 1, 0.3, 1",
        "5, 1, 1000, 1",
        "5, 1e30, 0, 1",
        "5, 1, 0.5, 0",
        "2, 1, 0.5, 1",
        "2, NaN, 0, 1"
    })
    void aSpoiltSymbolHarmsNoOtherAndClaimsNothing(int spoilt, double gain, double burst, int trackEvery) {
        Air air = new Air();
        air.trackEvery = trackEvery;
        air.references = spoilt == 2 ? new int[] {2, 11} : air.references;
        air.send(3);
        SlotReceiver receiver = air.receiver().build();
        double before = air.gmi(air.receive(receiver, air.slot()), symbol -> symbol != spoilt);
        Random random = new Random(1);
        int length = 4 * air.bins.length;
        for (int i = spoilt * length; i < (spoilt + 1) * length; i++) {
            air.y[i] = gain * air.y[i] + burst * random.nextGaussian();
        }
        Decisions decisions = air.receive(receiver, air.slot());
        assertThat(air.gmi(decisions, symbol -> symbol != spoilt)).isGreaterThan(before - 0.003);
        if (spoilt != 2) {
            assertThat(air.gmi(decisions, symbol -> symbol == spoilt)).isGreaterThan(-0.05);
        }
        assertThat(decisions.status(spoilt * air.bins.length)).isEqualTo(gain <= 1 ? Status.OK : Status.INVALID);
    }

    private static Arguments slot(String name, Consumer<Air> change) {
        return Arguments.of(name, change);
    }
}

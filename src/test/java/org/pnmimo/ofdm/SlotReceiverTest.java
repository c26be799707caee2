package org.pnmimo.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.detect.Backends;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.testing.Allocations;

class SlotReceiverTest {
    @Test
    void everyBackEndGivesTheSameBitsInEachPrecision() {
        Air air = new Air();
        air.symbols = 11;
        air.bins = IntStream.range(0, 40).map(k -> k < 20 ? k : k + 7).toArray();
        air.antennas = 9;
        air.senders = new int[] {0, 1};
        air.references = new int[] {1, 8};
        air.trackEvery = 2;
        air.snrDb = 10;
        air.send(1);
        for (Precision precision : Precision.values()) {
            double[] scalar = llrs(
                    air,
                    air.receiver().precision(precision).backend(Backend.SCALAR).build(),
                    air.slot());
            for (Backend backend : List.of(Backend.VECTOR, Backend.NATIVE)) {
                if (Backends.whyUnavailable(backend).isEmpty()) {
                    assertThat(llrs(
                                    air,
                                    air.receiver()
                                            .precision(precision)
                                            .backend(backend)
                                            .build(),
                                    air.slot()))
                            .as("%s in %s", backend, precision)
                            .isEqualTo(scalar);
                }
            }
        }
    }

    @Test
    void aResultDependsOnNeitherTheRoomNorEarlierSlotsNorTheUnits() {
        Air small = new Air();
        small.symbols = 7;
        small.bins = IntStream.range(0, 36).toArray();
        small.send(2);
        Air wide = new Air();
        wide.bins = IntStream.range(0, 132).map(k -> k < 60 ? k : k + 300).toArray();
        wide.references = new int[] {2, 11};
        wide.send(3);
        wide.y[777] = Double.NaN;
        double[] alone = llrs(small, small.receiver().build(), small.slot());
        SlotReceiver used = wide.receiver().build();
        wide.receive(used, wide.slot());
        assertThat(llrs(small, used, small.slot())).isEqualTo(alone);

        Arrays.setAll(small.y, i -> small.y[i] * 0x1p-30);
        double[] tiny = llrs(small, used, small.slotWithoutSnr().snrDb(small.snrDb + 600 * Math.log10(2)));
        assertThat(tiny).containsExactly(alone, within(0.05));
    }

    @Test
    void knownSymbolsHaveLlrsOfZeroAndLeaveTheOtherStreamsTheirs() {
        Air air = new Air().send(1);
        int place = 5 * air.bins.length + 40;
        air.mask[2 * place] = 1;
        System.arraycopy(air.x, 4 * place, air.pilots, 4 * place, 2);
        Decisions decisions = air.receive(air.receiver().build(), air.slot());
        for (int i = 0; i < air.mask.length; i++) {
            assertThat(decisions.llr(i / 2, i % 2, 3) == 0).isEqualTo(air.mask[i] == 1);
        }
        assertThat(decisions.symbol(place, 1)).isEqualTo(air.sent[2 * place + 1]);
    }

    @Test
    void theRefinedChannelIsNearerThanTheReferenceSymbolsAlone() {
        Air air = new Air();
        air.phaseDegrees = 0;
        air.send(3);
        double[] channel = new double[8 * air.bins.length];
        air.receive(air.receiver().rounds(1).build(), air.slot().refinedChannel(channel));
        double first = errorDb(channel, air.channels);
        air.receive(air.receiver().build(), air.slot().refinedChannel(channel));
        assertThat(first).isLessThan(-air.snrDb - 4);
        assertThat(errorDb(channel, air.channels)).isLessThan(first - 4);
    }

    @Test
    void learningFindsTheSnrTheLeakAndTheSpectrum() {
        Air air = new Air();
        air.bins = IntStream.range(0, 264).toArray();
        air.send(3);
        SlotReceiver learner = air.untold().learn().build();
        assertThat(air.gmi(air.receive(learner, air.slotWithoutSnr()))).isGreaterThan(air.gmi() - 0.005);
        assertThat(learner.snrDb()).isCloseTo(air.snrDb, within(1.0));
        assertThat(learner.leakDb()).isCloseTo(air.leakDb(), within(1.5));
        assertThat(learner.spectrum().dbcPerHz(1e6)).isCloseTo(air.spectrum().dbcPerHz(1e6), within(3.0));
    }

    @Test
    void aGivenChannelThatHoldsThePilotsOwnNoiseDoesNotHideIt() {
        Air air = new Air();
        air.qams = new int[] {16};
        air.phaseDegrees = 0;
        air.snrDb = 20;
        air.pattern = Air.Pattern.RANDOM;
        air.trackEvery = 0;
        air.send(3);
        double[] quotients = new double[4 * air.bins.length];
        for (int i = 0; i < quotients.length; i += 2) {
            int at = 2 * quotients.length + i;
            int pilot = at / 4 * 2;
            quotients[i] = air.y[at] * air.pilots[pilot] + air.y[at + 1] * air.pilots[pilot + 1];
            quotients[i + 1] = air.y[at + 1] * air.pilots[pilot] - air.y[at] * air.pilots[pilot + 1];
        }
        SlotReceiver learner = air.untold().learn().build();
        air.receive(learner, air.slotWithoutSnr().channel(quotients));
        assertThat(learner.snrDb()).isCloseTo(20, within(1.0));
    }

    @Test
    void manyRoundsDoNoHarm() {
        Air air = new Air();
        air.qams = new int[] {256, 256, 256, 256};
        air.antennas = 4;
        air.senders = new int[] {0, 1, 2, 3};
        air.snrDb = 26;
        air.send(2);
        assertThat(air.gmi(air.receive(air.receiver().rounds(30).build(), air.slot())))
                .isGreaterThan(air.gmi());
    }

    @Test
    void aGivenSpectrumLeaksWhatItsClosedFormSays() {
        Air air = new Air().send(1);
        SlotReceiver receiver = air.receiver().build();
        air.receive(receiver, air.slot());
        assertThat(receiver.leakDb()).isCloseTo(air.leakDb(), within(0.1));
    }

    @Test
    void anSnrThatIsFarTooHighGivesWayToThePilots() {
        Air air = new Air();
        air.snrDb = 20;
        air.send(3);
        SlotReceiver receiver = air.receiver().build();
        assertThat(air.gmi(air.receive(receiver, air.slot().snrDb(45)))).isGreaterThan(air.gmi() - 0.02);
        assertThat(receiver.snrDb()).isCloseTo(20, within(1.5));
    }

    @Test
    void aSlotThatLostItsReferenceSymbolIsInvalid() {
        Air air = new Air().send(1);
        int length = 4 * air.bins.length;
        Arrays.fill(air.y, 2 * length, 3 * length, Double.NaN);
        SlotReceiver receiver = air.receiver().build();
        Decisions decisions = air.receive(receiver, air.slot());
        assertThat(IntStream.range(0, air.places()).mapToObj(decisions::status)).containsOnly(Status.INVALID);
        assertThat(receiver.snrDb()).isNaN();
    }

    @Test
    void pilotsThatCannotTellTheStreamsApartAreRefused() {
        Air air = new Air();
        air.pattern = Air.Pattern.ALIKE;
        air.send(1);
        assertThatIllegalArgumentException()
                .isThrownBy(air::gmi)
                .withMessageContaining("cannot tell the streams apart");
    }

    @Test
    void badOptionsAndShapesAreRefusedByName() {
        Air air = new Air().send(1);
        SlotReceiver receiver = air.receiver().build();
        refused(() -> air.untold().build(), "neither");
        refused(() -> air.receiver().learn().build(), "both");
        refused(
                () -> SlotReceiver.of(air.link(), 14, 12)
                        .spectrum(air.spectrum())
                        .build(),
                "spacing");
        refused(() -> SlotReceiver.of(Link.of(1, 1, Constellation.psk(8), PhaseNoise.none()), 1, 12), "square QAM");
        refused(() -> air.receiver().transmitOscillators(0), "each of the 2 streams");
        refused(() -> air.receive(receiver, air.slotWithoutSnr()), "no SNR");
        refused(() -> air.slot().bins(new int[132]), "distinct");
        refused(() -> air.slot().pilotMask(new byte[3]), "(14, 132) or (14, 132, 2)");
        refused(() -> Slot.of(air.link(), 13, 132, air.y, air.pilots), "y must have shape (13, 132, 2)");
        refused(() -> air.receive(SlotReceiver.of(air.link(), 14, 131).learn().build(), air.slot()), "room for");
        double[] broken = Arrays.copyOf(air.channels, 8 * 132);
        broken[9] = Double.NaN;
        refused(() -> air.receive(receiver, air.slot().channel(broken)), "finite");
    }

    @Test
    void aSlotAllocatesNothing() {
        Air air = new Air();
        air.bins = IntStream.range(0, 24).toArray();
        air.trackEvery = 2;
        air.send(1);
        SlotReceiver receiver = air.receiver().build();
        Slot slot = air.slot().refinedChannel(new float[8 * 24]);
        Decisions decisions = Decisions.into(air.link(), air.places()).llrs(new float[12 * air.places()]);
        assertThat(Allocations.least(100, 1, () -> receiver.receive(slot, decisions)))
                .isZero();
    }

    private static void refused(Runnable call, String reason) {
        assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(reason);
    }

    private static double[] llrs(Air air, SlotReceiver receiver, Slot slot) {
        double[] llrs = new double[6 * air.mask.length];
        receiver.receive(slot, Decisions.into(air.link(), air.places()).llrs(llrs));
        return llrs;
    }

    private static double errorDb(double[] estimate, double[] truth) {
        return 10
                * Math.log10(2
                        * IntStream.range(0, estimate.length)
                                .mapToDouble(i -> Math.pow(estimate[i] - truth[i], 2))
                                .average()
                                .orElseThrow());
    }
}

package org.pnmimo.ofdm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.model.Decisions;

/** Slots whose decisions are often wrong, so that a fit to them could confirm them. One round fits the pilots alone. */
class HardSlotsTest {
    @ParameterizedTest
    @CsvSource({
        "1, 8, 1024, 10e6, 3, 42, 1",
        "2, 8, 1024, 10e6, 3, 42, 1",
        "2, 4, 256, 5e6, 6, 42, 1",
        "2, 4, 256, 300e3, 8, 35, 0"
    })
    void whereTheLeaksExceedTheSpacingMoreRoundsDoNoHarmAndNoWrongBitIsSure(
            int streams, int antennas, int qam, double loopHz, double degrees, double snrDb, int trackEvery) {
        Air air = air(streams, antennas, qam, degrees, snrDb);
        air.loopHz = loopHz;
        air.trackEvery = trackEvery;
        air.send(3);
        double fromPilots = air.gmi(afterRounds(air, 1));
        Decisions learnt = air.receive(air.untold().learn().build(), air.slotWithoutSnr());
        for (Decisions decisions : new Decisions[] {afterRounds(air, 3), afterRounds(air, 8), learnt}) {
            assertThat(air.gmi(decisions)).isGreaterThan(fromPilots);
            assertThat(air.sureAndWrong(decisions)).isLessThan(1e-3);
        }
    }

    @Test
    void decisionsThatAreMostlyNoiseDoNotSpoilTheChannel() {
        Air air = air(1, 2, 64, 1, 10).send(3);
        assertThat(air.gmi(afterRounds(air, 8))).isGreaterThan(air.gmi(afterRounds(air, 1)) + 0.002);
    }

    private static Air air(int streams, int antennas, int qam, double degrees, double snrDb) {
        Air air = new Air();
        air.bins = IntStream.range(0, 396).toArray();
        air.qams = new int[streams];
        Arrays.fill(air.qams, qam);
        air.antennas = antennas;
        air.phaseDegrees = degrees;
        air.snrDb = snrDb;
        return air;
    }

    private static Decisions afterRounds(Air air, int rounds) {
        return air.receive(air.receiver().rounds(rounds).build(), air.slot());
    }
}

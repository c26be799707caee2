package org.pnmimo.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pnmimo.sim.Workload.UPLINK;

import java.io.IOException;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.bench.Spread;
import org.pnmimo.compare.Turns.Contestant;

/** All times here are made up. */
class TurnsTest {
    private static final Cell OURS = Cell.of(UPLINK, "siw", "auto");
    private static final Cell THEIRS = Cell.of(UPLINK, "siw", Peers.EIGEN);

    @Test
    void neighbourWhoSlowsOneSideMoreOftenLeavesTheRatioAlone() throws IOException {
        PrimitiveIterator.OfDouble slowness = DoubleStream.of(2, 1, 1, 1, 2, 2, 1, 1, 2, 1, 2, 1, 1.5, 1, 1, 2)
                .iterator();

        List<Reading> readings = Turns.take(
                List.of(reading(OURS, Reading.NS, 100, slowness), reading(THEIRS, Reading.NS, 300, slowness)));

        assertThat(readings)
                .extracting(Reading::value)
                .containsExactly(new Spread(100, 100, 100, 3), new Spread(300, 300, 300, 3));
    }

    @Test
    void machineThatNeverSettlesShowsInTheSpread() throws IOException {
        PrimitiveIterator.OfDouble slowness =
                DoubleStream.iterate(1, factor -> 2 * factor).iterator();

        List<Reading> readings = Turns.take(List.of(reading(OURS, Reading.NS, 100, slowness)));

        assertThat(readings).extracting(Reading::value).containsExactly(new Spread(200, 100, 400, 3));
    }

    @Test
    void disagreementInOneRoundIsKept() throws IOException {
        PrimitiveIterator.OfDouble counts = DoubleStream.of(0, 0, 0, 7, 0, 0, 0).iterator();

        List<Reading> readings = Turns.take(List.of(reading(THEIRS, Reading.DISAGREEMENTS, 1, counts)));

        assertThat(readings).extracting(each -> each.value().median()).containsExactly(7.0);
    }

    @Test
    void oneCellInTwoJvmsIsKeptApart() throws IOException {
        PrimitiveIterator.OfDouble steady = DoubleStream.generate(() -> 1).iterator();

        List<List<Reading>> readings = Turns.takeApart(
                List.of(reading(OURS, Reading.NS, 100, steady), reading(OURS, Reading.NS, 300, steady)));

        assertThat(readings)
                .extracting(each -> each.getFirst().value().median())
                .containsExactly(100.0, 300.0);
    }

    private static Contestant reading(Cell cell, String metric, double unit, PrimitiveIterator.OfDouble factors) {
        return () -> List.of(new Reading(cell, metric, Spread.of(unit * factors.nextDouble()), 1));
    }
}

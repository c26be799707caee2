package org.pnmimo.track.learn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.loop.Vectors;

class ExcerptTest {
    private static final Link LINK = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());

    /** Each vector's y is its number. */
    private static Observations numbered(int count) {
        double[] y = IntStream.range(0, 2 * count)
                .mapToDouble(i -> i % 2 == 0 ? i / 2.0 : 0)
                .toArray();
        return Observations.of(LINK, new double[] {1, 0}, y);
    }

    @Test
    void anExcerptIsBoundedAndComesFromAllOverTheCapture() {
        Excerpt excerpt = new Excerpt(LINK, 1, new int[0], false);
        excerpt.add(numbered(100_000), null, null);
        List<Vectors> kept = excerpt.frames().getFirst();
        assertThat(kept).hasSizeBetween(7000, 8192);
        assertThat(kept.stream()
                        .mapToDouble(step -> Math.sqrt(step.receivedEnergy(0)))
                        .average()
                        .orElseThrow())
                .isBetween(48.5e3, 51.5e3);
    }

    @Test
    void everyStepOfAWideBandKeepsTheSameSubcarriersAndAmongThemPilots() {
        int width = 500;
        double[] pilots = new double[2 * 3 * width];
        Arrays.setAll(pilots, i -> i / 2 % width % 7 == 3 ? 1 : 0);
        Excerpt excerpt = new Excerpt(LINK, width, IntStream.range(0, width).toArray(), true);
        excerpt.add(numbered(3 * width), pilots, null);
        Vectors last = excerpt.frames().getFirst().getLast();
        assertThat(IntStream.range(0, 64)
                        .map(slot -> (int) Math.sqrt(last.receivedEnergy(slot)) - 2 * width)
                        .toArray())
                .isEqualTo(excerpt.bins());
        assertThat(IntStream.range(0, 64).filter(last::hasPilot).count()).isBetween(16L, 32L);
    }
}

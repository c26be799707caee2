package org.pnmimo.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.testing.GoldenCase;

class ConstellationTest {
    @ParameterizedTest
    @MethodSource("org.pnmimo.testing.GoldenCase#all")
    void labelsAreTheOracles(GoldenCase golden) {
        Constellation qam = golden.link().constellation();
        double[] x = golden.complexes("x");
        double[] bits = golden.reals("sent_bits");
        int width = qam.bitsPerSymbol();
        for (int i = 0; i < bits.length; i++) {
            int symbol = qam.nearest(x[2 * (i / width)], x[2 * (i / width) + 1]);
            assertThat(symbol >> (width - 1 - i % width) & 1).isEqualTo((int) bits[i]);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096})
    void qamHasUnitEnergyAndDistinctPoints(int order) {
        Constellation qam = Constellation.qam(order);
        double energy = IntStream.range(0, order)
                .mapToDouble(s -> Math.pow(Math.hypot(qam.real(s), qam.imaginary(s)), 2))
                .sum();
        assertThat(energy / order).isCloseTo(1, within(1e-12));
        assertThat(IntStream.range(0, order)).allMatch(s -> qam.nearest(qam.real(s), qam.imaginary(s)) == s);
    }

    @ParameterizedTest
    @ValueSource(ints = {32, 128, 512, 2048})
    void crossQamLooksTheSameAfterAQuarterTurn(int order) {
        Constellation qam = Constellation.qam(order);
        for (int s = 0; s < order; s++) {
            int turned = qam.nearest(-qam.imaginary(s), qam.real(s));
            assertThat(new double[] {qam.real(turned), qam.imaginary(turned)})
                    .containsExactly(-qam.imaginary(s), qam.real(s));
        }
    }

    @Test
    void neighboursInPskDifferInOneBit() {
        Constellation psk = Constellation.psk(16);
        int[] around = IntStream.rangeClosed(0, 16)
                .map(i -> psk.nearest(Math.cos(i * Math.PI / 8), Math.sin(i * Math.PI / 8)))
                .toArray();
        assertThat(IntStream.range(0, 16)).allMatch(i -> Integer.bitCount(around[i] ^ around[i + 1]) == 1);
    }

    @Test
    void badListsAreRefusedWithTheirCause() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Constellation.qam(8))
                .withMessageContaining("found 8");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Constellation.qam(16384))
                .withMessageContaining("4096");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Constellation.of(new double[] {1, 0, 1, -0.0}, new int[] {0, 1}))
                .withMessageContaining("distinct");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Constellation.of(new double[] {1, 0, 2, 0}, new int[] {1, 1}))
                .withMessageContaining("labels");
    }
}

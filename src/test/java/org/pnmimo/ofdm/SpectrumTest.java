package org.pnmimo.ofdm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectrumTest {
    /** The levels are from a separate computation in NumPy. */
    @ParameterizedTest
    @CsvSource({
        "3gpp-a, 1000, -75.932",
        "3gpp-a, 1e+06, -108.152",
        "3gpp-a, 5e+07, -133.738",
        "3gpp-b, 1000, -78.523",
        "3gpp-b, 1e+06, -98.752",
        "3gpp-b, 5e+07, -132.267",
        "3gpp-c, 1000, -83.713",
        "3gpp-c, 1e+06, -95.734",
        "3gpp-c, 5e+07, -119.007"
    })
    void theNamedSpectraHaveTheirLevels(String name, double offsetHz, double dbcPerHz) {
        assertThat(Spectrum.named(name, 45e9).dbcPerHz(offsetHz)).isCloseTo(dbcPerHz, within(0.001));
    }

    @Test
    void aTableIsStraightOnALogarithmicAxisAndLevelBeyondItsEnds() {
        Spectrum table = Spectrum.table(new double[] {1e3, 1e5}, new double[] {-80, -120});
        assertThat(Stream.of(0.0, 1e3, -1e4, 1e5, 1e9)
                        .mapToDouble(table::dbcPerHz)
                        .toArray())
                .containsExactly(new double[] {-80, -80, -100, -120, -120}, within(1e-9));
    }

    @Test
    void slipsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Spectrum.named("3gpp-c", 30))
                .withMessageContaining("30e9");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Spectrum.named("3gpp", 30e9))
                .withMessageContaining("3gpp-a");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Spectrum.table(new double[] {1e3, 1e3}, new double[] {-80, -90}))
                .withMessageContaining("row 2");
    }
}

package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.testing.ChildJvm;

class VectorWidthsTest {
    /** {@link VectorAgreementTest} itself covers this JVM's. */
    static IntStream otherWidths() {
        return IntStream.of(128, 256, 512).filter(bits -> bits != Backends.vectorBits());
    }

    @ParameterizedTest
    @MethodSource("otherWidths")
    void vectorEqualsScalarAt(int bits) throws Exception {
        // A width beyond the CPU's runs on the Vector API's own emulation, which has the same lanes. It is slow,
        // and the large batch would be wasted on it: that is there to reach the code that C2 compiles.
        List<String> flags = bits <= Backends.vectorBits()
                ? List.of(ChildJvm.VECTOR_MODULE, ChildJvm.NATIVE_ACCESS, "-XX:MaxVectorSize=" + bits / 8)
                : List.of(
                        ChildJvm.VECTOR_MODULE,
                        ChildJvm.NATIVE_ACCESS,
                        "-Dpnmimo.test.vectorBits=" + bits,
                        "-Dpnmimo.test.quick=true");
        assertThat(ChildJvm.run(flags, VectorAgreementTest.class)).containsExactly("agreed at " + bits);
    }
}

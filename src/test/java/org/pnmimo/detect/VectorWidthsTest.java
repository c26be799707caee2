package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.testing.ChildJvm;

class VectorWidthsTest {
    @ParameterizedTest
    @ValueSource(ints = {128, 256, 512})
    void vectorEqualsScalarAt(int bits) throws Exception {
        // A width beyond the CPU's runs on the Vector API's own emulation, which is slow but has the same lanes.
        String width =
                bits <= Backends.vectorBits() ? "-XX:MaxVectorSize=" + bits / 8 : "-Dpnmimo.test.vectorBits=" + bits;
        assertThat(ChildJvm.run(List.of(ChildJvm.VECTOR_MODULE, width), VectorAgreementTest.class))
                .containsExactly("agreed at " + bits);
    }
}

package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.testing.ChildJvm;
import org.pnmimo.testing.TestedBackends;

class NativeWidthsTest {
    /** Maven builds this library with {@code -Dpnmimo.native=host,wide}, as ci/test has it. */
    @Test
    void nativeEqualsScalarInTheSixteenLanesOfAvx512() throws Exception {
        List<String> lines =
                ChildJvm.run(List.of(ChildJvm.NATIVE_ACCESS, "-Dpnmimo.test.isa=wide"), NativeAgreementTest.class);
        TestedBackends.skipBecause(
                lines.stream().filter(line -> !line.startsWith("agreed")).findFirst());
        assertThat(lines).containsExactly("agreed in 16 lanes");
    }
}

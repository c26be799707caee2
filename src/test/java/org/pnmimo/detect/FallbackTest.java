package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.model.Backend;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.ChildJvm;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

class FallbackTest {
    private static final Capture CAPTURE = Capture.rayleigh(Capture.link(4, 4, 64, 4, 2), 35, 100, 1);

    public static void main(String[] args) {
        System.out.println(Detector.siw(CAPTURE.link).build().backend());
        System.out.println(decisions());
        try {
            Detector.siw(CAPTURE.link).backend(Backend.VECTOR).build();
        } catch (UnsupportedOperationException refused) {
            System.out.println(refused.getMessage());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-Dno.module, --add-modules jdk.incubator.vector",
        "--limit-modules=java.base, --add-modules jdk.incubator.vector",
        "-XX:TieredStopAtLevel=1, C2",
        "-XX:CompilationMode=quick-only, C2",
        "-Xint, C2",
        "-XX:-UseFMA, FMA"
    })
    void autoFallsBackWithOneLineAndTheSameDecisions(String flag, String cause) throws Exception {
        List<String> flags = flag.startsWith("-X") ? List.of(ChildJvm.VECTOR_MODULE, flag) : List.of(flag);
        List<String> lines = ChildJvm.run(flags, FallbackTest.class);
        assertThat(lines).hasSize(4);
        assertThat(lines.get(0)).startsWith("pnmimo: using the scalar back end").contains(cause);
        assertThat(lines.subList(1, 3)).containsExactly("scalar", decisions());
        assertThat(lines.get(3)).startsWith("the vector back end cannot run").contains(cause);
    }

    /** The first two lines show that neither Java nor we warn. */
    @ParameterizedTest
    @ValueSource(strings = {"-Dno.module", "--limit-modules=java.base", "-Xint"})
    void autoTakesNativeInSilenceWhateverTheJitCanDo(String flag) throws Exception {
        TestedBackends.assumeNative();
        assertThat(ChildJvm.run(List.of(ChildJvm.NATIVE_ACCESS, flag), FallbackTest.class))
                .hasSize(3)
                .startsWith("native", decisions());
    }

    private static String decisions() {
        return Arrays.toString(Outcome.of(Detector.nearMl(CAPTURE.link), CAPTURE.observations())
                .symbols());
    }
}

package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.testing.ChildJvm;
import org.pnmimo.testing.TestedBackends;

/** In JVMs of their own, since the answers depend on how Java was started. */
class InfoCommandTest {
    @Test
    void theVectorWidthIsTheOneThatTheJvmUses() throws Exception {
        assertThat(info(List.of(ChildJvm.VECTOR_MODULE, "-XX:MaxVectorSize=16"), "info"))
                .contains(System.getProperty("java.version"))
                .containsPattern("vector width +128 bits")
                .containsPattern("vector back end +available");
    }

    @Test
    void theNativeBackEndNamesItsInstructionSet() {
        TestedBackends.assumeNative();
        assertThat(CommandRun.of("info").out()).containsPattern("native back end +available: (AVX2|AVX-512|NEON)\\R");
    }

    @Test
    void aMissingBackEndComesWithItsReason() throws Exception {
        assertThat(info(List.of(), "info", "--lapack-library", "no-such-library.so"))
                .containsPattern("scalar back end +available")
                .containsPattern("native back end +missing: .+")
                .containsPattern("vector back end +missing: .*--add-modules")
                .containsPattern("lapack back end +missing: .*no-such-library.so");
    }

    private static String info(List<String> jvmFlags, String... arguments) throws IOException, InterruptedException {
        return String.join("\n", ChildJvm.run(jvmFlags, Main.class, arguments));
    }
}

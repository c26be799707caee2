package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** In JVMs of their own, since the answers depend on how Java was started. */
class InfoCommandTest {
    @Test
    void theVectorWidthIsTheOneThatTheJvmUses() throws Exception {
        assertThat(info(List.of("--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=16")))
                .contains(System.getProperty("java.version"))
                .containsPattern("vector width +128 bits")
                .containsPattern("vector back end +available");
    }

    @Test
    void aMissingBackEndComesWithItsReason() throws Exception {
        assertThat(info(List.of(), "--lapack-library", "no-such-library.so"))
                .containsPattern("scalar back end +available")
                .containsPattern("vector back end +missing: .*--add-modules")
                .containsPattern("lapack back end +missing: .*no-such-library.so");
    }

    private static String info(List<String> jvmFlags, String... flags) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmFlags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), "info"));
        command.addAll(List.of(flags));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}

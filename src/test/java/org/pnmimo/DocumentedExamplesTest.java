package org.pnmimo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.pnmimo.testing.ChildJvm;

/** Each Java block of the documents is a whole program, and runs in a JVM of its own without the Vector API. */
class DocumentedExamplesTest {
    @TestFactory
    List<DynamicTest> everyJavaExampleCompilesAndRuns(@TempDir Path folder) throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (String document : List.of("README.md", "docs/api.md")) {
            List<String> examples = Matches.all("(?ms)^```java\\R(.*?)^```", Files.readString(Path.of(document)));
            assertThat(examples).as("the Java examples of " + document).isNotEmpty();
            for (String example : examples) {
                String name = document + ", example " + (examples.indexOf(example) + 1);
                tests.add(dynamicTest(name, () -> run(name, example, folder)));
            }
        }
        return tests;
    }

    private static void run(String name, String example, Path folder) throws IOException, InterruptedException {
        Path source = Files.writeString(folder.resolve("Example.java"), example);
        Path log = folder.resolve("log");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, ChildJvm.BRIEF, "-cp", System.getProperty("java.class.path"), source.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES)).as(name + " ends").isTrue();
            assertThat(process.exitValue())
                    .as("%s printed:%n%s", name, Files.readString(log))
                    .isZero();
        } finally {
            process.destroyForcibly();
        }
    }
}

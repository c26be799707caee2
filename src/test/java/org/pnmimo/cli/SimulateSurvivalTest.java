package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pnmimo.cli.Simulation.results;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What happens to real processes. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs signals and ulimit")
@Timeout(300)
class SimulateSurvivalTest {
    private static final String LINK =
            "--tx 2 --qam 16 --tx-phase-noise 5 --snr 15,30 --detectors lmmse,siw --format csv";
    private static final String SAVING = " --checkpoint-every 0.005 --checkpoint @";

    private final List<Process> children = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void killChildren() throws InterruptedException {
        for (Process child : children) {
            child.destroyForcibly().waitFor();
        }
    }

    @Test
    void runKilledThreeTimesAtRandomEndsWithTheCountsOfAnUnbrokenOne() throws Exception {
        int trials = 500_000;
        String flags = LINK + " --soft --min-errors 20000 --trials " + trials;
        Path checkpoint = folder.resolve("run.ckpt");
        Random random = new Random(1);
        long saved = 0;
        for (int kill = 0; kill < 3; kill++) {
            Process child = start("", flags + " --threads " + (kill + 1) + SAVING, checkpoint);
            awaitTrials(child, checkpoint, saved + 1 + random.nextInt(trials / 10));
            Thread.sleep(random.nextInt(10));
            assertThat(child.destroyForcibly().waitFor()).isEqualTo(128 + 9);
            assertThat(savedTrials(checkpoint)).isStrictlyBetween(saved, (long) trials);
            saved = savedTrials(checkpoint);
        }
        Simulation last = Simulation.run(flags + SAVING, checkpoint);
        assertThat(last.err()).contains("after " + saved + " trials");
        assertThat(last.out()).contains("gmi").isEqualTo(results(flags));
    }

    @Test
    void signalPrintsWhatThereIsAndMeanwhileTheCheckpointIsLocked() throws Exception {
        Path checkpoint = folder.resolve("run.ckpt");
        Path out = Files.writeString(folder.resolve("out.csv"), "earlier results");
        String flags = LINK + " --trials 1e12" + SAVING;
        Process child = start("", flags + " --out @", checkpoint, out);
        awaitTrials(child, checkpoint, 1);
        assertThat(Simulation.run(flags, checkpoint).err()).contains("in use by another run");

        // SIGTERM takes Ctrl-C's path through the JVM, and unlike SIGINT is not ignored in a background job.
        child.toHandle().destroy();
        String printed = text(child.getInputStream());
        assertThat(child.waitFor()).isEqualTo(128 + 15);
        assertThat(text(child.getErrorStream())).contains("the same command carries on");
        assertThat(printed).isEqualTo(results(LINK + " --trials " + savedTrials(checkpoint)));
        assertThat(out).hasContent("earlier results");
    }

    @Test
    void fullDiskLosesNeitherTheCheckpointNorTheResults() throws Exception {
        Path sample = SimulateCommandTest.RESOURCES.resolve("stored/checkpoint-1.json");
        Path checkpoint = Files.copy(sample, folder.resolve("run.ckpt"));
        Path out = folder.resolve("out.txt");
        Process child = start("ulimit -f 0;", SimulateCommandTest.SAMPLE + SAVING + " --out @", checkpoint, out);
        String printed = text(child.getInputStream());
        assertThat(text(child.getErrorStream())).contains("could not save the checkpoint", "went to standard output");
        assertThat(child.waitFor()).isOne();
        assertThat(checkpoint).hasSameBinaryContentAs(sample);
        assertThat(folder.toFile().list()).containsOnly("run.ckpt", "run.ckpt.lock");
        assertThat(printed).isEqualTo(results(SimulateCommandTest.SAMPLE + SAVING, checkpoint));
    }

    @Test
    void memoryDoesNotGrowWithTheTrials() throws Exception {
        Process child = start("", "--tx 1 --qam 4 --snr 30 --detectors zf --trials 1e7 --threads 2 --format csv");
        assertThat(text(child.getInputStream())).contains("30,zf,10000000,");
        assertThat(text(child.getErrorStream())).isEmpty();
    }

    @RepeatedTest(3)
    void heapTooSmallForTheDetectorsIsReportedWithItsRemedy() throws Exception {
        Process child = start("", "--tx 64 --rx 256 --qam 4 --tx-phase-noise 1 --snr 10 --threads 8");
        assertThat(text(child.getErrorStream())).contains("lower --threads").hasLineCount(1);
        assertThat(child.waitFor()).isOne();
    }

    /** On the scalar back end, which a new JVM runs fastest, and in a heap of 32 MB. */
    private Process start(String limits, String flags, Path... files) throws IOException {
        List<String> command = new ArrayList<>(List.of("sh", "-c", limits + "exec \"$@\"", "sh"));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Xmx32m", "-XX:-UsePerfData", "-cp", System.getProperty("java.class.path")));
        command.add(Main.class.getName());
        command.addAll(Simulation.arguments(flags + " --backend scalar", files));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        children.add(builder.start());
        return children.getLast();
    }

    private static void awaitTrials(Process child, Path checkpoint, long trials) throws Exception {
        while (!Files.exists(checkpoint) || savedTrials(checkpoint) < trials) {
            if (!child.isAlive()) {
                throw new AssertionError("the run ended early: " + text(child.getErrorStream()));
            }
            Thread.sleep(5);
        }
    }

    private static long savedTrials(Path checkpoint) throws IOException {
        return JsonParser.parseString(Files.readString(checkpoint))
                .getAsJsonObject()
                .getAsJsonArray("counts")
                .asList()
                .stream()
                .mapToLong(point -> point.getAsJsonObject().get("trials").getAsLong())
                .max()
                .orElseThrow();
    }

    private static String text(InputStream stream) throws IOException {
        return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    }
}

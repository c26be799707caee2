package org.pnmimo.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.cli.Main;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Strides;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.Trials;
import org.pnmimo.testing.ChildJvm;

/** The command on a capture larger than its heap. {@code ci/large-capture} raises the sizes to 2 GB and 256 MB. */
class LargeCaptureTest {
    private static final long CAPTURE_BYTES = Long.getLong("pnmimo.captureMegabytes", 36) << 20;
    private static final int HEAP_MEGABYTES = Integer.getInteger("pnmimo.heapMegabytes", 24);

    private static final int STREAMS = 4;
    private static final int ANTENNAS = 12;
    /** The vectors repeat with a prime period, so that a row in the wrong place shows. */
    private static final int PERIOD = 23;

    @TempDir
    Path folder;

    private final Trials trials = Trials.allocate(
                    Scenario.of(Link.of(STREAMS, ANTENNAS, Constellation.qam(64), PhaseNoise.none())), PERIOD)
            .draw(1, 0);

    @ParameterizedTest
    @CsvSource({"stored,npz", "compressed,h5", "fortran,npz", "batch-last,mat", "npy,npz", "cf32,npz"})
    void aCaptureLargerThanTheHeapIsDetectedRight(String kind, String output) throws IOException, InterruptedException {
        trials.observe(50);
        long vectors = CAPTURE_BYTES / (ANTENNAS * (STREAMS + 1) * (kind.equals("cf32") ? 8L : 16L));
        detect(save(kind, vectors), output, vectors);
    }

    @Test
    void aGridLargerThanTheHeapIsDetectedRightUnderItsSharedChannels() throws IOException, InterruptedException {
        trials.observe(50);
        long steps = CAPTURE_BYTES / (ANTENNAS * 16L * PERIOD);
        Path h = Files.write(
                folder.resolve("H.npy"), NumpyArrays.npy("<c16", trials.channels(), PERIOD, ANTENNAS, STREAMS));
        Path y = folder.resolve("y.npy");
        try (OutputStream received = Files.newOutputStream(y)) {
            received.write(NumpyArrays.header("<c16", false, steps, PERIOD, ANTENNAS));
            byte[] step = NumpyArrays.npy("<c16", trials.received(), 1);
            int bytes = trials.received().length * Double.BYTES;
            for (long i = 0; i < steps; i++) {
                received.write(step, step.length - bytes, bytes);
            }
        }
        detect(List.of("--channel=" + h, "--received=" + y), "npz", steps, PERIOD);
    }

    private void detect(List<String> capture, String output, long... grid) throws IOException, InterruptedException {
        long vectors = Shapes.size(grid);
        Path out = folder.resolve("decisions." + output);
        List<String> command =
                new ArrayList<>(List.of("detect --detector lmmse --soft --qam 64 --snr 50".split(" ", -1)));
        command.addAll(List.of("--out", out.toString()));
        command.addAll(capture);
        List<String> flags = List.of("-Xmx" + HEAP_MEGABYTES + "m", ChildJvm.NATIVE_ACCESS, ChildJvm.BRIEF);
        assertThat(ChildJvm.run(flags, Main.class, command.toArray(String[]::new)))
                .noneMatch(line -> line.startsWith("pnmimo:"));
        try (ArrayFile decisions = ArrayFile.open(out)) {
            assertThat(decisions.get("llr").shape())
                    .hasSize(grid.length + 2)
                    .startsWith(grid)
                    .endsWith(STREAMS, 6);
            Strides rows = decisions.get("x").strides();
            ItemReader x = new ItemReader(
                    decisions.get("x"), rows.range(0, grid.length), rows.range(grid.length, rows.rank()));
            double[] found = new double[2 * STREAMS * PERIOD * 1000];
            long wrong = 0;
            for (long first = 0; first < vectors; first += PERIOD * 1000) {
                int count = (int) Math.min(PERIOD * 1000, vectors - first);
                x.read(first, count, true, found);
                for (int i = 0; i < 2 * STREAMS * count; i++) {
                    wrong += found[i] == trials.sent()[i % trials.sent().length] ? 0 : 1;
                }
            }
            assertThat(wrong).isZero();
        }
    }

    /** Saves the capture, and returns the arguments that name it. */
    private List<String> save(String kind, long vectors) throws IOException {
        if (kind.equals("npy") || kind.equals("cf32")) {
            Path h = folder.resolve("H." + kind);
            Path y = folder.resolve("y." + kind);
            try (OutputStream channels = Files.newOutputStream(h);
                    OutputStream received = Files.newOutputStream(y)) {
                write(channels, kind, vectors, trials.channels(), ANTENNAS, STREAMS);
                write(received, kind, vectors, trials.received(), ANTENNAS);
            }
            return List.of("--channel=" + h, "--received=" + y, "--tx=" + STREAMS, "--rx=" + ANTENNAS);
        }
        Path file = folder.resolve("capture.npz");
        try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(file)) {
            zip.setMethod(kind.equals("compressed") ? ZipEntry.DEFLATED : ZipEntry.STORED);
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putArchiveEntry(new ZipArchiveEntry("H.npy"));
            write(zip, kind, vectors, trials.channels(), ANTENNAS, STREAMS);
            zip.putArchiveEntry(new ZipArchiveEntry("y.npy"));
            write(zip, kind, vectors, trials.received(), ANTENNAS);
            zip.closeArchiveEntry();
        }
        return List.of(file.toString());
    }

    private static void write(OutputStream file, String kind, long vectors, double[] period, long... item)
            throws IOException {
        OutputStream out = new BufferedOutputStream(file, 1 << 16);
        boolean fortran = kind.equals("fortran");
        boolean last = kind.equals("batch-last");
        boolean raw = kind.equals("cf32");
        if (!raw) {
            out.write(NumpyArrays.header(
                    "<c16", fortran, (last ? BatchAxis.LAST : BatchAxis.FIRST).shape(vectors, item)));
        }
        int size = period.length / 2 / PERIOD;
        int runs = fortran || last ? size : 1;
        for (int run = 0; run < runs; run++) {
            int element = fortran ? run % ANTENNAS * (size / ANTENNAS) + run / ANTENNAS : run;
            ByteBuffer cycle =
                    ByteBuffer.allocate(period.length / runs * (raw ? 4 : 8)).order(ByteOrder.LITTLE_ENDIAN);
            for (int at = 0; at < period.length; at++) {
                if (raw) {
                    cycle.putFloat((float) period[at]);
                } else if (runs == 1 || at / 2 % size == element) {
                    cycle.putDouble(period[at]);
                }
            }
            for (long left = vectors; left > 0; left -= PERIOD) {
                out.write(cycle.array(), 0, (int) Math.min(left, PERIOD) * (cycle.capacity() / PERIOD));
            }
        }
        out.flush();
    }
}

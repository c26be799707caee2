package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pnmimo.cli.CaptureRun.RESOURCES;
import static org.pnmimo.cli.CaptureRun.complexes;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;

/** A slot goes in as real and imaginary parts without H, and comes out in version 3 of the decisions. */
class SlotFilesTest {
    private static final int PLACES = 3 * 12;

    @TempDir
    Path folder;

    @Test
    void aSlotsOutputsHoldItsSymbolsAndChannelAsTheStoredSampleDoes() throws IOException {
        double[] x = new double[2 * PLACES];
        Arrays.setAll(x, at -> (at * at % 7 < 2 ? 1 : -1) / Math.sqrt(2));
        // The channel is 2i, and the first symbol is all pilots.
        double[] y = new double[x.length];
        Arrays.setAll(y, at -> at % 2 == 0 ? -2 * x[at + 1] : 2 * x[at - 1]);
        double[] h = new double[2 * 12];
        Arrays.setAll(h, at -> 2 * (at % 2));
        Path slot = new NumpyArrays()
                .real("y", y, 3, 12, 1, 2)
                .real("pilots", Arrays.copyOf(Arrays.copyOf(x, h.length), x.length), 3, 12, 1, 2)
                .save(folder.resolve("slot.npz"));
        Path out = folder.resolve("out.npz");
        CaptureRun run = CaptureRun.run("detect @ --ofdm --qam 4 --snr 40 --spectrum none --soft --out @", slot, out);
        assertThat(run.code()).as(run.err()).isZero();
        for (Path file : List.of(out, RESOURCES.resolve("outputs/decisions-3.npz"))) {
            try (ArrayFile arrays = ArrayFile.open(file)) {
                assertThat(arrays.names())
                        .containsExactlyInAnyOrder("x", "bits", "score", "status", "llr", "H", "format_version");
                assertThat(arrays.get("format_version").scalar()).isEqualTo(3);
                assertThat(arrays.get("llr").shape()).containsExactly(3, 12, 1, 2);
                assertThat(arrays.get("H").shape()).containsExactly(12, 1, 1);
            }
            assertThat(complexes(file, "H")).containsExactly(h, within(0.02));
            assertThat(Arrays.copyOfRange(complexes(file, "x"), h.length, x.length))
                    .containsExactly(Arrays.copyOfRange(x, h.length, x.length), within(1e-12));
        }
    }
}

package org.pnmimo.io.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pnmimo.io.capture.Captures.NO_FLAGS;
import static org.pnmimo.io.capture.Captures.counting;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.detect.Detector;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.io.output.OutputColumns;
import org.pnmimo.io.output.ResultArrays;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;

/** What a slot receiver and a tracker take from a capture: pilots, bins, and shapes without H. */
class PilotsTest {
    private final Captures captures = new Captures();

    @TempDir
    Path folder;

    private static long[] shape(String text) {
        return Arrays.stream(text.split(" ")).mapToLong(Long::parseLong).toArray();
    }

    private static NumpyArrays with(NumpyArrays arrays, String name, String shape) {
        return arrays.complex(name, counting(shape(shape)), shape(shape));
    }

    private static NumpyArrays slot() {
        return with(with(new NumpyArrays(), "y", "3 4 2"), "pilots", "3 4 2");
    }

    private StoredCapture open(NumpyArrays arrays, LayoutFlags flags) throws IOException {
        return captures.open(arrays.save(folder.resolve("capture.npz")), flags);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # name | y           | pilots      | H            | slots | --axes  | letters | nr | nt
            y      | 50 3        | 50 2        |              | false |         | n       | 3  | 2
            y      | 50          | 50          |              | false |         | n       | 1  | 1
            y      | 3 50        | 2 50        |              | false |         | n       | 3  | 2
            y      | 50 2        | 50 2        |              | false |         | n       | 2  | 2
            y      | 5 12 3      | 5 12 2      |              | false | sfr     | sf      | 3  | 2
            y      | 5 12 3      | 5 12 2      |              | false | frt,sfr | sf      | 3  | 2
            y      | 3 5 12      | 2 5 12      |              | false | rsf     | sf      | 3  | 2
            y      | 5 12 3      | 5 12 2      |              | true  |         | sf      | 3  | 2
            y      | 5 12 3      | 5 12        |              | true  |         | sf      | 3  | 1
            y      | 5 12        | 5 12        |              | true  |         | sf      | 1  | 1
            y      | 4 5 12 3    | 5 12 2      |              | true  |         | asf     | 3  | 2
            y      | 2 4 5 12 3  | 2 4 5 12 3  |              | true  |         | absf    | 3  | 3
            y      | 2 1 4 5 12  | 2 1 4 5 12  |              | true  |         | bsf     | 4  | 4
            y      | 2 1 3 5 12  | 2 2 5 12    |              | false |         | bsf     | 3  | 4
            rxGrid | 12 5 3      | 12 5 2      |              | true  |         | fs      | 3  | 2
            rxGrid | 12 5 3      | 12 5        |              | true  |         | fs      | 3  | 1
            y      | 5 12 3      | 5 12 2      | 12 3 2       | true  |         | sf      | 3  | 2
            y      | 4 5 12 3    | 5 12 2      | 4 12 3 2     | true  |         | asf     | 3  | 2
            y      | 4 5 12 3    | 5 12 2      | 4 1 12 3 2   | true  |         | asf     | 3  | 2
            rxGrid | 12 5 3      | 12 5 2      | 12 5 3 2     | true  |         | fs      | 3  | 2
            """)
    void theShapesGiveTheAxesAndTheStreams(
            String name, String y, String pilots, String h, boolean slots, String axes, String letters, int nr, int nt)
            throws IOException {
        NumpyArrays arrays = with(with(new NumpyArrays(), name, y), "pilots", pilots);
        LayoutFlags flags = new LayoutFlags(null, null, null, axes, slots);
        try (StoredCapture capture = open(h == null ? arrays : with(arrays, "H", h), flags)) {
            assertThat(capture.grid().letters()).isEqualTo(letters);
            assertThat(capture.receiveAntennas()).isEqualTo(nr);
            assertThat(capture.streams()).isEqualTo(nt);
            assertThat(capture.hasChannels()).isEqualTo(h != null);
            assertThat(Arrays.stream(Captures.whole(capture).pilots())
                            .distinct()
                            .sorted())
                    .isEqualTo(Arrays.stream(counting(shape(pilots)))
                            .sorted()
                            .boxed()
                            .toList());
            assertThat(captures.warnings).isEmpty();
        }
    }

    @Test
    void aMaskedZeroIsKnownSilenceWhateverWasSent() throws IOException {
        NumpyArrays arrays = with(with(new NumpyArrays(), "y", "1 3 2"), "x", "1 3 2")
                .real("pilots", new double[] {1, 0, 0, 0, 0, 1}, 3, 2)
                .real("pilot_mask", new double[] {1, 0, 0}, 1, 3);
        for (int withoutSent = 0; withoutSent < 2; withoutSent++, arrays.without("x")) {
            try (StoredCapture capture = open(arrays, NO_FLAGS.forSlots())) {
                Chunk chunk = Captures.whole(capture);
                assertThat(chunk.known()).containsExactly(true, true, false, false, false, true);
                assertThat(chunk.pilots()).containsExactly(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0);
            }
        }
    }

    @Test
    void aCommandThatNeedsHSaysThatItIsMissing() throws IOException {
        try (StoredCapture capture = open(slot(), NO_FLAGS.forSlots())) {
            CaptureStream stream = Captures.stream(capture);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> new CaptureStream(capture, stream.link(), Noise.unknown(capture), Set.of()))
                    .withMessageContaining("no array named H");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> open(slot().without("pilots"), NO_FLAGS.forSlots()))
                .withMessageContaining("no array named H");
    }

    @Test
    void badBinsStopASlotAndOnlyWarnElsewhere() throws IOException {
        try (StoredCapture capture = open(slot().real("bins", new double[] {1, 2, -2, -1}, 4), NO_FLAGS.forSlots())) {
            assertThat(capture.bins(4).orElseThrow()).containsExactly(1, 2, -2, -1);
        }
        for (double[] bad : new double[][] {{1, 2, 3}, {1, 2, 2, 3}, {1, 2, 3, 4.5}}) {
            NumpyArrays arrays = slot().real("bins", bad, bad.length);
            try (StoredCapture slots = open(arrays, NO_FLAGS.forSlots())) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> slots.bins(4))
                        .withMessageContaining("bins");
            }
            try (StoredCapture tracked = open(arrays, new LayoutFlags(null, null, null, "sfr"))) {
                assertThat(tracked.bins(4)).isEmpty();
            }
        }
        assertThat(captures.warnings).hasSize(3);
    }

    @Test
    void qamIsOneOrderOrOneForEachStream() throws IOException {
        try (StoredCapture capture = open(slot().real("qam", new double[] {16, 256}, 2), NO_FLAGS.forSlots())) {
            assertThat(capture.qams().orElseThrow()).containsExactly(16, 256);
            assertThatIllegalArgumentException().isThrownBy(capture::constellation);
        }
        try (StoredCapture capture = open(slot().real("qam", new double[] {16, 16}, 2), NO_FLAGS.forSlots())) {
            assertThat(capture.constellation().orElseThrow().size()).isEqualTo(16);
        }
        try (StoredCapture capture = open(slot().real("qam", new double[] {4, 4, 4}, 3), NO_FLAGS.forSlots())) {
            assertThatIllegalArgumentException().isThrownBy(capture::qams).withMessageContaining("2 streams");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"asfr", "afsr", "sfra"})
    void aRefinedHIsWrittenForEachSlotAndSubcarrier(String axes) throws IOException {
        long[] y = axes.chars().mapToLong(letter -> 2 + "arsf".indexOf(letter)).toArray();
        long[] pilots = y.clone();
        pilots[axes.indexOf('r')] = 1;
        NumpyArrays arrays = new NumpyArrays().complex("y", counting(y), y).complex("pilots", counting(pilots), pilots);
        Path out = folder.resolve("out.npz");
        double[] h = counting(2, 5, 3);
        try (StoredCapture capture = open(arrays, new LayoutFlags(null, null, null, axes, true))) {
            CaptureStream stream = Captures.stream(capture);
            FrameLayout frames = capture.frames(null);
            Chunk chunk = stream.newChunkWithoutChannels(20);
            Decisions decisions = Decisions.allocate(stream.link(), 20);
            try (ResultArrays<OutputColumns.Slot> results =
                    OutputColumns.slots(out, capture.grid(), frames, stream.link(), false)) {
                for (int slot = 0; slot < 2; slot++) {
                    int frame = slot;
                    stream.read(place -> frames.vector(frame, place), 0, 20, chunk);
                    Detector.zf(stream.link()).backend(Backend.SCALAR).build().detect(chunk.observations(), decisions);
                    results.write(
                            chunk, new OutputColumns.Slot(decisions, Arrays.copyOfRange(h, 30 * slot, 30 * slot + 30)));
                }
                results.commit();
            }
        }
        try (ArrayFile written = ArrayFile.open(out)) {
            boolean slotsLast = axes.endsWith("a");
            assertThat(written.get("H").shape()).containsExactly(slotsLast ? 5 : 2, slotsLast ? 2 : 5, 3, 1);
            double[] found = written.get("H").complexes();
            for (int at = 0; at < h.length; at++) {
                assertThat(found[slotsLast ? at % 30 / 6 * 12 + at / 30 * 6 + at % 6 : at])
                        .isEqualTo(h[at]);
            }
        }
    }
}

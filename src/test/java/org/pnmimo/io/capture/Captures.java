package org.pnmimo.io.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/** Opens captures, and keeps their warnings. */
final class Captures implements Reporter {
    static final LayoutFlags NO_FLAGS = new LayoutFlags(null, null, null, null);

    final List<String> warnings = new ArrayList<>();

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    StoredCapture open(Path file, LayoutFlags flags) throws IOException {
        return open(file, flags, Constellation.qam(4));
    }

    StoredCapture open(Path file, LayoutFlags flags, Constellation points) throws IOException {
        CaptureFiles files = new CaptureFiles(ArraySource.of(file), null, null, null, null, null, null);
        return StoredCapture.open(files, flags, points, this);
    }

    static CaptureStream stream(StoredCapture capture) throws IOException {
        return new CaptureStream(
                capture,
                Link.of(capture.streams(), capture.receiveAntennas(), Constellation.qam(4), PhaseNoise.none()),
                Noise.of(capture, 10.0, null),
                Set.of(CaptureStream.Extra.PILOTS, CaptureStream.Extra.WITHOUT_CHANNELS));
    }

    /** All vectors, in the order of time. */
    static Chunk whole(StoredCapture capture) throws IOException {
        CaptureStream stream = stream(capture);
        Chunk chunk = stream.newChunk((int) capture.vectors());
        stream.read(capture.grid().inTimeOrder(), 0, (int) capture.vectors(), chunk);
        return chunk;
    }

    /** Complex numbers that all differ: k − k·i, from k = 1 on. */
    static double[] counting(long... shape) {
        int count = (int) Arrays.stream(shape).reduce(2, (a, b) -> a * b);
        return IntStream.range(0, count)
                .mapToDouble(at -> (at / 2 + 1) * (1 - at % 2 * 2))
                .toArray();
    }
}

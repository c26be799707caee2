package org.pnmimo.io.capture;

import java.io.IOException;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Strides;

/**
 * The mean |H|² of a capture's entries, in dB, over its finite matrices. It is not finite if there are none, or all are 0.
 * Without H, it is the mean |y|² for each stream, which counts the noise in.
 */
public final class ChannelPower {
    private static final int SAMPLE_ENTRIES = 1 << 12;
    private static final int BLOCK_ENTRIES = 1 << 15;

    private ChannelPower() {}

    /** Over all of H. */
    public static double meanDb(StoredCapture capture, Reporter reporter) throws IOException {
        return over(capture, Long.MAX_VALUE, reporter);
    }

    /** Over some matrices from all over H. */
    public static double sampledDb(StoredCapture capture) throws IOException {
        return over(
                capture, Math.ceilDiv(SAMPLE_ENTRIES, capture.streams() * capture.receiveAntennas()), Reporter.SILENT);
    }

    private static double over(StoredCapture capture, long limit, Reporter reporter) throws IOException {
        ItemReader channels = capture.hasChannels() ? capture.layout().channels() : capture.received();
        Strides distinct = capture.grid().along(channels::variesAlong);
        long matrices = capture.vectors() == 0 ? 0 : Math.min(limit, distinct.count());
        long stride = matrices == 0 ? 1 : distinct.count() / matrices;
        int length = 2 * channels.itemSize();
        int perBlock = (int) Math.min(matrices, Math.ceilDiv(BLOCK_ENTRIES, channels.itemSize()));
        double[] block = new double[perBlock * length];
        double sum = 0;
        long finite = 0;
        for (long first = 0; first < matrices; first += perBlock) {
            long start = first;
            int count = (int) Math.min(perBlock, matrices - first);
            channels.read(i -> distinct.offset((start + i) * stride), count, true, block);
            for (int matrix = 0; matrix < count; matrix++) {
                double power = 0;
                for (int at = matrix * length; at < (matrix + 1) * length; at++) {
                    power += block[at] * block[at];
                }
                if (Double.isFinite(power)) {
                    sum += power;
                    finite++;
                }
            }
            reporter.reading("measuring H", first + count, matrices);
        }
        return 10 * StrictMath.log10(sum / finite / capture.streams() / capture.receiveAntennas());
    }
}

package org.pnmimo.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.model.Link;

/**
 * Vectors from all over a capture, without those that are not finite. Each H and y is multiplied by √γ, which leaves
 * f̂ as it is and makes every SNR 0 dB.
 */
final class ResidualSample {
    private static final double MAX_MAGNITUDE = 1e9;

    final int count;
    final double[] channels;
    final double[] received;
    /** x, or nothing if the capture has none or it is not made of the constellation's points. */
    final double[] sent;

    ResidualSample(CaptureStream capture, int limit) throws IOException {
        Link link = capture.link();
        int wanted = (int) Math.min(limit, capture.vectors());
        Chunk one = capture.newChunk(1);
        double[] h = new double[wanted * one.channels.length];
        double[] y = new double[wanted * one.received.length];
        double[] x = new double[wanted * one.sent().length];
        int kept = 0;
        for (int i = 0; i < wanted; i++) {
            capture.read((long) ((double) i / wanted * capture.vectors() + 0.5), 1, one);
            double gain = Math.pow(10, one.snrDb[0] / 20);
            if (gain > 0 && scale(one.channels, gain, h, kept) && scale(one.received, gain, y, kept)) {
                System.arraycopy(one.sent(), 0, x, kept++ * one.sent().length, one.sent().length);
            }
        }
        count = kept;
        channels = Arrays.copyOf(h, kept * one.channels.length);
        received = Arrays.copyOf(y, kept * one.received.length);
        SentSymbols symbols = new SentSymbols(link.constellation());
        boolean usable = capture.hasSent()
                && IntStream.range(0, kept * link.streams()).allMatch(index -> symbols.symbol(x, index, 0) >= 0);
        sent = Arrays.copyOf(x, usable ? kept * one.sent().length : 0);
    }

    private static boolean scale(double[] values, double gain, double[] target, int item) {
        for (int i = 0; i < values.length; i++) {
            target[item * values.length + i] = gain * values[i];
            if (!(Math.abs(gain * values[i]) <= MAX_MAGNITUDE)) {
                return false;
            }
        }
        return true;
    }
}

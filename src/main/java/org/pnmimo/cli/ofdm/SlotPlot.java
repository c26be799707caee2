package org.pnmimo.cli.ofdm;

import java.util.Arrays;
import org.pnmimo.check.ZeroForcing;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.model.Link;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.plot.SlotChart;

/** The picture of {@code detect --ofdm --plot}, of one slot. */
final class SlotPlot {
    private static final int MOST_POINTS = 12_000;

    private final Link link;
    private final int symbols;
    private final int subcarriers;
    private final SlotChart chart = new SlotChart();

    SlotPlot(Link link, int symbols, int subcarriers) {
        this.link = link;
        this.symbols = symbols;
        this.subcarriers = subcarriers;
    }

    SlotChart chart() {
        return chart;
    }

    /**
     * Takes the slot that a receiver has just finished. Both panels are by zero forcing with its H, and the first has each
     * stream's mean phase in each symbol from it too, so they differ by the leaks alone.
     */
    void add(Chunk chunk, SlotReceiver receiver, double[] channels) {
        int streams = link.streams();
        int antennas = link.receiveAntennas();
        int stride = Math.ceilDiv(symbols * subcarriers * streams, MOST_POINTS);

        for (int symbol = 0; symbol < symbols; symbol++) {
            double[][] before = new double[subcarriers][];
            double[][] after = new double[subcarriers][2 * streams];
            for (int k = 0; k < subcarriers; k++) {
                int place = symbol * subcarriers + k;
                before[k] = ZeroForcing.equalise(
                        Arrays.copyOfRange(channels, 2 * k * antennas * streams, 2 * (k + 1) * antennas * streams),
                        Arrays.copyOfRange(chunk.received(), 2 * place * antennas, 2 * (place + 1) * antennas));
                receiver.copyEqualised(place, after[k], 0);
            }
            for (int t = 0; t < streams; t++) {
                double rad = meanTurn(before, after, t);
                for (int k = symbol % stride; k < subcarriers; k += stride) {
                    if (!chunk.isPilot(symbol * subcarriers + k, t)) {
                        chart.add(
                                before[k][2 * t] * Math.cos(rad) - before[k][2 * t + 1] * Math.sin(rad),
                                before[k][2 * t] * Math.sin(rad) + before[k][2 * t + 1] * Math.cos(rad),
                                after[k][2 * t],
                                after[k][2 * t + 1]);
                    }
                }
            }
        }
    }

    /** Each place counts by its angle alone, so that none with a poor channel outweighs the others. */
    private static double meanTurn(double[][] from, double[][] to, int stream) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < from.length; k++) {
            double rad = Math.atan2(to[k][2 * stream + 1], to[k][2 * stream])
                    - Math.atan2(from[k][2 * stream + 1], from[k][2 * stream]);
            re += Double.isNaN(rad) ? 0 : Math.cos(rad);
            im += Double.isNaN(rad) ? 0 : Math.sin(rad);
        }
        return Math.atan2(im, re);
    }
}

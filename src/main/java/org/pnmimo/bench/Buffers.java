package org.pnmimo.bench;

import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;

/** How a timed receiver holds its batches: in the detector's own precision, and interleaved or planar. */
public record Buffers(Precision precision, boolean planar, Wanted wanted) {
    /** The results that it has room for. */
    public enum Wanted {
        SYMBOLS,
        SYMBOLS_AND_SCORES,
        LLRS,
        BYTE_LLRS
    }

    /** The default clip of 20 then comes to 120, as 5G decoders expect. */
    private static final double BYTE_STEPS_PER_NAT = 6;

    /** Lays out copies of interleaved doubles. */
    public Observations observations(Link link, double[] channels, double[] received) {
        double[] h = planar ? planes(channels, 2 * link.receiveAntennas() * link.streams()) : channels;
        double[] y = planar ? planes(received, 2 * link.receiveAntennas()) : received;
        Observations observations = precision == Precision.SINGLE
                ? Observations.of(link, singles(h), singles(y))
                : Observations.of(link, h, y);
        return planar ? observations.planar() : observations;
    }

    public Decisions decisions(Link link, int capacity) {
        int symbols = capacity * link.streams();
        int bits = symbols * link.constellation().bitsPerSymbol();
        Decisions bare = Decisions.into(link, capacity);
        Decisions decisions = switch (wanted) {
            case SYMBOLS -> bare.symbols(new int[symbols]);
            case SYMBOLS_AND_SCORES -> Decisions.allocate(link, capacity);
            case LLRS -> precision == Precision.SINGLE ? bare.llrs(new float[bits]) : bare.llrs(new double[bits]);
            case BYTE_LLRS -> bare.llrs(new byte[bits], BYTE_STEPS_PER_NAT);
        };
        return planar ? decisions.planar() : decisions;
    }

    private static double[] planes(double[] interleaved, int length) {
        int entries = interleaved.length / length;
        double[] planes = new double[interleaved.length];
        for (int i = 0; i < planes.length; i++) {
            planes[i % length * entries + i / length] = interleaved[i];
        }
        return planes;
    }

    private static float[] singles(double[] values) {
        float[] singles = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            singles[i] = (float) values[i];
        }
        return singles;
    }
}

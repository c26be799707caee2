package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Numbers;

/** What a slot wraps. It changes in place, since a receiver may set its SNR before every slot. */
public final class SlotBuffers {
    public final int symbols;
    public final int subcarriers;
    public final Numbers received;
    public final Numbers pilots;
    public @Nullable Numbers mask;
    public @Nullable Numbers channel;
    public @Nullable Numbers refinedChannel;
    /** Each subcarrier's number, counted from the middle of the band. */
    public final int[] bins;
    /** The subcarriers from the lowest to the highest, with the gaps. */
    public int span;
    /** NaN if it is not given. */
    public double noiseVariance = Double.NaN;

    public SlotBuffers(int symbols, int subcarriers, Numbers received, Numbers pilots) {
        this.symbols = symbols;
        this.subcarriers = subcarriers;
        this.received = received;
        this.pilots = pilots;
        span = subcarriers;
        bins = new int[subcarriers];
        Arrays.setAll(bins, k -> k - subcarriers / 2);
    }
}

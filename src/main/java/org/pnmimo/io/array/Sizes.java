package org.pnmimo.io.array;

/** The sizes that a capture's shapes could mean: N, nr and nt. They may be far beyond what a link allows. */
public record Sizes(long vectors, long receiveAntennas, long streams) {
    public static final int MAX_STREAMS = 64;
    public static final int MAX_RECEIVE_ANTENNAS = 256;

    public boolean isWithinLimits() {
        return streams >= 1
                && streams <= MAX_STREAMS
                && receiveAntennas >= 1
                && receiveAntennas <= MAX_RECEIVE_ANTENNAS;
    }

    public void requireWithinLimits(String source) {
        if (!isWithinLimits()) {
            throw new IllegalArgumentException(source + " must give 1 to " + MAX_STREAMS + " streams and 1 to "
                    + MAX_RECEIVE_ANTENNAS + " receive antennas, found " + streams + " and " + receiveAntennas);
        }
    }

    @Override
    public String toString() {
        return "N = " + vectors + ", nr = " + receiveAntennas + ", nt = " + streams;
    }
}

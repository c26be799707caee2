package org.pnmimo.io;

/** The sizes that a capture's shapes could mean: N, nr and nt. They may be far beyond what a link allows. */
record Sizes(long vectors, long receiveAntennas, long streams) {
    static final int MAX_STREAMS = 64;
    static final int MAX_RECEIVE_ANTENNAS = 256;

    boolean isWithinLimits() {
        return streams >= 1
                && streams <= MAX_STREAMS
                && receiveAntennas >= 1
                && receiveAntennas <= MAX_RECEIVE_ANTENNAS;
    }

    @Override
    public String toString() {
        return "N = " + vectors + ", nr = " + receiveAntennas + ", nt = " + streams;
    }
}

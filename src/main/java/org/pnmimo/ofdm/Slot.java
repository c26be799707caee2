package org.pnmimo.ofdm;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;
import org.pnmimo.ofdm.stage.SlotBuffers;

/**
 * A received OFDM grid with its pilots. It wraps the caller's buffers and copies nothing, so wrap once, then refill the
 * buffers and receive again.
 *
 * <p>Complex numbers are interleaved: real part, then imaginary part. {@code received} has shape (symbols, subcarriers, nr),
 * and {@code pilots} (symbols, subcarriers, nt). A symbol is known if its pilot is not 0, or the {@link #pilotMask} is set
 * there. Pilots are on the scale of the data, whose mean energy is 1.
 */
public final class Slot {
    static final int MOST_SYMBOLS = 1024;
    static final int MOST_SUBCARRIERS = 28_000;

    private static final double NEPERS_PER_DECIBEL = StrictMath.log(10) / 10;

    final Link link;
    final SlotBuffers buffers;

    private Slot(Link link, int symbols, int subcarriers, Numbers received, Numbers pilots) {
        requireSize(symbols, subcarriers);
        this.link = link;
        buffers = new SlotBuffers(symbols, subcarriers, received, pilots);
        requireComplex("y", received, symbols, subcarriers, link.receiveAntennas());
        requireComplex("the pilots", pilots, symbols, subcarriers, link.streams());
    }

    /** Wraps arrays in double precision. */
    public static Slot of(Link link, int symbols, int subcarriers, double[] received, double[] pilots) {
        return new Slot(link, symbols, subcarriers, Numbers.of(received), Numbers.of(pilots));
    }

    /** Wraps arrays in single precision. The receiver's {@link Precision} decides that of the arithmetic. */
    public static Slot of(Link link, int symbols, int subcarriers, float[] received, float[] pilots) {
        return new Slot(link, symbols, subcarriers, Numbers.of(received), Numbers.of(pilots));
    }

    /**
     * Wraps memory whose numbers are {@link ValueLayout#JAVA_DOUBLE}, {@link ValueLayout#JAVA_FLOAT} or
     * {@link ValueLayout#JAVA_SHORT}. Integers count as they stand.
     */
    public static Slot of(
            Link link,
            int symbols,
            int subcarriers,
            MemorySegment received,
            ValueLayout receivedNumber,
            MemorySegment pilots,
            ValueLayout pilotNumber) {
        return new Slot(link, symbols, subcarriers, samples(received, receivedNumber), samples(pilots, pilotNumber));
    }

    /**
     * Wraps a byte for each stream of each place, or one for each place, that is not 0 where the symbol is known. So a
     * masked pilot of 0 is known silence.
     */
    public Slot pilotMask(byte[] mask) {
        return pilotMask(Numbers.of(mask));
    }

    /** The same in memory. */
    public Slot pilotMask(MemorySegment mask) {
        return pilotMask(Numbers.of(mask, Carrier.BYTE));
    }

    /** Copies each subcarrier's signed number, for an allocation with gaps. By default they are consecutive. */
    public Slot bins(int[] bins) {
        if (bins.length != buffers.subcarriers) {
            throw new IllegalArgumentException(
                    "expected a bin for each of the " + buffers.subcarriers + " subcarriers, found " + bins.length);
        }
        int[] sorted = bins.clone();
        Arrays.sort(sorted);
        for (int k = 1; k < sorted.length; k++) {
            if (sorted[k] == sorted[k - 1]) {
                throw new IllegalArgumentException("the bins must be distinct, found " + sorted[k] + " twice");
            }
        }
        long span = sorted[sorted.length - 1] + 1L - sorted[0];
        if (span > MOST_SUBCARRIERS) {
            throw new IllegalArgumentException("the bins may span " + MOST_SUBCARRIERS + " subcarriers, found " + span);
        }
        buffers.span = (int) span;
        Arrays.setAll(buffers.bins, k -> bins[k] - sorted[0] - buffers.span / 2);
        return this;
    }

    /** Sets the SNR of each stream: the noise variance at an antenna is 10<sup>−snrDb/10</sup>, in the units of y. */
    public Slot snrDb(double snrDb) {
        if (!(Math.abs(snrDb) <= 3000)) {
            throw new IllegalArgumentException("the SNR must be -3000 to 3000 dB, found " + snrDb);
        }
        buffers.noiseVariance = StrictMath.exp(-snrDb * NEPERS_PER_DECIBEL);
        return this;
    }

    /** Wraps a first estimate of H, of shape (subcarriers, nr, nt), at the phases of any one symbol. */
    public Slot channel(double[] estimate) {
        return channel(Numbers.of(estimate));
    }

    /** The same for floats. */
    public Slot channel(float[] estimate) {
        return channel(Numbers.of(estimate));
    }

    /** The same in memory. */
    public Slot channel(MemorySegment estimate, ValueLayout number) {
        return channel(samples(estimate, number));
    }

    /**
     * Wraps a buffer of shape (subcarriers, nr, nt), to which the receiver writes the H that it ends with: that of the first
     * reference symbol, or at the phases of the first estimate. It may be the buffer of that estimate.
     */
    public Slot refinedChannel(double[] target) {
        return refinedChannel(Numbers.of(target));
    }

    /** The same for floats. */
    public Slot refinedChannel(float[] target) {
        return refinedChannel(Numbers.of(target));
    }

    /** The same for memory whose numbers are {@link ValueLayout#JAVA_DOUBLE} or {@link ValueLayout#JAVA_FLOAT}. */
    public Slot refinedChannel(MemorySegment target, ValueLayout number) {
        return refinedChannel(Numbers.of(target, Carrier.of("the refined H", number, Carrier.DOUBLE, Carrier.FLOAT)));
    }

    static void requireSize(int symbols, int subcarriers) {
        if (symbols < 1 || symbols > MOST_SYMBOLS || subcarriers < 1 || subcarriers > MOST_SUBCARRIERS) {
            throw new IllegalArgumentException("a slot must have 1 to %d symbols of 1 to %d subcarriers, found %d of %d"
                    .formatted(MOST_SYMBOLS, MOST_SUBCARRIERS, symbols, subcarriers));
        }
    }

    private Slot pilotMask(Numbers mask) {
        long places = (long) buffers.symbols * buffers.subcarriers;
        if (mask.length() != places && mask.length() != places * link.streams()) {
            throw new IllegalArgumentException(
                    "the pilot mask must have shape (%1$d, %2$d) or (%1$d, %2$d, %3$d), found %4$d bytes"
                            .formatted(buffers.symbols, buffers.subcarriers, link.streams(), mask.length()));
        }
        buffers.mask = mask;
        return this;
    }

    private Slot channel(Numbers estimate) {
        requireComplex("H", estimate, buffers.subcarriers, link.receiveAntennas(), link.streams());
        buffers.channel = estimate;
        return this;
    }

    private Slot refinedChannel(Numbers target) {
        requireComplex("the refined H", target, buffers.subcarriers, link.receiveAntennas(), link.streams());
        if (target.isReadOnly()) {
            throw new IllegalArgumentException("the refined H needs memory that can be written");
        }
        buffers.refinedChannel = target;
        return this;
    }

    private static void requireComplex(String what, Numbers numbers, int first, int second, int third) {
        long length = 2L * first * second * third;
        if (numbers.length() != length) {
            throw new IllegalArgumentException("%s must have shape (%d, %d, %d), complex, which is %d numbers, found %d"
                    .formatted(what, first, second, third, length, numbers.length()));
        }
    }

    private static Numbers samples(MemorySegment segment, ValueLayout number) {
        return Numbers.of(segment, Carrier.of("samples", number, Carrier.DOUBLE, Carrier.FLOAT, Carrier.SHORT));
    }
}

package org.pnmimo.kernel.state;

/**
 * Numbers a constellation's points so that one number, the code, gives a kernel both a point and its bits. On a square
 * grid a code is column·side + row, and the bits are the Gray codes of the two. Elsewhere it is the label.
 */
public final class CodeBook {
    /** 0 off a square grid. */
    public final int side;

    public final double edge;
    public final int bits;
    /** By code, with real and imaginary parts in turn. */
    public final double[] points;
    /** A code's word is code ^ (code >>> 1 & grayMask). */
    public final long grayMask;
    /** Where each bit of the label stands in the word. */
    public final int[] places;
    /** The bits of the word that are the opposite of the label's. */
    public final long inverted;

    /** Of one axis of a square grid. */
    public final int axisBits;
    /** By place in the word: the label's bit that stands there, and −1 if it is inverted, or else 1. */
    public final int[] bitAt;

    public final double[] polarity;

    /** What changes a code into the one whose word has every bit the opposite. */
    public final long oppositeCode;

    /** The points and their labels are in the order of the codes. */
    public CodeBook(int side, double[] points, int[] labels) {
        this.side = side;
        this.points = points;
        edge = Math.max(side - 1, 0) / 2.0;
        bits = Integer.numberOfTrailingZeros(labels.length);
        grayMask = side == 0 ? 0 : (labels.length - 1) & ~(side >> 1);
        int[] labelsByWord = new int[labels.length];
        for (int code = 0; code < labels.length; code++) {
            labelsByWord[code ^ ((code >>> 1) & (int) grayMask)] = labels[code];
        }
        places = new int[bits];
        axisBits = bits / 2;
        bitAt = new int[bits];
        polarity = new double[bits];
        long opposite = 0;
        for (int place = 0; place < bits; place++) {
            int flip = labelsByWord[1 << place] ^ labelsByWord[0];
            for (int word = 0; word < labels.length; word++) {
                if (Integer.bitCount(flip) != 1 || (labelsByWord[word ^ (1 << place)] ^ labelsByWord[word]) != flip) {
                    throw new IllegalArgumentException("a square grid must have a reflected Gray code on each axis");
                }
            }
            bitAt[place] = bits - 1 - Integer.numberOfTrailingZeros(flip);
            places[bitAt[place]] = place;
            polarity[place] = (labelsByWord[0] & flip) == 0 ? 1 : -1;
            opposite |= (labelsByWord[0] & flip) == 0 ? 0 : 1L << place;
        }
        inverted = opposite;
        long alternating = 0xaaaL >>> (12 - axisBits);
        oppositeCode = alternating << axisBits | alternating;
    }
}

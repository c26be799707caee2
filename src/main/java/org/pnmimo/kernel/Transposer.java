package org.pnmimo.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** Turns a row of numbers for each lane into a vector for each number. */
final class Transposer {
    private static final VectorSpecies<Double> SPECIES = VectorBackend.SPECIES;
    private static final int LANES = SPECIES.length();
    private static final int BLOCK = 8;

    /** Alternates between two vectors: their first halves, and then their second halves. */
    private static final double[] ZIP = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};

    private static final VectorMask<Double> LANE_1 = VectorMask.fromLong(SPECIES, 1 << 1);
    private static final VectorMask<Double> LANE_2 = VectorMask.fromLong(SPECIES, 1 << 2);
    private static final VectorMask<Double> LANE_3 = VectorMask.fromLong(SPECIES, 1 << 3);

    private Transposer() {}

    /** Moves {@code count} numbers of each row, from {@code first} on, to the vectors of out from {@code place} on. */
    static void interleave(double[] rows, int first, int count, double[] out, int place) {
        if (LANES == 4) {
            interleaveFour(rows, first, count, out, place);
            return;
        }
        int length = rows.length / LANES;
        int inBlocks = LANES == BLOCK ? count - count % BLOCK : 0;
        if (inBlocks > 0) {
            interleaveBlocks(rows, first, inBlocks, out, place);
        }
        for (int i = inBlocks; i < count; i++) {
            for (int lane = 0; lane < LANES; lane++) {
                out[(place + i) * LANES + lane] = rows[lane * length + first + i];
            }
        }
    }

    /** A load that starts k places before a number has it in lane k, so blends do the work of shuffles. */
    private static void interleaveFour(double[] rows, int first, int count, double[] out, int place) {
        int step = rows.length / LANES - 1;
        for (int i = 0; i < count; i++) {
            int from = first + i;
            DoubleVector.fromArray(SPECIES, rows, from)
                    .blend(DoubleVector.fromArray(SPECIES, rows, from + step), LANE_1)
                    .blend(DoubleVector.fromArray(SPECIES, rows, from + 2 * step), LANE_2)
                    .blend(DoubleVector.fromArray(SPECIES, rows, from + 3 * step), LANE_3)
                    .intoArray(out, (place + i) * LANES);
        }
    }

    /** Three perfect shuffles transpose an 8×8 block. Narrower machines have no one instruction for them. */
    private static void interleaveBlocks(double[] rows, int first, int count, double[] out, int place) {
        int length = rows.length / LANES;
        DoubleVector low = DoubleVector.fromArray(SPECIES, ZIP, 0);
        DoubleVector high = DoubleVector.fromArray(SPECIES, ZIP, BLOCK);
        for (int i = 0; i < count; i += BLOCK) {
            int from = first + i;
            int to = (place + i) * BLOCK;
            DoubleVector a0 = DoubleVector.fromArray(SPECIES, rows, from);
            DoubleVector a1 = DoubleVector.fromArray(SPECIES, rows, from + length);
            DoubleVector a2 = DoubleVector.fromArray(SPECIES, rows, from + 2 * length);
            DoubleVector a3 = DoubleVector.fromArray(SPECIES, rows, from + 3 * length);
            DoubleVector a4 = DoubleVector.fromArray(SPECIES, rows, from + 4 * length);
            DoubleVector a5 = DoubleVector.fromArray(SPECIES, rows, from + 5 * length);
            DoubleVector a6 = DoubleVector.fromArray(SPECIES, rows, from + 6 * length);
            DoubleVector a7 = DoubleVector.fromArray(SPECIES, rows, from + 7 * length);
            DoubleVector b0 = low.selectFrom(a0, a4);
            DoubleVector b1 = high.selectFrom(a0, a4);
            DoubleVector b2 = low.selectFrom(a1, a5);
            DoubleVector b3 = high.selectFrom(a1, a5);
            DoubleVector b4 = low.selectFrom(a2, a6);
            DoubleVector b5 = high.selectFrom(a2, a6);
            DoubleVector b6 = low.selectFrom(a3, a7);
            DoubleVector b7 = high.selectFrom(a3, a7);
            DoubleVector c0 = low.selectFrom(b0, b4);
            DoubleVector c1 = high.selectFrom(b0, b4);
            DoubleVector c2 = low.selectFrom(b1, b5);
            DoubleVector c3 = high.selectFrom(b1, b5);
            DoubleVector c4 = low.selectFrom(b2, b6);
            DoubleVector c5 = high.selectFrom(b2, b6);
            DoubleVector c6 = low.selectFrom(b3, b7);
            DoubleVector c7 = high.selectFrom(b3, b7);
            low.selectFrom(c0, c4).intoArray(out, to);
            high.selectFrom(c0, c4).intoArray(out, to + 8);
            low.selectFrom(c1, c5).intoArray(out, to + 16);
            high.selectFrom(c1, c5).intoArray(out, to + 24);
            low.selectFrom(c2, c6).intoArray(out, to + 32);
            high.selectFrom(c2, c6).intoArray(out, to + 40);
            low.selectFrom(c3, c7).intoArray(out, to + 48);
            high.selectFrom(c3, c7).intoArray(out, to + 56);
        }
    }
}

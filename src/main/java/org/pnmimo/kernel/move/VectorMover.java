package org.pnmimo.kernel.move;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.pnmimo.kernel.backend.VectorBackend;

/**
 * Moves numbers with the Vector API. A load that starts k places before a number has it in lane k, so blends transpose,
 * where AVX2 has no shuffle of two vectors. A block that overhangs the last row moves back, and repeats some.
 */
public final class VectorMover extends Mover {
    private static final VectorSpecies<Double> DOUBLES = VectorBackend.SPECIES;
    private static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);
    private static final boolean WIDE = DOUBLES.vectorBitSize() >= 256;

    private static final VectorSpecies<Double> FOUR_DOUBLES = DoubleVector.SPECIES_256;
    private static final VectorMask<Double> FOUR_DOUBLES_1 = VectorMask.fromLong(FOUR_DOUBLES, 1 << 1);
    private static final VectorMask<Double> FOUR_DOUBLES_2 = VectorMask.fromLong(FOUR_DOUBLES, 1 << 2);
    private static final VectorMask<Double> FOUR_DOUBLES_3 = VectorMask.fromLong(FOUR_DOUBLES, 1 << 3);

    private static final VectorSpecies<Float> FOUR = FloatVector.SPECIES_128;
    private static final VectorMask<Float> FOUR_1 = VectorMask.fromLong(FOUR, 1 << 1);
    private static final VectorMask<Float> FOUR_2 = VectorMask.fromLong(FOUR, 1 << 2);
    private static final VectorMask<Float> FOUR_3 = VectorMask.fromLong(FOUR, 1 << 3);

    private static final VectorSpecies<Float> EIGHT = FloatVector.SPECIES_256;
    private static final VectorMask<Float> UPPER_1 = VectorMask.fromLong(EIGHT, 0b10101010);
    private static final VectorMask<Float> UPPER_2 = VectorMask.fromLong(EIGHT, 0b11001100);
    private static final VectorMask<Float> UPPER_4 = VectorMask.fromLong(EIGHT, 0b11110000);
    private static final VectorShuffle<Float> TRADE_1 = VectorShuffle.fromOp(EIGHT, lane -> lane ^ 1);
    private static final VectorShuffle<Float> TRADE_2 = VectorShuffle.fromOp(EIGHT, lane -> lane ^ 2);
    private static final VectorShuffle<Float> TRADE_4 = VectorShuffle.fromOp(EIGHT, lane -> lane ^ 4);

    @Override
    public void transpose(
            double[] source, int from, int rowStep, double[] target, int to, int columnStep, int rows, int columns) {
        if (!WIDE || rows < 4) {
            super.transpose(source, from, rowStep, target, to, columnStep, rows, columns);
            return;
        }
        for (int block = 0; block < rows; block += 4) {
            int row = Math.min(block, rows - 4);
            fourRows(source, from + row * rowStep, rowStep, target, to + row, columnStep, columns);
        }
    }

    @Override
    public void transpose(
            float[] source, int from, int rowStep, float[] target, int to, int columnStep, int rows, int columns) {
        if (rows < 4) {
            super.transpose(source, from, rowStep, target, to, columnStep, rows, columns);
            return;
        }
        if (!WIDE || rows < 8 || columns < 8) {
            for (int block = 0; block < rows; block += 4) {
                int row = Math.min(block, rows - 4);
                fourRows(source, from + row * rowStep, rowStep, target, to + row, columnStep, columns);
            }
            return;
        }
        for (int block = 0; block < rows; block += 8) {
            int row = Math.min(block, rows - 8);
            for (int next = 0; next < columns; next += 8) {
                int column = Math.min(next, columns - 8);
                eightByEight(
                        source,
                        from + row * rowStep + column,
                        rowStep,
                        target,
                        to + column * columnStep + row,
                        columnStep);
            }
        }
    }

    @Override
    public void copyRows(
            double[] source, int from, int sourceStep, double[] target, int to, int targetStep, int rows, int length) {
        for (int row = 0; row < rows; row++) {
            DoubleVector.fromArray(DOUBLES, source, from + row * sourceStep).intoArray(target, to + row * targetStep);
        }
    }

    @Override
    public void copyRows(
            float[] source, int from, int sourceStep, float[] target, int to, int targetStep, int rows, int length) {
        int part = FLOATS.length();
        for (int row = 0; row < rows; row++) {
            int at = from + row * sourceStep;
            int place = to + row * targetStep;
            FloatVector.fromArray(FLOATS, source, at).intoArray(target, place);
            // A loop of a known length is unrolled.
            for (int i = part; length > part && i < VectorBackend.WIDE_LANES; i += part) {
                FloatVector.fromArray(FLOATS, source, at + i).intoArray(target, place + i);
            }
        }
    }

    /** C2 does not vectorise this cast by itself. Each store has eight bytes, of which the next overwrites the spare. */
    @Override
    public void narrow(float[] source, byte[] target, int from, int count) {
        VectorSpecies<Float> species = WIDE ? EIGHT : FOUR;
        int i = from;
        for (; i + 8 <= count; i += species.length()) {
            ((ByteVector) FloatVector.fromArray(species, source, i)
                            .lanewise(VectorOperators.ADD, 0x1.8p23f)
                            .reinterpretAsInts()
                            .convertShape(VectorOperators.I2B, ByteVector.SPECIES_64, 0))
                    .intoArray(target, i);
        }
        super.narrow(source, target, i, count);
    }

    private static void fourRows(
            double[] source, int from, int rowStep, double[] target, int to, int columnStep, int columns) {
        int step = rowStep - 1;
        for (int column = 0; column < columns; column++) {
            int at = from + column;
            DoubleVector.fromArray(FOUR_DOUBLES, source, at)
                    .blend(DoubleVector.fromArray(FOUR_DOUBLES, source, at + step), FOUR_DOUBLES_1)
                    .blend(DoubleVector.fromArray(FOUR_DOUBLES, source, at + 2 * step), FOUR_DOUBLES_2)
                    .blend(DoubleVector.fromArray(FOUR_DOUBLES, source, at + 3 * step), FOUR_DOUBLES_3)
                    .intoArray(target, to + column * columnStep);
        }
    }

    private static void fourRows(
            float[] source, int from, int rowStep, float[] target, int to, int columnStep, int columns) {
        int step = rowStep - 1;
        for (int column = 0; column < columns; column++) {
            int at = from + column;
            FloatVector.fromArray(FOUR, source, at)
                    .blend(FloatVector.fromArray(FOUR, source, at + step), FOUR_1)
                    .blend(FloatVector.fromArray(FOUR, source, at + 2 * step), FOUR_2)
                    .blend(FloatVector.fromArray(FOUR, source, at + 3 * step), FOUR_3)
                    .intoArray(target, to + column * columnStep);
        }
    }

    /** Three rounds, in which pairs of rows trade lanes that are 1, 2 and 4 apart. */
    private static void eightByEight(float[] source, int from, int rowStep, float[] target, int to, int columnStep) {
        FloatVector a0 = FloatVector.fromArray(EIGHT, source, from);
        FloatVector a1 = FloatVector.fromArray(EIGHT, source, from + rowStep);
        FloatVector a2 = FloatVector.fromArray(EIGHT, source, from + 2 * rowStep);
        FloatVector a3 = FloatVector.fromArray(EIGHT, source, from + 3 * rowStep);
        FloatVector a4 = FloatVector.fromArray(EIGHT, source, from + 4 * rowStep);
        FloatVector a5 = FloatVector.fromArray(EIGHT, source, from + 5 * rowStep);
        FloatVector a6 = FloatVector.fromArray(EIGHT, source, from + 6 * rowStep);
        FloatVector a7 = FloatVector.fromArray(EIGHT, source, from + 7 * rowStep);
        FloatVector b01 = a1.blend(a0, UPPER_1).rearrange(TRADE_1);
        FloatVector b0 = a0.blend(b01, UPPER_1);
        FloatVector b1 = b01.blend(a1, UPPER_1);
        FloatVector b23 = a3.blend(a2, UPPER_1).rearrange(TRADE_1);
        FloatVector b2 = a2.blend(b23, UPPER_1);
        FloatVector b3 = b23.blend(a3, UPPER_1);
        FloatVector b45 = a5.blend(a4, UPPER_1).rearrange(TRADE_1);
        FloatVector b4 = a4.blend(b45, UPPER_1);
        FloatVector b5 = b45.blend(a5, UPPER_1);
        FloatVector b67 = a7.blend(a6, UPPER_1).rearrange(TRADE_1);
        FloatVector b6 = a6.blend(b67, UPPER_1);
        FloatVector b7 = b67.blend(a7, UPPER_1);
        FloatVector c02 = b2.blend(b0, UPPER_2).rearrange(TRADE_2);
        FloatVector c0 = b0.blend(c02, UPPER_2);
        FloatVector c2 = c02.blend(b2, UPPER_2);
        FloatVector c13 = b3.blend(b1, UPPER_2).rearrange(TRADE_2);
        FloatVector c1 = b1.blend(c13, UPPER_2);
        FloatVector c3 = c13.blend(b3, UPPER_2);
        FloatVector c46 = b6.blend(b4, UPPER_2).rearrange(TRADE_2);
        FloatVector c4 = b4.blend(c46, UPPER_2);
        FloatVector c6 = c46.blend(b6, UPPER_2);
        FloatVector c57 = b7.blend(b5, UPPER_2).rearrange(TRADE_2);
        FloatVector c5 = b5.blend(c57, UPPER_2);
        FloatVector c7 = c57.blend(b7, UPPER_2);
        FloatVector d04 = c4.blend(c0, UPPER_4).rearrange(TRADE_4);
        c0.blend(d04, UPPER_4).intoArray(target, to);
        d04.blend(c4, UPPER_4).intoArray(target, to + 4 * columnStep);
        FloatVector d15 = c5.blend(c1, UPPER_4).rearrange(TRADE_4);
        c1.blend(d15, UPPER_4).intoArray(target, to + columnStep);
        d15.blend(c5, UPPER_4).intoArray(target, to + 5 * columnStep);
        FloatVector d26 = c6.blend(c2, UPPER_4).rearrange(TRADE_4);
        c2.blend(d26, UPPER_4).intoArray(target, to + 2 * columnStep);
        d26.blend(c6, UPPER_4).intoArray(target, to + 6 * columnStep);
        FloatVector d37 = c7.blend(c3, UPPER_4).rearrange(TRADE_4);
        c3.blend(d37, UPPER_4).intoArray(target, to + 3 * columnStep);
        d37.blend(c7, UPPER_4).intoArray(target, to + 7 * columnStep);
    }
}

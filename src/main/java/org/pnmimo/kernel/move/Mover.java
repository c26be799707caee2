package org.pnmimo.kernel.move;

/** Moves numbers between the layout of a buffer and that of the lanes, in plain Java. Steps count numbers. */
public class Mover {
    /** Copies a matrix whose rows are contiguous into one whose columns are. */
    public void transpose(
            double[] source, int from, int rowStep, double[] target, int to, int columnStep, int rows, int columns) {
        for (int row = 0; row < rows; row++) {
            copy(source, from + row * rowStep, 1, target, to + row, columnStep, columns);
        }
    }

    public void transpose(
            float[] source, int from, int rowStep, float[] target, int to, int columnStep, int rows, int columns) {
        for (int row = 0; row < rows; row++) {
            copy(source, from + row * rowStep, 1, target, to + row, columnStep, columns);
        }
    }

    /** Copies rows that are each as long as there are lanes. */
    public void copyRows(
            double[] source, int from, int sourceStep, double[] target, int to, int targetStep, int rows, int length) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(source, from + row * sourceStep, target, to + row * targetStep, length);
        }
    }

    public void copyRows(
            float[] source, int from, int sourceStep, float[] target, int to, int targetStep, int rows, int length) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(source, from + row * sourceStep, target, to + row * targetStep, length);
        }
    }

    /** Rounds numbers that fit, from the given one on. */
    public void narrow(double[] source, byte[] target, int from, int count) {
        for (int i = from; i < count; i++) {
            target[i] = (byte) Math.rint(source[i]);
        }
    }

    public void narrow(float[] source, byte[] target, int from, int count) {
        for (int i = from; i < count; i++) {
            target[i] = (byte) Math.rint(source[i]);
        }
    }

    public static void copy(
            double[] source, int from, int sourceStep, double[] target, int to, int targetStep, int count) {
        if (sourceStep == 1 && targetStep == 1) {
            System.arraycopy(source, from, target, to, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[to + i * targetStep] = source[from + i * sourceStep];
        }
    }

    public static void copy(
            float[] source, int from, int sourceStep, float[] target, int to, int targetStep, int count) {
        if (sourceStep == 1 && targetStep == 1) {
            System.arraycopy(source, from, target, to, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[to + i * targetStep] = source[from + i * sourceStep];
        }
    }
}

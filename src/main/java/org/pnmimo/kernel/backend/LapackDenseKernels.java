package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Triangle;
import org.pnmimo.kernel.template.DenseKernels;

/** Cholesky, QR, triangular solves and rank updates by LAPACKE and CBLAS, on copies in native memory. */
public final class LapackDenseKernels extends DenseKernels {
    private final Lapack lapack;
    private MemorySegment scratch = MemorySegment.NULL;

    public LapackDenseKernels(Lapack lapack) {
        this.lapack = lapack;
    }

    @Override
    public void cholesky(Triangle triangle, int columns, Matrix shift) {
        Matrix r = triangle.r();
        int order = triangle.order();
        if (order == 0) {
            return;
        }
        reserve(r.data.length);
        put(r, 0);
        for (int i = 0; i < order; i++) {
            scratch.setAtIndex(JAVA_DOUBLE, i * (r.columns + 1L), r.get(i, i) + shift.get(i));
        }
        if (!lapack.cholesky(order, address(0), r.columns)) {
            // Rounding has made a pivot negative, where LAPACK gives up and our kernel raises it.
            super.cholesky(triangle, columns, shift);
            return;
        }
        if (columns > order) {
            lapack.solveRows(order, address(0), r.columns, columns - order, address(order));
        }
        take(0, r);
        invertDiagonal(triangle);
    }

    @Override
    public void qr(Matrix channel, Matrix gram, Matrix shift, Triangle triangle) {
        int streams = gram.rows;
        int rows = channel.rows + streams;
        reserve(2 * (rows + 2) * streams);
        for (int k = 0; k < streams; k++) {
            long column = 2L * k * rows;
            for (int i = 0; i < rows; i++) {
                boolean inChannel = i < channel.rows;
                double below = i == channel.rows + k ? Math.sqrt(shift.get(2 * k)) : 0;
                scratch.setAtIndex(JAVA_DOUBLE, column + 2L * i, inChannel ? channel.get(i, 2 * k) : below);
                scratch.setAtIndex(JAVA_DOUBLE, column + 2L * i + 1, inChannel ? channel.get(i, 2 * k + 1) : 0);
            }
        }
        lapack.qr(rows, streams, address(0), address(2 * rows * streams));
        Matrix r = triangle.r();
        for (int i = 0; i < streams; i++) {
            // LAPACK's diagonal is real, but of either sign.
            double sign = Math.copySign(1, scratch.getAtIndex(JAVA_DOUBLE, 2L * (i * rows + i)));
            for (int k = i; k < streams; k++) {
                double re = sign * scratch.getAtIndex(JAVA_DOUBLE, 2L * (k * rows + i));
                double im = sign * scratch.getAtIndex(JAVA_DOUBLE, 2L * (k * rows + i) + 1);
                r.set(2 * i, 2 * k, re);
                r.set(2 * i, 2 * k + 1, -im);
                r.set(2 * i + 1, 2 * k, im);
                r.set(2 * i + 1, 2 * k + 1, re);
            }
        }
        invertDiagonal(triangle);
    }

    @Override
    public void solveTransposed(Triangle triangle, Matrix v, Matrix out) {
        substitute(triangle, false, v, out);
    }

    @Override
    public void solve(Triangle triangle, Matrix v) {
        substitute(triangle, true, v, v);
    }

    @Override
    public void subtractGram(Matrix base, Matrix v, int first, Matrix out) {
        int start = base.data.length;
        reserve(start + v.data.length);
        put(base, 0);
        put(v, start);
        if (v.rows > 0) {
            lapack.subtractGram(out.rows, v.rows, address(start + first), v.columns, address(0), base.columns);
        }
        for (int i = 0; i < out.rows; i++) {
            long row = (long) i * base.columns * Double.BYTES;
            MemorySegment.copy(scratch, JAVA_DOUBLE, row, out.data, i * out.columns, out.rows);
        }
        // Our kernels read whole 2×2 blocks on the diagonal.
        for (int i = 0; i < out.rows; i += 2) {
            out.set(i + 1, i, out.get(i, i + 1));
        }
    }

    private void substitute(Triangle triangle, boolean backwards, Matrix v, Matrix out) {
        Matrix r = triangle.r();
        if (triangle.order() > 0) {
            reserve(r.data.length + v.data.length);
            put(r, 0);
            put(v, r.data.length);
            lapack.solve(triangle.order(), address(0), r.columns, backwards, address(r.data.length));
            take(r.data.length, out);
        }
    }

    private static void invertDiagonal(Triangle triangle) {
        for (int i = 0; i < triangle.order(); i++) {
            triangle.inverseDiagonal().set(i, 1 / triangle.r().get(i, i));
        }
    }

    private void reserve(int numbers) {
        if (scratch.byteSize() < (long) numbers * Double.BYTES) {
            scratch = Arena.ofAuto().allocate((long) numbers * Double.BYTES, 64);
        }
    }

    private long address(int index) {
        return scratch.address() + (long) index * Double.BYTES;
    }

    private void put(Matrix a, int index) {
        MemorySegment.copy(a.data, 0, scratch, JAVA_DOUBLE, (long) index * Double.BYTES, a.data.length);
    }

    private void take(int index, Matrix a) {
        MemorySegment.copy(scratch, JAVA_DOUBLE, (long) index * Double.BYTES, a.data, 0, a.data.length);
    }
}

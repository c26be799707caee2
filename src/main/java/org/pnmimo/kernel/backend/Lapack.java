package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The LAPACKE and CBLAS routines that we call, on column-major matrices with a lower triangle, which is how they see our
 * row-major upper ones. Addresses travel as {@code long}, so that a call allocates no segment.
 */
public final class Lapack {
    private static final int COLUMN_MAJOR = 102;
    private static final int NO_TRANSPOSE = 111;
    private static final int TRANSPOSE = 112;
    private static final int LOWER = 122;
    private static final int NON_UNIT = 131;
    private static final int RIGHT = 142;

    private static final MemoryLayout INT = JAVA_INT;
    private static final MemoryLayout POINTER = JAVA_LONG;
    private static final MethodHandle DPOTRF = downcall(FunctionDescriptor.of(INT, INT, JAVA_BYTE, INT, POINTER, INT));
    private static final MethodHandle ZGEQRF =
            downcall(FunctionDescriptor.of(INT, INT, INT, INT, POINTER, INT, POINTER, POINTER, INT));
    private static final MethodHandle DTRSM = downcall(
            FunctionDescriptor.ofVoid(INT, INT, INT, INT, INT, INT, INT, JAVA_DOUBLE, POINTER, INT, POINTER, INT));
    private static final MethodHandle DSYRK = downcall(
            FunctionDescriptor.ofVoid(INT, INT, INT, INT, INT, JAVA_DOUBLE, POINTER, INT, JAVA_DOUBLE, POINTER, INT));
    private static final MethodHandle DTRSV =
            downcall(FunctionDescriptor.ofVoid(INT, INT, INT, INT, INT, POINTER, INT, POINTER, INT));

    private static final Map<Optional<String>, Lapack> LOADED = new ConcurrentHashMap<>();

    private final MemorySegment dpotrf;
    private final MemorySegment zgeqrf;
    private final MemorySegment dtrsm;
    private final MemorySegment dsyrk;
    private final MemorySegment dtrsv;
    private final LapackThreads threads;

    Lapack(SymbolLookup library) {
        dpotrf = LapackFinder.require(library, "LAPACKE_dpotrf_work");
        zgeqrf = LapackFinder.require(library, "LAPACKE_zgeqrf_work");
        dtrsm = LapackFinder.require(library, "cblas_dtrsm");
        dsyrk = LapackFinder.require(library, "cblas_dsyrk");
        dtrsv = LapackFinder.require(library, "cblas_dtrsv");
        LapackIntegers.require32Bits(library);
        threads = new LapackThreads(library);
    }

    /** Throws {@link UnsupportedOperationException} if there is no usable library. */
    public static Lapack load() {
        return LOADED.computeIfAbsent(LapackFinder.configuredPath(), path -> new Lapack(LapackFinder.open(path)));
    }

    /** W = LLᵀ in place. Returns false if W is not positive definite to working precision. */
    boolean cholesky(int order, long w, int stride) {
        int hostsThreads = threads.holdToOne();
        try {
            return (int) DPOTRF.invokeExact(dpotrf, COLUMN_MAJOR, (byte) 'L', order, w, stride) == 0;
        } catch (Throwable failure) {
            throw broken(failure);
        } finally {
            threads.restore(hostsThreads);
        }
    }

    /** The QR factorisation of a complex matrix in place. {@code work} holds 2·columns complex numbers. */
    void qr(int rows, int columns, long a, long work) {
        int info;
        int hostsThreads = threads.holdToOne();
        try {
            long reflectors = work + 2L * columns * Double.BYTES;
            info = (int) ZGEQRF.invokeExact(zgeqrf, COLUMN_MAJOR, rows, columns, a, rows, reflectors, work, columns);
        } catch (Throwable failure) {
            throw broken(failure);
        } finally {
            threads.restore(hostsThreads);
        }
        if (info != 0) {
            throw new IllegalStateException("LAPACKE_zgeqrf_work refused argument " + -info);
        }
    }

    /** B = B·L⁻ᵀ, for a B of {@code count} rows with the same stride. */
    void solveRows(int order, long l, int stride, int count, long b) {
        int hostsThreads = threads.holdToOne();
        try {
            DTRSM.invokeExact(
                    dtrsm, COLUMN_MAJOR, RIGHT, LOWER, TRANSPOSE, NON_UNIT, count, order, 1.0, l, stride, b, stride);
        } catch (Throwable failure) {
            throw broken(failure);
        } finally {
            threads.restore(hostsThreads);
        }
    }

    /** v = L⁻¹v, or L⁻ᵀv. */
    void solve(int order, long l, int stride, boolean transposed, long v) {
        int transpose = transposed ? TRANSPOSE : NO_TRANSPOSE;
        int hostsThreads = threads.holdToOne();
        try {
            DTRSV.invokeExact(dtrsv, COLUMN_MAJOR, LOWER, transpose, NON_UNIT, order, l, stride, v, 1);
        } catch (Throwable failure) {
            throw broken(failure);
        } finally {
            threads.restore(hostsThreads);
        }
    }

    /** C = C − A·Aᵀ, for an A of {@code count} columns. */
    void subtractGram(int order, int count, long a, int aStride, long c, int cStride) {
        int hostsThreads = threads.holdToOne();
        try {
            DSYRK.invokeExact(
                    dsyrk, COLUMN_MAJOR, LOWER, NO_TRANSPOSE, order, count, -1.0, a, aStride, 1.0, c, cStride);
        } catch (Throwable failure) {
            throw broken(failure);
        } finally {
            threads.restore(hostsThreads);
        }
    }

    static IllegalStateException broken(Throwable failure) {
        return new IllegalStateException("a call into LAPACK failed", failure);
    }

    static MethodHandle downcall(FunctionDescriptor descriptor) {
        return Linker.nativeLinker().downcallHandle(descriptor);
    }
}

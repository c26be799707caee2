package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.kernel.Matrix;

/**
 * One thread's calls into a library, with the memory that they work on. A critical call is cheap and may use the heap's
 * arrays in place, but the collector waits for it. Each kind of call is linked when it is first needed.
 */
public final class NativeCalls {
    /** The buffers of a slab, at most. */
    public static final int BUFFERS = 12;

    private static final int PARAMETERS = 10;

    private static final class OfKernels {
        static final MethodHandle CALL =
                Linker.nativeLinker().downcallHandle(words(1 + PARAMETERS, 0), Linker.Option.critical(false));
    }

    private static final class OfBriefSlabs {
        static final MethodHandle CALL =
                Linker.nativeLinker().downcallHandle(words(5, BUFFERS), Linker.Option.critical(true));
    }

    private static final class OfLongSlabs {
        static final MethodHandle CALL = Linker.nativeLinker().downcallHandle(words(5, BUFFERS));
    }

    private static final class OfMoves {
        static final MethodHandle CALL = Linker.nativeLinker()
                .downcallHandle(
                        words(8, 0).insertArgumentLayouts(2, ADDRESS).dropReturnLayout(), Linker.Option.critical(true));
    }

    private static final class OfCopies {
        static final MethodHandle CALL =
                Linker.nativeLinker().downcallHandle(words(6, 2).dropReturnLayout(), Linker.Option.critical(true));
    }

    private final NativeLibrary library;
    private final NativeMemory memory = new NativeMemory();
    private final NativeImages images;
    private final MemorySegment[] copies = new MemorySegment[PARAMETERS];

    public NativeCalls(NativeLibrary library) {
        this.library = library;
        images = new NativeImages(library.layouts, memory);
        Arrays.fill(copies, MemorySegment.NULL);
    }

    public NativeLibrary library() {
        return library;
    }

    public NativeMemory memory() {
        return memory;
    }

    public long image(@Nullable Matrix matrix) {
        return matrix == null ? 0 : matrix.image();
    }

    public long image(@Nullable Object object) {
        return images.of(object);
    }

    /** An array that is a kernel's own parameter may have changed, so it is copied for each call. */
    public long copy(int parameter, Object array) {
        int length = Array.getLength(array);
        if (copies[parameter].byteSize() < Long.BYTES * (length + 1L)) {
            copies[parameter] = memory.allocate(2L * Long.BYTES * (length + 1L), Long.BYTES);
        }
        MemorySegment copy = copies[parameter];
        copy.set(JAVA_LONG, 0, length);
        // Wrapping the array in a segment would allocate.
        if (array instanceof int[] ints) {
            MemorySegment.copy(ints, 0, copy, JAVA_INT, Long.BYTES, length);
        } else if (array instanceof double[] doubles) {
            MemorySegment.copy(doubles, 0, copy, JAVA_DOUBLE, Long.BYTES, length);
        } else {
            MemorySegment contents = NativeImages.contents(array);
            MemorySegment.copy(contents, 0, copy, Long.BYTES, contents.byteSize());
        }
        return copy.address() + Long.BYTES;
    }

    public long kernel(long number, long a, long b, long c, long d, long e, long f, long g, long h, long i, long j) {
        try {
            return (long) OfKernels.CALL.invokeExact(library.kernel, number, a, b, c, d, e, f, g, h, i, j);
        } catch (Throwable failure) {
            throw unchecked(failure);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /** Only a brief call may have buffers on the heap. */
    public int slab(boolean brief, long work, long ports, long from, long to, long first, MemorySegment[] b) {
        MethodHandle call = brief ? OfBriefSlabs.CALL : OfLongSlabs.CALL;
        try {
            return (int) (long) call.invokeExact(
                    library.slab,
                    work,
                    ports,
                    from,
                    to,
                    first,
                    b[0],
                    b[1],
                    b[2],
                    b[3],
                    b[4],
                    b[5],
                    b[6],
                    b[7],
                    b[8],
                    b[9],
                    b[10],
                    b[11]);
        } catch (Throwable failure) {
            throw unchecked(failure);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    /**
     * Moves {@code count} numbers of each lane in use, between a buffer and a matrix from its element {@code at} on. Steps
     * count numbers.
     */
    public void move(
            boolean outwards,
            Carrier carrier,
            MemorySegment buffer,
            long start,
            long laneStep,
            long step,
            long used,
            Matrix matrix,
            int at,
            long count) {
        long numbers = matrix.image() + NativeMemory.HEAD_BYTES + (long) at * library.registerBytes();
        try {
            OfMoves.CALL.invokeExact(
                    library.move,
                    outwards ? 1L : 0L,
                    (long) carrier.code(),
                    buffer,
                    start,
                    laneStep,
                    step,
                    used,
                    numbers,
                    count);
        } catch (Throwable failure) {
            throw unchecked(failure);
        } finally {
            Reference.reachabilityFence(matrix);
        }
    }

    /** Copies so many bytes of each of some planes. Offsets and steps count bytes. */
    public void copyPlanes(
            MemorySegment from,
            long fromOffset,
            long fromStep,
            MemorySegment to,
            long toOffset,
            long toStep,
            long bytes,
            long planes) {
        try {
            OfCopies.CALL.invokeExact(library.copy, toOffset, toStep, fromOffset, fromStep, bytes, planes, to, from);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    static long probe(MemorySegment function) {
        try {
            return (long) OfKernels.CALL.invokeExact(function, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L);
        } catch (Throwable failure) {
            throw unchecked(failure);
        }
    }

    private static FunctionDescriptor words(int words, int buffers) {
        MemoryLayout[] parameters = new MemoryLayout[words + buffers];
        Arrays.fill(parameters, 0, words, JAVA_LONG);
        Arrays.fill(parameters, words, parameters.length, ADDRESS);
        return FunctionDescriptor.of(JAVA_LONG, parameters);
    }

    /** Such as for a segment that has been closed. */
    private static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException exception ? exception : new IllegalStateException(failure);
    }
}

package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.util.Optional;

/**
 * A build with 64-bit integers may have the same names as the usual one, and would take rubbish for the upper half of
 * our sizes. These two calls tell them apart, and are harmless in both.
 */
final class LapackIntegers {
    /** 1 in its lower half, and negative as a whole. */
    private static final long ONE_OR_NEGATIVE = 0xFFFF_FFFF_0000_0001L;

    private LapackIntegers() {}

    static void require32Bits(SymbolLookup library) {
        Optional<MemorySegment> version = library.find("LAPACKE_ilaver").or(() -> library.find("ilaver_"));
        if (version.filter(LapackIntegers::writes64Bits).isPresent()
                || library.find("cblas_dasum")
                        .filter(LapackIntegers::reads64Bits)
                        .isPresent()) {
            throw new UnsupportedOperationException("the library was built with 64-bit integers (ILP64); give the path"
                    + " of one with 32-bit integers in PNMIMO_LAPACK");
        }
    }

    private static boolean writes64Bits(MemorySegment ilaver) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment part = arena.allocateFrom(JAVA_LONG, -1L);
            Lapack.downcall(FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS))
                    .invokeExact(ilaver, part, part, part);
            return part.getAtIndex(JAVA_INT, 1) != -1;
        } catch (Throwable failure) {
            throw Lapack.broken(failure);
        }
    }

    /** The sum of a negative count of numbers is 0. */
    private static boolean reads64Bits(MemorySegment dasum) {
        try (Arena arena = Arena.ofConfined()) {
            FunctionDescriptor signature = FunctionDescriptor.of(JAVA_DOUBLE, JAVA_LONG, ADDRESS, JAVA_LONG);
            MemorySegment one = arena.allocateFrom(JAVA_DOUBLE, 1.0);
            return (double) Lapack.downcall(signature).invokeExact(dasum, ONE_OR_NEGATIVE, one, 1L) == 0;
        } catch (Throwable failure) {
            throw Lapack.broken(failure);
        }
    }
}

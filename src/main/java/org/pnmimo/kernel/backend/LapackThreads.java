package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;

/**
 * Holds OpenBLAS to one thread: our threads each have a detector, and its own would only contend with them. An OpenMP
 * build asks OpenMP at each call, whose answer belongs to the calling thread. So that is set around each call, and the
 * host's own parallel loops keep their threads.
 */
final class LapackThreads {
    private static final MethodHandle GET = Lapack.downcall(FunctionDescriptor.of(JAVA_INT));
    private static final MethodHandle SET = Lapack.downcall(FunctionDescriptor.ofVoid(JAVA_INT));

    private final MemorySegment getOpenMp;
    private final MemorySegment setOpenMp;

    LapackThreads(SymbolLookup library) {
        getOpenMp = library.find("omp_get_max_threads").orElse(MemorySegment.NULL);
        setOpenMp = library.find("omp_set_num_threads").orElse(MemorySegment.NULL);
        int hostsThreads = holdToOne();
        library.find("openblas_set_num_threads").ifPresent(setOpenBlas -> set(setOpenBlas, 1));
        restore(hostsThreads);
    }

    /** Returns what {@link #restore} takes. */
    int holdToOne() {
        if (getOpenMp.address() == 0 || setOpenMp.address() == 0) {
            return 1;
        }
        int before;
        try {
            before = (int) GET.invokeExact(getOpenMp);
        } catch (Throwable failure) {
            throw Lapack.broken(failure);
        }
        set(setOpenMp, 1);
        return before;
    }

    void restore(int threads) {
        if (threads != 1) {
            set(setOpenMp, threads);
        }
    }

    private static void set(MemorySegment setter, int threads) {
        try {
            SET.invokeExact(setter, threads);
        } catch (Throwable failure) {
            throw Lapack.broken(failure);
        }
    }
}

package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.pnmimo.testing.BundledLapack;

/** Other builds of OpenBLAS, made of the bundled one and stand-ins for the routines that differ. */
class LapackBuildsTest {
    private final SymbolLookup usual = SymbolLookup.libraryLookup(BundledLapack.path(), Arena.global());
    private final ThreadLocal<Integer> openMpThreads = ThreadLocal.withInitial(() -> 8);
    private final List<Integer> threadsOfEachCall = new ArrayList<>();

    @Test
    void eitherInterfaceWith64BitIntegersIsRefused() throws Exception {
        for (SymbolLookup part : List.of(
                standIn("LAPACKE_ilaver", "version", FunctionDescriptor.ofVoid(JAVA_LONG, JAVA_LONG, JAVA_LONG)),
                standIn("cblas_dasum", "sum", FunctionDescriptor.of(JAVA_DOUBLE, JAVA_LONG, JAVA_LONG, JAVA_LONG)))) {
            assertThatThrownBy(() -> new Lapack(part.or(usual)))
                    .isInstanceOf(UnsupportedOperationException.class)
                    .hasMessageContaining("64-bit integers");
        }
    }

    @Test
    void anOpenMpBuildHasOneThreadOnAnyCallerWhichThenGetsItsOwnCountBack() throws Exception {
        Lapack lapack = new Lapack(standIn("omp_get_max_threads", "getThreads", FunctionDescriptor.of(JAVA_INT))
                .or(standIn("omp_set_num_threads", "setThreads", FunctionDescriptor.ofVoid(JAVA_INT)))
                .or(standIn("cblas_dtrsv", "recordThreads", FunctionDescriptor.ofVoid()))
                .or(usual));
        Thread.ofPlatform()
                .start(() -> {
                    lapack.solve(0, 0, 1, false, 0);
                    recordThreads();
                })
                .join();
        assertThat(threadsOfEachCall).containsExactly(1, 8);
        assertThat(getThreads()).isEqualTo(8);
    }

    void version(long major, long minor, long patch) {
        for (long part : new long[] {major, minor, patch}) {
            MemorySegment.ofAddress(part).reinterpret(Long.BYTES).set(JAVA_LONG, 0, 3);
        }
    }

    double sum(long count, long numbers, long stride) {
        return count > 0 ? 1 : 0;
    }

    int getThreads() {
        return openMpThreads.get();
    }

    void setThreads(int threads) {
        openMpThreads.set(threads);
    }

    void recordThreads() {
        threadsOfEachCall.add(getThreads());
    }

    private SymbolLookup standIn(String symbol, String method, FunctionDescriptor signature) throws Exception {
        MemorySegment stub = Linker.nativeLinker()
                .upcallStub(
                        MethodHandles.lookup().bind(this, method, signature.toMethodType()), signature, Arena.global());
        return name -> name.equals(symbol) ? Optional.of(stub) : Optional.empty();
    }
}

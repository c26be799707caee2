package org.pnmimo.kernel.backend;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds a shared library with LAPACKE and CBLAS. Some systems keep them in two. */
public final class LapackFinder {
    private static final List<String> LINUX = List.of(
            "liblapacke.so.3",
            "libopenblas.so.0",
            "libflexiblas.so.3",
            "libmkl_rt.so.2",
            "libmkl_rt.so",
            "liblapacke.so",
            "libopenblas.so",
            "libcblas.so.3",
            "libblas.so.3");
    private static final List<String> MAC = List.of(
            "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
            "/usr/local/opt/openblas/lib/libopenblas.dylib",
            "/opt/local/lib/libopenblas.dylib",
            "libopenblas.dylib",
            "liblapacke.dylib",
            "libcblas.dylib");
    private static final List<String> WINDOWS =
            List.of("libopenblas.dll", "openblas.dll", "mkl_rt.2.dll", "mkl_rt.dll", "liblapacke.dll", "libcblas.dll");

    private static final String REMEDY =
            "install one (Debian or Ubuntu: apt install liblapacke libopenblas0; Fedora: dnf"
                    + " install openblas; macOS: brew install openblas; Windows: put libopenblas.dll on the PATH), or give its path"
                    + " in PNMIMO_LAPACK";

    private LapackFinder() {}

    public static Optional<String> whyUnavailable() {
        try {
            if (ValueLayout.ADDRESS.byteSize() != Long.BYTES) {
                return Optional.of("it needs a 64-bit JVM");
            }
            Lapack.load();
            return Optional.empty();
        } catch (UnsupportedOperationException missing) {
            return Optional.of(String.valueOf(missing.getMessage()));
        } catch (IllegalCallerException | LinkageError denied) {
            return Optional.of("native calls are not allowed; start Java with --enable-native-access=ALL-UNNAMED");
        }
    }

    static Optional<String> configuredPath() {
        return Optional.ofNullable(System.getProperty("pnmimo.lapack", System.getenv("PNMIMO_LAPACK")))
                .filter(path -> !path.isBlank());
    }

    /** The library at a path, or else those of the usual names, until they have both interfaces. */
    static SymbolLookup open(Optional<String> path) {
        if (path.isPresent()) {
            Path file = Path.of(path.get());
            return tryOpen(Files.exists(file) ? file.toAbsolutePath().toString() : path.get())
                    .orElseThrow(() -> new UnsupportedOperationException("cannot load " + file
                            + ": it is missing, is no shared library, or needs one that is missing"));
        }
        String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
        SymbolLookup found = _ -> Optional.empty();
        for (String name : system.startsWith("mac") ? MAC : system.startsWith("windows") ? WINDOWS : LINUX) {
            if (found.find("LAPACKE_dpotrf_work").isEmpty()
                    || found.find("cblas_dtrsm").isEmpty()) {
                found = tryOpen(name).map(found::or).orElse(found);
            }
        }
        return found;
    }

    static MemorySegment require(SymbolLookup library, String symbol) {
        return library.find(symbol)
                .orElseThrow(
                        () -> new UnsupportedOperationException("found no library with " + symbol + "; " + REMEDY));
    }

    private static Optional<SymbolLookup> tryOpen(String name) {
        try {
            return Optional.of(SymbolLookup.libraryLookup(name, Arena.global()));
        } catch (IllegalArgumentException notThere) {
            return Optional.empty();
        }
    }
}

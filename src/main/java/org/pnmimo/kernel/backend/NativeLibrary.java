package org.pnmimo.kernel.backend;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The generated code of one precision, for the best instruction set that this processor and this build both have. */
public final class NativeLibrary {
    public enum InstructionSet {
        AVX2("AVX2", 256),
        AVX512("AVX-512", 512),
        NEON("NEON", 128),
        /** AVX-512's lanes in plain C, which only tests ask for. */
        WIDE("portable", 512);

        private final String title;
        private final int bits;

        InstructionSet(String title, int bits) {
            this.title = title;
            this.bits = bits;
        }

        @Override
        public String toString() {
            return title;
        }
    }

    private static final String PROCESSOR = System.getProperty("os.arch", "").replace("amd64", "x86_64");
    private static final String SYSTEM =
            System.getProperty("os.name", "").toLowerCase(Locale.ROOT).split(" ", -1)[0];

    private static final Map<String, NativeLibrary> LOADED = new HashMap<>();
    private static long registerBits = -1;
    private static @Nullable String failure;

    final MemorySegment kernel;
    final MemorySegment slab;
    final MemorySegment move;
    final MemorySegment copy;
    final NativeImages.Layouts layouts;
    private final InstructionSet set;

    private NativeLibrary(InstructionSet set, SymbolLookup symbols) {
        this.set = set;
        kernel = symbols.findOrThrow("pnmimo_kernel");
        slab = symbols.findOrThrow("pnmimo_slab");
        move = symbols.findOrThrow("pnmimo_move");
        copy = symbols.findOrThrow("pnmimo_copy");
        layouts = new NativeImages.Layouts(symbols.findOrThrow("pnmimo_layouts")
                .reinterpret(Integer.MAX_VALUE)
                .getString(0));
    }

    /** It makes no call that the JVM would warn of. */
    public static synchronized Optional<String> whyUnavailable() {
        if (!NativeLibrary.class.getModule().isNativeAccessEnabled()) {
            String module = NativeLibrary.class.getModule().getName();
            return Optional.of("native access is off; start Java with --enable-native-access="
                    + (module == null ? "ALL-UNNAMED" : module));
        }
        try {
            if (failure == null) {
                of(false);
            }
        } catch (UnsupportedOperationException cannot) {
            failure = cannot.getMessage();
        }
        return Optional.ofNullable(failure);
    }

    /** Loads the library of a precision, once. If it cannot, its UnsupportedOperationException says why. */
    public static synchronized NativeLibrary of(boolean single) {
        String forced = System.getProperty("pnmimo.test.isa", "");
        String precision = single ? "single" : "double";
        String key = forced.concat(precision);
        NativeLibrary library = LOADED.get(key);
        if (library == null) {
            InstructionSet set = forced.isEmpty() ? best() : InstructionSet.valueOf(forced.toUpperCase(Locale.ROOT));
            library = new NativeLibrary(set, load(resource(set, precision)));
            LOADED.put(key, library);
        }
        return library;
    }

    public InstructionSet instructionSet() {
        return set;
    }

    public int registerBytes() {
        return set.bits / Byte.SIZE;
    }

    private static InstructionSet best() {
        if (!PROCESSOR.equals("x86_64")) {
            return InstructionSet.NEON;
        }
        if (registerBits < 0) {
            registerBits = NativeCalls.probe(load(resource("probe")).findOrThrow("pnmimo_kernel"));
        }
        if (registerBits == 0) {
            throw new UnsupportedOperationException("this processor lacks AVX2 or FMA");
        }
        boolean wide = registerBits == 512
                && NativeLibrary.class.getResource(resource(InstructionSet.AVX512, "double")) != null;
        return wide ? InstructionSet.AVX512 : InstructionSet.AVX2;
    }

    private static String resource(InstructionSet set, String precision) {
        return resource(String.join("-", set.name().toLowerCase(Locale.ROOT), precision));
    }

    /** Not with the plus sign, whose first use takes tens of milliseconds. */
    private static String resource(String name) {
        return String.join("", "/org/pnmimo/kernel/lib/", SYSTEM, "-", PROCESSOR, "-", name, ".so");
    }

    /**
     * Unpacks a library into a new folder that only this user can enter, and removes it once it is loaded. So no process
     * ever meets another's copy. A folder for temporary files may forbid running code, and then the next is tried.
     */
    private static SymbolLookup load(String resource) {
        byte[] code = read(resource);
        List<String> failures = new ArrayList<>();
        for (String parent : new String[] {
            System.getProperty("java.io.tmpdir"), System.getenv("XDG_RUNTIME_DIR"), System.getProperty("user.home")
        }) {
            try {
                if (parent != null) {
                    return load(code, Files.createTempDirectory(Path.of(parent), "pnmimo"));
                }
            } catch (IOException | IllegalArgumentException cannot) {
                failures.add(parent);
            }
        }
        throw new UnsupportedOperationException("its library cannot be unpacked and loaded in "
                + String.join(" or ", failures) + "; name a folder for that with -Djava.io.tmpdir");
    }

    private static SymbolLookup load(byte[] code, Path folder) throws IOException {
        Path file = folder.resolve("libpnmimo-kernels.so");
        try {
            return SymbolLookup.libraryLookup(Files.write(file, code), Arena.global());
        } finally {
            Files.deleteIfExists(file);
            Files.delete(folder);
        }
    }

    private static byte[] read(String resource) {
        try (InputStream in = NativeLibrary.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new UnsupportedOperationException("this build has no native code for this machine (" + SYSTEM
                        + ", " + PROCESSOR + "); build it here with a C compiler");
            }
            return in.readAllBytes();
        } catch (IOException unreadable) {
            throw new UnsupportedOperationException(
                    "its library cannot be read from the jar: " + unreadable, unreadable);
        }
    }
}

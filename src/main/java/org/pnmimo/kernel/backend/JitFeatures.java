package org.pnmimo.kernel.backend;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** What the running JVM can do fast. */
public final class JitFeatures {
    public static final boolean HAS_FMA = option("UseFMA", "true").equals("true");

    private JitFeatures() {}

    private static final Optional<String> WHY_NO_VECTORS = findObstacle();

    public static Optional<String> whyNoVectors() {
        return WHY_NO_VECTORS;
    }

    /** It loads no class of the Vector API, which a short job never needs. */
    private static Optional<String> findObstacle() {
        if (!hasVectorApi()) {
            return Optional.of("the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector");
        }
        if (!hasOptimisingCompiler()) {
            return Optional.of("the C2 compiler is off or missing, and the Vector API is very slow without it");
        }
        if (!HAS_FMA) {
            return Optional.of("fused multiply-add (FMA) is off, or missing from this CPU");
        }
        if (Integer.parseInt(option("MaxVectorSize", "16")) < 16) {
            return Optional.of("this JVM offers no SIMD registers of 128 bits or more");
        }
        return Optional.empty();
    }

    /** Not by the boot layer, since libpnmimo adds the module once the JVM runs. */
    private static boolean hasVectorApi() {
        try {
            Class.forName("jdk.incubator.vector.Vector", false, JitFeatures.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    private static boolean hasOptimisingCompiler() {
        return option("UseCompiler", "true").equals("true")
                && !System.getProperty("java.vm.info", "").contains("emulated-client")
                && !System.getProperty("java.vm.name", "").contains("OpenJ9")
                && !option("CompilationMode", "default").equals("quick-only")
                && (option("TieredCompilation", "true").equals("false")
                        || option("TieredStopAtLevel", "4").equals("4"));
    }

    /** A HotSpot flag, or the usual value where it cannot be read, as in a runtime without jdk.management. */
    private static String option(String name, String usual) {
        try {
            HotSpotDiagnosticMXBean flags = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return flags == null ? usual : flags.getVMOption(name).getValue();
        } catch (IllegalArgumentException | LinkageError unreadable) {
            return usual;
        }
    }
}

package org.pnmimo.compare;

import java.util.ArrayList;
import java.util.List;
import org.pnmimo.bench.Jvm;

/** The flags of a measuring JVM, with their name in the results. */
record Flags(String label, List<String> options) {
    /** Has the measuring JVM check that its vectors are as wide as the label says. */
    static final String BITS_PROPERTY = "pnmimo.bench.bits";

    static final Flags DEFAULT = new Flags("default", List.of());
    static final Flags NO_SUPERWORD = new Flags("no-superword", List.of(Jvm.NO_SUPERWORD));
    static final List<Integer> WIDTHS = List.of(512, 256, 128);

    /** On x86, narrower vectors also lose the masks and the extra registers of AVX-512, as on a CPU without it. */
    static Flags vectors(int bits) {
        List<String> options =
                new ArrayList<>(List.of("-XX:MaxVectorSize=" + bits / 8, "-D" + BITS_PROPERTY + "=" + bits));
        if (bits < 512 && List.of("amd64", "x86_64").contains(System.getProperty("os.arch"))) {
            options.add("-XX:UseAVX=2");
        }
        return new Flags(bits + "-bit", options);
    }
}

package org.pnmimo.kernel.backend;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.pnmimo.kernel.move.Mover;
import org.pnmimo.kernel.move.VectorMover;

/** The width of the vectors. This class, {@link VectorMover} and the vector twins are loaded only where the Vector API is. */
public final class VectorBackend {
    /** The machine's preferred width, unless a test asks for one that the CPU lacks. */
    public static final VectorSpecies<Double> SPECIES = VectorSpecies.of(
            double.class,
            VectorShape.forBitSize(
                    Integer.getInteger("pnmimo.test.vectorBits", DoubleVector.SPECIES_PREFERRED.vectorBitSize())));

    /** The lanes of the wide twins. With more, a 4×4 link's matrices would leave the first cache. */
    public static final int WIDE_LANES = 32;

    private VectorBackend() {}

    public static int lanes() {
        return SPECIES.length();
    }

    /** C2 on x86 has no masks of two lanes, and would box every comparison. */
    public static boolean hasMasksOfDoubles() {
        return lanes() > 2 || !System.getProperty("os.arch", "").matches("amd64|x86_64");
    }

    public static Mover mover() {
        return new VectorMover();
    }
}

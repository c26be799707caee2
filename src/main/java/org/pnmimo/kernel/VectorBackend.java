package org.pnmimo.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.pnmimo.model.Backend;

/** The generated twins. This class and {@link Transposer} are loaded only where the Vector API is. */
final class VectorBackend {
    /** The machine's preferred width, unless a test asks for one that the CPU lacks. */
    static final VectorSpecies<Double> SPECIES = VectorSpecies.of(
            double.class,
            VectorShape.forBitSize(
                    Integer.getInteger("pnmimo.test.vectorBits", DoubleVector.SPECIES_PREFERRED.vectorBitSize())));

    private VectorBackend() {}

    static int lanes() {
        return SPECIES.length();
    }

    static Kernels kernels() {
        return new Kernels(
                Backend.VECTOR,
                lanes(),
                new VectorDenseKernels(),
                new VectorChannelKernels(),
                new VectorOrderKernels(),
                new VectorSymbolKernels(),
                new VectorPhaseKernels(),
                new VectorRotationKernels(),
                new VectorSphereKernels(),
                new VectorFilterKernels(),
                new VectorTreeKernels(),
                new VectorElementaryKernels());
    }
}

package org.pnmimo.kernel;

import jdk.incubator.vector.DoubleVector;
import org.pnmimo.model.Backend;

/** The generated twins. Only this class names them, and it is loaded only where the Vector API is. */
final class VectorBackend {
    private VectorBackend() {}

    static int lanes() {
        return DoubleVector.SPECIES_PREFERRED.length();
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

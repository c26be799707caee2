package org.pnmimo.model;

import java.util.Locale;

/** Where the arithmetic runs. A back end that is asked for by name and cannot run is an error. */
public enum Backend {
    /** {@link #NATIVE} where it can run. Elsewhere {@link #VECTOR} for a long job, and {@link #SCALAR} for a short one. */
    AUTO,
    /** Plain Java, which needs no JVM flag. */
    SCALAR,
    /** The Vector API, equal to {@link #SCALAR} bit for bit. Needs {@code --add-modules jdk.incubator.vector}. */
    VECTOR,
    /** LAPACKE and CBLAS. The property {@code pnmimo.lapack}, or else {@code PNMIMO_LAPACK}, may give the path. */
    LAPACK,
    /**
     * The same kernels, compiled to machine code ahead of time, and so at full speed from the first call. Equal to
     * {@link #SCALAR} bit for bit. Needs {@code --enable-native-access}.
     */
    NATIVE;

    /** The name as the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package org.pnmimo.kernel.backend;

/** An object that keeps its own state in native memory, where generated code finds it. */
public interface Imaged {
    long image();
}

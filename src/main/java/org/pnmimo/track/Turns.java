package org.pnmimo.track;

import java.util.Arrays;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.ElementaryKernels;
import org.pnmimo.model.Backend;

/** Turns channels by the phases of a state: diag(e<sup>jθr</sup>)·H·diag(e<sup>jθt</sup>). */
final class Turns {
    private static final double CIRCLE = 2 * Math.PI;

    private final PhaseSpace space;
    private final ElementaryKernels elementary;
    private final Matrix angles;
    private final Matrix turns;
    /** The turn of each entry of H. */
    private final double[] entries;
    /** The phases of the state 0, which move along with a long stream so that the states stay small. */
    private final double[] baseRad;

    Turns(PhaseSpace space) {
        this.space = space;
        Kernels kernels = Kernels.of(Backend.SCALAR);
        elementary = kernels.elementary();
        angles = kernels.row(space.size);
        turns = kernels.row(2 * space.size);
        entries = new double[2 * space.antennas * space.streams];
        baseRad = new double[space.size];
    }

    double phaseRad(int phase, double[] state) {
        return baseRad[phase] + space.phaseRad(phase, state);
    }

    void moveBase(double[] state) {
        for (int i = 0; i < baseRad.length; i++) {
            baseRad[i] = phaseRad(i, state);
        }
    }

    void clearBase() {
        Arrays.fill(baseRad, 0);
    }

    void set(double[] state) {
        for (int i = 0; i < space.size; i++) {
            double angle = phaseRad(i, state);
            angles.put(0, i, angle - CIRCLE * Math.rint(angle * (1 / CIRCLE)));
        }
        elementary.turns(angles, turns);
        for (int r = space.streams, at = 0; r < space.size; r++) {
            double re = turns.at(0, 2 * r);
            double im = turns.at(0, 2 * r + 1);
            for (int k = 0; k < 2 * space.streams; k += 2, at += 2) {
                entries[at] = re * turns.at(0, k) - im * turns.at(0, k + 1);
                entries[at + 1] = re * turns.at(0, k + 1) + im * turns.at(0, k);
            }
        }
    }

    void turn(Vectors vectors, int vector, double[] out, int offset) {
        double[] h = vectors.channels;
        for (int i = 0, at = vector * entries.length; i < entries.length; i += 2, at += 2) {
            out[offset + i] = h[at] * entries[i] - h[at + 1] * entries[i + 1];
            out[offset + i + 1] = h[at] * entries[i + 1] + h[at + 1] * entries[i];
        }
    }
}

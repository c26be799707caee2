package org.pnmimo.track.loop;

import org.pnmimo.fit.Phasor;

/** The phasors of a state: e<sup>jθ</sup> for each stream, and then for each antenna. */
public final class Turns {
    /** Those of the vector that was last chosen. */
    final double[] phasors;

    private final PhaseSpace space;
    private final double[] common;
    private final double[] clock = new double[2];
    private double clockRad;

    public Turns(PhaseSpace space) {
        this.space = space;
        common = new double[2 * space.size];
        phasors = space.levers.length == 0 ? common : common.clone();
    }

    public void set(double[] state) {
        for (int i = 0; i < space.size; i++) {
            Phasor.set(space.phaseRad(i, state), common, 2 * i);
        }
        if (space.levers.length > 0) {
            clockRad = state[space.oscillators];
            System.arraycopy(common, 0, phasors, 0, common.length);
        }
    }

    /** Writes diag(e<sup>jθr</sup>)·H·diag(e<sup>jθt</sup>). */
    public void turnChannel(Vectors vectors, int vector, double[] target, int offset) {
        turnChannel(vectors, vector, 1, target, offset);
    }

    void turnChannel(Vectors vectors, int vector, double scale, double[] target, int offset) {
        choose(vector);
        double[] h = vectors.channels;
        int from = 2 * vector * space.antennas * space.streams;
        for (int r = 2 * space.streams, i = 0; r < phasors.length; r += 2) {
            double cos = scale * phasors[r];
            double sin = scale * phasors[r + 1];
            for (int k = 0; k < 2 * space.streams; k += 2, i += 2) {
                double re = cos * phasors[k] - sin * phasors[k + 1];
                double im = cos * phasors[k + 1] + sin * phasors[k];
                target[offset + i] = h[from + i] * re - h[from + i + 1] * im;
                target[offset + i + 1] = h[from + i] * im + h[from + i + 1] * re;
            }
        }
    }

    /** Writes the vector as H itself sees it: its points turned forwards, and after them y turned back. */
    void unturn(Vectors vectors, int vector, double[] target) {
        choose(vector);
        int sent = 2 * space.streams;
        double[] x = vectors.points;
        for (int i = 0, at = vector * sent; i < sent; i += 2, at += 2) {
            target[i] = x[at] * phasors[i] - x[at + 1] * phasors[i + 1];
            target[i + 1] = x[at] * phasors[i + 1] + x[at + 1] * phasors[i];
        }
        double[] y = vectors.received;
        for (int i = sent, at = 2 * vector * space.antennas; i < phasors.length; i += 2, at += 2) {
            target[i] = y[at] * phasors[i] + y[at + 1] * phasors[i + 1];
            target[i + 1] = y[at + 1] * phasors[i] - y[at] * phasors[i + 1];
        }
    }

    /** The clock's turn goes with the streams' phases. */
    private void choose(int vector) {
        if (space.levers.length > 0) {
            Phasor.set(clockRad * space.levers[vector], clock, 0);
            for (int k = 0; k < 2 * space.streams; k += 2) {
                phasors[k] = common[k] * clock[0] - common[k + 1] * clock[1];
                phasors[k + 1] = common[k] * clock[1] + common[k + 1] * clock[0];
            }
        }
    }
}

package org.pnmimo.kernel.slot;

/** The twiddles of every FFT up to a size M: e<sup>j2πi/M</sup> for each i below M, cosine and sine in turn. They never change. */
public final class Circle {
    public final double[] turns;

    public Circle(double[] turns) {
        this.turns = turns.clone();
    }
}

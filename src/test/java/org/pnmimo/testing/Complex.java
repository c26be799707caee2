package org.pnmimo.testing;

import org.pnmimo.model.Constellation;

record Complex(double re, double im) {
    static Complex at(double[] interleaved, int index) {
        return new Complex(interleaved[index], interleaved[index + 1]);
    }

    static Complex point(Constellation constellation, int symbol) {
        return new Complex(constellation.real(symbol), constellation.imaginary(symbol));
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }
}

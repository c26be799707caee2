package org.pnmimo.likelihood;

import java.util.Locale;

/** Ways to evaluate f(x) = ln E<sub>θ</sub> exp(−γ‖y − H<sub>θ</sub>x‖²). */
public enum Method {
    /** The closed form f̂, which linearises at θ = 0. */
    APPROXIMATE,
    /** The same form, linearised at the most likely phases. */
    LAPLACE,
    /** The mean over draws of θ. Its variance grows exponentially with the number of antennas. */
    MONTE_CARLO,
    /** The weighted mean over draws around the most likely phases, whose variance is tiny. */
    IMPORTANCE,
    /** Quadrature to machine precision, for one stream and one receive antenna only. */
    EXACT;

    /** The name as the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

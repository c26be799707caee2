package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Matrix;

/**
 * A search problem in the real model: minimise ‖target − R·(x − origin)‖² over symbol vectors x. The origin is a
 * symbol vector already in hand. Measuring from it keeps the rounding errors as small as the steps.
 */
public record Lattice(Triangle triangle, Matrix target, Matrix origin) {}

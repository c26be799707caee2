package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Matrix;

/** An upper triangular R of the given order, in the first columns of {@code r}. What lies below it is undefined. */
public record Triangle(int order, Matrix r, Matrix inverseDiagonal) {}

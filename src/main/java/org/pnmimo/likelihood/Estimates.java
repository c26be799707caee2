package org.pnmimo.likelihood;

import org.pnmimo.kernel.Matrix;

/** A tile's results. A method that draws nothing leaves the last two at 0; {@code dominated} is 0 or 1. */
record Estimates(Matrix score, Matrix standardError, Matrix dominated) {}

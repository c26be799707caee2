package org.pnmimo.kernel;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Asks for copies of a {@link Lanewise} kernel without loops, for few streams n. On such small matrices, starting and
 * ending loops costs more than the arithmetic, as KernelBenchmark shows. The operations and their order stay the same.
 * A copy that is too long for the JIT is cut into a few methods.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.METHOD)
@interface Unrolled {
    /**
     * Shapes such as "h.rows = n, h.columns = 2n". Each fixes all sizes that the loops use, spelt as in the kernel, and
     * the columns of each matrix of several rows that has other than 2n. Any other call runs the loops.
     */
    String[] value();
}

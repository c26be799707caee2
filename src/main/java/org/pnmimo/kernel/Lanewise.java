package org.pnmimo.kernel;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a template of kernels, written for one problem. From it the build generates the twins of every back end: Java
 * for one problem, Java with a problem in each SIMD lane, and C. The rules:
 *
 * <ul>
 *   <li>{@link Matrix} elements and {@code double} locals differ from lane to lane, and so does what is computed from
 *       them. Parameters, constants and {@code int}s are the same in all lanes.
 *   <li>{@code c ? a : b} chooses in each lane. A branch or loop must ask {@link Lane#any}, and its body must then
 *       leave unchanged the results of a lane that did not want it.
 *   <li>Only the functions of {@link Lane} and the templates' static helpers take a value that differs between lanes.
 *       They are written out in place, so a helper returns only at its end.
 *   <li>A kernel may be of any length. The build cuts it into methods that C2 can compile.
 *   <li>{@link Lane#usually} names the sizes that deserve a copy without loops.
 *   <li>Two matrices may be one, if the kernel indexes both in the same way. Two fields of one object may not.
 *   <li>A kernel has at most ten parameters. An object among them is copied to native memory once, so only its matrices
 *       may change between calls, unless all its users are part of a {@link SlabWork}. An array is copied for each call.
 * </ul>
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
public @interface Lanewise {
    /** Whether there are twins in single precision too. */
    public boolean single() default false;

    /**
     * Whether one of those takes several registers' worth of lanes, a part at a time. Its kernels then call no other, and
     * return at most {@link Lane#any} of something, at their end.
     */
    boolean wide() default false;

    /** Whether only the scalar back end runs it, so that no other twin need be built. */
    boolean oneLane() default false;
}

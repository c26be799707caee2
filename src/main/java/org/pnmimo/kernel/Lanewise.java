package org.pnmimo.kernel;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a template of kernels, written for one problem. From it the build generates the scalar back end's subclass, and
 * one that runs a problem in each SIMD lane. The rules:
 *
 * <ul>
 *   <li>{@link Matrix} elements and {@code double} locals differ from lane to lane, and so does what is computed from
 *       them. Parameters, constants and {@code int}s are the same in all lanes.
 *   <li>{@code c ? a : b} chooses in each lane. A branch or loop must ask {@link Lane#any}, and its body must then
 *       leave unchanged the results of a lane that did not want it.
 *   <li>Only the functions of {@link Lane} take a value that differs between lanes.
 *   <li>A kernel of much more than 150 operations exhausts C2's inlining budget: split it.
 * </ul>
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
@interface Lanewise {}

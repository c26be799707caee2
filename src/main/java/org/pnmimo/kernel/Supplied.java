package org.pnmimo.kernel;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a method that the build does not translate, since the headers in {@code src/build/c} have its native form. */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.METHOD)
public @interface Supplied {}

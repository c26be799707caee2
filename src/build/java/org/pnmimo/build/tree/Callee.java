package org.pnmimo.build.tree;

import javax.lang.model.element.ExecutableElement;

/** A method that a step calls, with its names in Java and in C. */
public record Callee(ExecutableElement method, String javaName, String symbol, Binding binding) {
    public enum Binding {
        /** A template's kernel. It takes no receiver. */
        KERNEL,
        /** A plain method, which is translated. A receiver is its first argument. */
        ROUTINE,
        /** The same, where the receiver's class decides among several. */
        VIRTUAL,
        /** The C headers have it. */
        SUPPLIED
    }
}

package org.pnmimo.build.trace;

/** Source that breaks a rule. The message names its line. */
public final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Unsupported(String message) {
        super(message);
    }
}

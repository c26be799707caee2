package org.pnmimo.sim;

import java.util.Objects;

/** What produced a result. */
public final class Platform {
    private Platform() {}

    /** The product's version. */
    public static String version() {
        return Objects.requireNonNullElse(Platform.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}

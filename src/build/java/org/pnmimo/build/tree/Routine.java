package org.pnmimo.build.tree;

import java.util.List;
import org.pnmimo.build.tree.Value.Local;

/** A kernel or a plain method. The first copy whose guard holds is the one that runs, and the last has none. */
public record Routine(Callee callee, Type result, List<Local> parameters, List<Copy> copies) {
    public String name() {
        return callee.javaName();
    }
}

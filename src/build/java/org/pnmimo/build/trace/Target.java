package org.pnmimo.build.trace;

import org.pnmimo.build.tree.Width;

/**
 * What a trace is for.
 *
 * @param ahead whether it is compiled ahead of time, where a copy of a kernel costs no warm-up
 */
public record Target(Width precision, boolean ahead) {
    /** The JIT takes about a millisecond for each operation in lanes, so a longer copy would not repay its warm-up. */
    int longestCopy() {
        return ahead ? 4000 : 1000;
    }
}

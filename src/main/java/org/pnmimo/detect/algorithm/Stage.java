package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.kernel.Matrix;

/** An algorithm, at work on all lanes of the current tile. */
public interface Stage {
    /** Writes the decision, and tells whether it has its f̂ too. Most leave the priors to their demapper. */
    boolean detect(Candidate best, @Nullable Matrix priors);

    /** Makes what gives the LLRs of this stage's decisions. */
    Demapper newDemapper();
}

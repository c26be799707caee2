package org.pnmimo.capi;

import static org.pnmimo.capi.Memory.writeByte;
import static org.pnmimo.capi.Memory.writeReal;

import org.pnmimo.capi.Header.Batch;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Observations;

/** What stands behind {@code pnmimo_score}. */
final class NativeLikelihood {
    private final Likelihood likelihood;
    private final CopiedArray sent;
    private Scores scores = Scores.allocate(0);
    private int capacity;

    NativeLikelihood(Likelihood likelihood, int streams) {
        this.likelihood = likelihood;
        sent = new CopiedArray(Batch.SENT, 2 * streams);
    }

    void score(Observations observations, Struct<Batch> batch) {
        if (!sent.isIn(batch)) {
            throw new IllegalArgumentException("sent must not be NULL");
        }
        int count = observations.count();
        if (count > capacity) {
            scores = Scores.allocate(count);
            capacity = count;
        }
        likelihood.score(observations, sent.read(batch, count), batch.word(Batch.FIRST_VECTOR), scores);
        for (int vector = 0; vector < count; vector++) {
            writeReal(batch.word(Batch.SCORES), vector, scores.score(vector));
            writeReal(batch.word(Batch.STANDARD_ERRORS), vector, scores.standardError(vector));
            writeByte(batch.word(Batch.STATUS), vector, scores.status(vector).code());
            writeByte(batch.word(Batch.FEW_DRAWS), vector, scores.isDominatedByFewDraws(vector) ? 1 : 0);
        }
    }
}

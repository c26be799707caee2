package org.pnmimo.capi;

import static org.pnmimo.capi.Memory.writeByte;
import static org.pnmimo.capi.Memory.writeReal;

import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** What stands behind {@code pnmimo_score}. */
final class NativeLikelihood {
    private final Likelihood likelihood;
    private final CopiedArray sent;
    private Scores scores = Scores.allocate(0);
    private int capacity;

    NativeLikelihood(OptionsReader options, Link link) {
        Likelihood.Builder builder = Likelihood.of(
                options.choice(Options.LIKELIHOOD, Method.values()).orElseThrow(), link);
        options.choice(Options.BACKEND, Backend.values()).ifPresent(builder::backend);
        options.given(Options.DRAWS).map(options::integer).ifPresent(builder::draws);
        options.given(Options.SEED).map(options::word).map(Memory::word).ifPresent(builder::seed);
        likelihood = builder.build();
        sent = new CopiedArray(Batch.SENT, 2 * link.streams());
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

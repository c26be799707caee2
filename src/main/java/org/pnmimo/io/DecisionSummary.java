package org.pnmimo.io;

import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Status;

/** Counts a capture's statuses and, where it says what was sent, its errors. Any thread may add to it. */
public final class DecisionSummary {
    private final Link link;
    private final boolean hasSent;
    private final SentSymbols sent;
    private final Tally invalid = new Tally();
    private final Tally offConstellation = new Tally();
    private final LongAdder budget = new LongAdder();
    private final LongAdder compared = new LongAdder();
    private final LongAdder vectorErrors = new LongAdder();
    private final LongAdder symbolErrors = new LongAdder();
    private final LongAdder bitErrors = new LongAdder();

    /** An empty summary. */
    public DecisionSummary(CaptureStream capture) {
        link = capture.link();
        hasSent = capture.hasSent();
        sent = new SentSymbols(link.constellation());
    }

    /** Counts a chunk's decisions. */
    public void add(Chunk chunk, Decisions decisions) {
        for (int vector = 0; vector < decisions.count(); vector++) {
            Status status = decisions.status(vector);
            if (status == Status.BUDGET) {
                budget.increment();
            }
            if (status == Status.INVALID) {
                invalid.add(chunk.first() + vector);
            } else if (hasSent) {
                compare(chunk, decisions, vector);
            }
        }
    }

    /** The vectors that have no decision. */
    public Tally invalid() {
        return invalid;
    }

    /** The vectors whose {@code x} is not made of the constellation's points. */
    public Tally offConstellation() {
        return offConstellation;
    }

    /** Counts and rates by name. The rates cover the vectors that could be compared, and are null if none could. */
    public SequencedMap<String, @Nullable Object> cells() {
        SequencedMap<String, @Nullable Object> cells = new LinkedHashMap<>();
        cells.put("budget", budget.sum());
        cells.put("invalid", invalid.count());
        if (hasSent) {
            cells.put("compared", compared.sum());
            cells.put("vector_errors", vectorErrors.sum());
            cells.put("ver", rate(vectorErrors, 1));
            cells.put("ser", rate(symbolErrors, link.streams()));
            cells.put(
                    "ber", rate(bitErrors, link.streams() * link.constellation().bitsPerSymbol()));
        }
        return cells;
    }

    private void compare(Chunk chunk, Decisions decisions, int vector) {
        int wrongSymbols = 0;
        int wrongBits = 0;
        for (int stream = 0; stream < link.streams(); stream++) {
            int decided = decisions.symbol(vector, stream);
            int truth = sent.symbol(chunk.sent(), vector * link.streams() + stream, decided);
            if (truth < 0) {
                offConstellation.add(chunk.first() + vector);
                return;
            }
            wrongSymbols += truth == decided ? 0 : 1;
            wrongBits += Integer.bitCount(truth ^ decided);
        }
        compared.increment();
        if (wrongSymbols > 0) {
            vectorErrors.increment();
            symbolErrors.add(wrongSymbols);
            bitErrors.add(wrongBits);
        }
    }

    private @Nullable Double rate(LongAdder errors, int perVector) {
        return compared.sum() == 0 ? null : errors.sum() / ((double) compared.sum() * perVector);
    }
}

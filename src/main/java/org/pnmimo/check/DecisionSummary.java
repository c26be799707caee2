package org.pnmimo.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Status;

/** Counts a capture's statuses and, where it says what was sent, its errors. Any thread may add to it. */
public final class DecisionSummary {
    private final Link link;
    private final boolean hasSent;
    private final List<SentSymbols> sent;
    private final Tally invalid = new Tally();
    private final Tally offConstellation = new Tally();
    private final Tally budget = new Tally();
    private final LongAdder comparedSymbols = new LongAdder();
    private final LongAdder comparedBits = new LongAdder();
    private final LongAdder compared = new LongAdder();
    private final LongAdder vectorErrors = new LongAdder();
    private final LongAdder symbolErrors = new LongAdder();
    private final LongAdder bitErrors = new LongAdder();

    /** An empty summary. */
    public DecisionSummary(CaptureStream capture) {
        link = capture.link();
        hasSent = capture.hasSent();
        sent = IntStream.range(0, link.streams())
                .mapToObj(stream -> new SentSymbols(link.constellation(stream)))
                .toList();
    }

    /** Counts a chunk's decisions. */
    public void add(Chunk chunk, Decisions decisions) {
        for (int vector = 0; vector < decisions.count(); vector++) {
            Status status = decisions.status(vector);
            if (status == Status.BUDGET) {
                budget.add(chunk.vector(vector));
            }
            if (status == Status.INVALID) {
                invalid.add(chunk.vector(vector));
            } else if (hasSent) {
                compare(chunk, decisions, vector);
            }
        }
    }

    /** The vectors in which a search met its node budget. */
    public Tally budget() {
        return budget;
    }

    /** The vectors that have no decision. */
    public Tally invalid() {
        return invalid;
    }

    /** The vectors whose {@code x} is not made of the constellation's points. */
    public Tally offConstellation() {
        return offConstellation;
    }

    /** Counts and rates by name. The rates cover the symbols that could be compared, without pilots, and are null if none could. */
    public SequencedMap<String, @Nullable Object> cells() {
        SequencedMap<String, @Nullable Object> cells = new LinkedHashMap<>();
        cells.put("budget", budget.count());
        cells.put("invalid", invalid.count());
        if (hasSent) {
            cells.put("compared", compared.sum());
            cells.put("vector_errors", vectorErrors.sum());
            cells.put("ver", rate(vectorErrors, compared.sum()));
            cells.put("ser", rate(symbolErrors, comparedSymbols.sum()));
            cells.put("ber", rate(bitErrors, comparedBits.sum()));
        }
        return cells;
    }

    private void compare(Chunk chunk, Decisions decisions, int vector) {
        int symbols = 0;
        int bits = 0;
        int wrongSymbols = 0;
        int wrongBits = 0;
        for (int stream = 0; stream < link.streams(); stream++) {
            if (chunk.isPilot(vector, stream)) {
                continue;
            }
            symbols++;
            bits += link.constellation(stream).bitsPerSymbol();
            int decided = decisions.symbol(vector, stream);
            int truth = sent.get(stream).symbol(chunk.sent(), vector * link.streams() + stream, decided);
            if (truth < 0) {
                offConstellation.add(chunk.vector(vector));
                return;
            }
            wrongSymbols += truth == decided ? 0 : 1;
            wrongBits += Integer.bitCount(truth ^ decided);
        }
        compared.add(symbols > 0 ? 1 : 0);
        comparedSymbols.add(symbols);
        comparedBits.add(bits);
        if (wrongSymbols > 0) {
            vectorErrors.increment();
            symbolErrors.add(wrongSymbols);
            bitErrors.add(wrongBits);
        }
    }

    private static @Nullable Double rate(LongAdder errors, long chances) {
        return chances == 0 ? null : errors.sum() / (double) chances;
    }
}

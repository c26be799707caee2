package org.pnmimo.sim;

import java.math.BigDecimal;
import java.util.Arrays;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Status;

/** Sets decisions, and their LLRs if there are any, against what was sent. */
final class ErrorCounter {
    private static final double LN_2 = StrictMath.log(2);

    private final boolean soft;
    private final int streams;
    private final int[] bitsOfStream;
    private long trials;
    private long vectorErrors;
    private long symbolErrors;
    private long bitErrors;
    private long budget;
    private long invalid;
    private double lossNats;
    // Most LLRs sit at the clip, so the largest one's exponential is kept.
    private double largestLlr;
    private double largestLlrOdds = 1;

    ErrorCounter(Link link, boolean soft) {
        this.soft = soft;
        streams = link.streams();
        bitsOfStream = new int[streams];
        Arrays.setAll(bitsOfStream, stream -> link.constellation(stream).bitsPerSymbol());
    }

    long trials() {
        return trials;
    }

    void add(Decisions decisions, int vector, int[] sent, int sentVector) {
        int wrong = 0;
        for (int stream = 0; stream < streams; stream++) {
            int decided = decisions.symbol(vector, stream);
            int symbol = sent[sentVector * streams + stream];
            wrong += decided == symbol ? 0 : 1;
            bitErrors += Integer.bitCount(Math.max(decided, 0) ^ symbol);
        }
        trials++;
        symbolErrors += wrong;
        vectorErrors += Math.min(wrong, 1);
        Status status = decisions.status(vector);
        budget += status == Status.BUDGET ? 1 : 0;
        invalid += status == Status.INVALID ? 1 : 0;
        if (soft) {
            addInformationLoss(decisions, vector, sent, sentVector);
        }
    }

    Counts counts() {
        BigDecimal lossBits = new BigDecimal(Math.min(lossNats / LN_2, Double.MAX_VALUE));
        return new Counts(trials, vectorErrors, symbolErrors, bitErrors, budget, invalid, lossBits);
    }

    /** ln(1 + e^−L) = max(−L, 0) + ln(1 + e^−|L|), and a vector's second terms share one logarithm. */
    private void addInformationLoss(Decisions decisions, int vector, int[] sent, int sentVector) {
        double product = 1;
        for (int stream = 0; stream < streams; stream++) {
            int symbol = sent[sentVector * streams + stream];
            int bits = bitsOfStream[stream];
            for (int bit = 0; bit < bits; bit++) {
                double llr = decisions.llr(vector, stream, bit);
                boolean sentZero = (symbol >> (bits - 1 - bit) & 1) == 0;
                lossNats += Math.max(sentZero ? -llr : llr, 0);
                product *= 1 + odds(Math.abs(llr));
            }
        }
        lossNats += StrictMath.log(product);
    }

    private double odds(double magnitude) {
        if (magnitude > largestLlr) {
            largestLlr = magnitude;
            largestLlrOdds = StrictMath.exp(-magnitude);
        }
        return magnitude == largestLlr ? largestLlrOdds : StrictMath.exp(-magnitude);
    }
}

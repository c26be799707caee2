package org.pnmimo.sim;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.pnmimo.model.Link;

/** The error rates of one detector at one SNR, from at least one trial. Immutable. */
public final class Result {
    private static final double TAIL = 0.025;
    private static final int INTERVAL_DIGITS = 7;

    private final double snrDb;
    private final String detector;
    private final Counts counts;
    private final Link link;
    private final boolean soft;

    Result(double snrDb, String detector, Counts counts, Link link, boolean soft) {
        this.snrDb = snrDb;
        this.detector = detector;
        this.counts = counts;
        this.link = link;
        this.soft = soft;
    }

    /** The SNR of each stream. */
    public double snrDb() {
        return snrDb;
    }

    /** The name of the detector or bound. */
    public String detector() {
        return detector;
    }

    /** The trials and the errors. */
    public Counts counts() {
        return counts;
    }

    /** The vector error rate. */
    public double ver() {
        return (double) counts.vectorErrors() / counts.trials();
    }

    /** The lower end of the 95% Clopper–Pearson interval of {@link #ver}. */
    public double verLow() {
        double errors = (double) counts.vectorErrors();
        return errors == 0 ? 0 : quantile(errors, correct() + 1, TAIL, RoundingMode.FLOOR);
    }

    /** The upper end of the 95% Clopper–Pearson interval of {@link #ver}. */
    public double verHigh() {
        return correct() == 0 ? 1 : quantile(counts.vectorErrors() + 1.0, correct(), 1 - TAIL, RoundingMode.CEILING);
    }

    /** The symbol error rate. A bound counts one symbol for each vector error, and so bounds this too. */
    public double ser() {
        return counts.symbolErrors() / symbols();
    }

    /** The bit error rate. A bound counts one bit for each vector error, and so bounds this too. */
    public double ber() {
        return counts.bitErrors() / bits();
    }

    /** The generalised mutual information per bit, 1 − E[log₂(1 + e<sup>∓LLR</sup>)], if there were LLRs. */
    public OptionalDouble gmi() {
        if (!soft) {
            return OptionalDouble.empty();
        }
        BigDecimal meanLoss = counts.informationLossBits().divide(new BigDecimal(bits()), MathContext.DECIMAL128);
        return OptionalDouble.of(1 - meanLoss.doubleValue());
    }

    @Override
    public String toString() {
        return detector + " at " + snrDb + " dB: " + counts;
    }

    private double correct() {
        return (double) (counts.trials() - counts.vectorErrors());
    }

    private double symbols() {
        return (double) counts.trials() * link.streams();
    }

    private double bits() {
        return (double) counts.trials()
                * IntStream.range(0, link.streams())
                        .map(stream -> link.constellation(stream).bitsPerSymbol())
                        .sum();
    }

    /** Rounded outwards, since the solver's last digits differ between machines. */
    private static double quantile(double alpha, double beta, double probability, RoundingMode outwards) {
        Libraries.requireStatistics();
        double exact = BetaDistribution.of(alpha, beta).inverseCumulativeProbability(probability);
        return new BigDecimal(exact, new MathContext(INTERVAL_DIGITS, outwards)).doubleValue();
    }
}

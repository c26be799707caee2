package org.pnmimo.track.learn;

import static org.pnmimo.track.Quantity.RX_PHASE_NOISE;
import static org.pnmimo.track.Quantity.RX_PHASE_WALK;
import static org.pnmimo.track.Quantity.SNR_DB;
import static org.pnmimo.track.Quantity.TX_PHASE_NOISE;
import static org.pnmimo.track.Quantity.TX_PHASE_WALK;
import static org.pnmimo.track.learn.Hypothesis.degrees;
import static org.pnmimo.track.learn.Hypothesis.place;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.LinkFit;
import org.pnmimo.track.Quantity;
import org.pnmimo.track.loop.ChannelFilter;
import org.pnmimo.track.loop.Loop;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Vectors;

/**
 * Decides an excerpt, and fits to those decisions the variances, the error of H and the shape of the noise. It repeats that
 * until they have settled, and then asks whether the antennas share their oscillators.
 */
public final class LearningRounds {
    private static final List<Quantity> QUANTITIES = List.of(Quantity.values());
    private static final int MAX_ROUNDS = 20;
    /** Far from the fit, the residuals look coloured whatever the noise is. */
    private static final int WHITE_ROUNDS = 3;

    private static final int LEAST_VECTORS = 16;
    private static final double SETTLED_STANDARD_ERRORS = 0.5;
    private static final int SHARING_STEPS = 3;
    /** What sharing must explain of −2 ln p. */
    private static final double CLEARLY = 10;

    private static final double DOUBTFUL_SHARE = 0.2;
    private static final double Z_95 = 1.96;
    /** A learnt walk stays above 0, so that the oscillator's frequency offset is still followed. */
    private static final double LEAST_WALK_RAD2 = Math.toRadians(0.001) * Math.toRadians(0.001);

    private final Given given;
    private final List<List<Vectors>> frames;
    private final int[] free;
    private final boolean learnsNoise;
    private final double[] start;
    /** The noise of a typical vector, over the hypothesis's. */
    private final double noiseUnit;

    private final FisherScoring scoring;
    private Hypothesis hypothesis;
    private ChannelFit channel = ChannelFit.NONE;
    private double colourGain;
    private double doubtful;
    private boolean settled;

    public LearningRounds(Given given, Excerpt excerpt) {
        this.given = given;
        frames = excerpt.frames();
        learnsNoise = !given.variances().containsKey(SNR_DB);
        free = QUANTITIES.stream()
                .filter(quantity -> !given.variances().containsKey(quantity))
                .mapToInt(Hypothesis::place)
                .toArray();
        // Start from a link that only just works: too much doubt costs a few errors, and too little costs the lock.
        double margin = new PhaseSpace(given.link(), PhaseNoise.none(), 1, new int[0]).marginRad();
        double signal = median((step, i) -> given.hasChannel() ? step.signal[i] : step.receivedEnergy(i));
        double[] variances = new double[QUANTITIES.size()];
        variances[place(SNR_DB)] = signal / given.link().streams() * margin * margin / 8;
        variances[place(TX_PHASE_NOISE)] = margin * margin / (given.tracks() ? 100 : 4);
        variances[place(RX_PHASE_NOISE)] = variances[place(TX_PHASE_NOISE)];
        variances[place(TX_PHASE_WALK)] = margin * margin / 50;
        variances[place(RX_PHASE_WALK)] = variances[place(TX_PHASE_WALK)];
        given.variances().forEach((quantity, variance) -> variances[place(quantity)] = variance);
        start = variances;
        noiseUnit = learnsNoise ? 1 : median((step, i) -> step.noise[i]);
        Oscillators oscillators = Objects.requireNonNullElse(given.oscillators(), Oscillators.INDEPENDENT);
        hypothesis = new Hypothesis(given, excerpt, oscillators, variances, new double[0]);
        scoring = new FisherScoring(free, variances);
    }

    public LearningRounds run() {
        settled = free.length == 0 && !given.tracks();
        boolean knowsSharing = given.oscillators() != null;
        for (int round = 0; round < MAX_ROUNDS && !settled; round++) {
            DecidedExcerpt decided = decide();
            // The capture has enough vectors, so it is the last round's link that leaves them undecided.
            if (round > 0 && decided.countedVectors() < LEAST_VECTORS) {
                break;
            }
            requireVectors(decided.countedVectors());
            doubtful = decided.doubtfulShare();
            Hypothesis decidedUnder = hypothesis;
            settled = fitVariances(decided);
            if (!knowsSharing && (settled || round >= MAX_ROUNDS / 2)) {
                knowsSharing = true;
                settled &= !fitSharing(decidedUnder, decided);
            }
            if (learnsNoise && (settled || round >= WHITE_ROUNDS || colourGain > 0)) {
                settled &= !fitColour(decided);
            }
            if (given.tracks()) {
                ChannelFit before = channel;
                channel = before.refit(decided, given.hasChannel(), noiseUnit * decidedUnder.noise());
                settled &= channel.equals(before);
            }
        }
        return this;
    }

    public Link link() {
        return hypothesis.link();
    }

    public PhaseNoise walk() {
        return hypothesis.walk();
    }

    public Oscillators oscillators() {
        return hypothesis.oscillators;
    }

    public ChannelFilter.Model channel() {
        return channel.model(given.hasChannel(), noiseUnit * hypothesis.noise());
    }

    /** All that was not given, with its intervals. */
    public Map<Quantity, LinkFit.Estimate> estimates() {
        double[] variances = hypothesis.variances();
        Map<Quantity, LinkFit.Estimate> estimates = new EnumMap<>(Quantity.class);
        for (int i = 0; i < free.length; i++) {
            double variance = variances[free[i]];
            double reach = Z_95 * scoring.standardError(i);
            double twins = 0;
            boolean hasTwin = false;
            for (int j = 0; j < free.length; j++) {
                hasTwin |= scoring.areAlike(i, j);
                twins += scoring.areAlike(i, j) ? scoring.exchangeRate(j, i) * variances[free[j]] : 0;
            }
            double high = variance + twins + reach;
            if (free[i] == place(SNR_DB)) {
                double snrDb = -10 * StrictMath.log10(variance);
                double reachDb = 10 * StrictMath.log10(high / variance);
                estimates.put(SNR_DB, new LinkFit.Estimate(snrDb, snrDb - reachDb, snrDb + reachDb));
            } else {
                double low = hasTwin ? 0 : Math.max(variance - reach, 0);
                estimates.put(
                        QUANTITIES.get(free[i]), new LinkFit.Estimate(degrees(variance), degrees(low), degrees(high)));
            }
        }
        return estimates;
    }

    public List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        for (int i = 0; i < free.length; i++) {
            for (int j = i + 1; j < free.length; j++) {
                if (scoring.areAlike(i, j)) {
                    caveats.add("the capture cannot tell %s from %s: only their joint effect is learnt"
                            .formatted(QUANTITIES.get(free[i]), QUANTITIES.get(free[j])));
                }
            }
        }
        if (doubtful > DOUBTFUL_SHARE) {
            caveats.add(Math.round(100 * doubtful)
                    + "% of the decisions are in doubt, so the link may be worse than the intervals say");
        }
        if (!settled) {
            caveats.add("the estimates were still moving in the last round");
        }
        return caveats;
    }

    private DecidedExcerpt decide() {
        if (learnsNoise) {
            frames.stream().flatMap(List::stream).forEach(step -> Arrays.fill(step.noise, hypothesis.noise()));
        }
        PhaseSpace space = hypothesis.space();
        Loop loop =
                new Loop(space, walk(), given.maxOffsetRad(), channel(), Loop.usualDelaySteps(space), this::detector);
        DecidedExcerpt decided = new DecidedExcerpt(space, frames, loop);
        // A y on a far smaller scale than H is silent throughout, and must then be learnt from as it is.
        if (decided.countedVectors() < LEAST_VECTORS) {
            loop.ignoreSilence();
            decided = new DecidedExcerpt(space, frames, loop);
        }
        return decided;
    }

    private Detector detector(Link link) {
        return given.detector()
                .apply(link)
                .soft(true)
                .llrSign(LlrSign.POSITIVE_ZERO)
                .llrClip(Loop.SURE_NATS + 1)
                .build();
    }

    /** Tells whether they have settled. */
    private boolean fitVariances(DecidedExcerpt decided) {
        double[] variances = hypothesis.variances();
        double moved = scoring.step(
                new VarianceLikelihood(hypothesis, decided)::at, variances, floors(hypothesis), ceilings());
        if (!Arrays.stream(variances).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("no link fits the capture: check H, y and the constellation");
        }
        hypothesis = hypothesis.with(variances);
        return moved < SETTLED_STANDARD_ERRORS;
    }

    /** Tries one oscillator at each end that has several antennas, and tells whether either is kept. */
    private boolean fitSharing(Hypothesis decidedUnder, DecidedExcerpt decided) {
        double apart = new VarianceLikelihood(decidedUnder, decided)
                .at(hypothesis.variances())
                .total();
        boolean transmit = given.link().streams() > 1
                && leastCost(decidedUnder.with(Oscillators.COMMON_TX), decided, apart) < apart - CLEARLY;
        boolean receive = given.link().receiveAntennas() > 1
                && leastCost(decidedUnder.with(Oscillators.COMMON_RX), decided, apart) < apart - CLEARLY;
        if (transmit) {
            hypothesis = hypothesis.with(receive ? Oscillators.COMMON : Oscillators.COMMON_TX);
        } else if (receive) {
            hypothesis = hypothesis.with(Oscillators.COMMON_RX);
        }
        return transmit || receive;
    }

    /** Climbs for a few steps, or until it is clearly better than a cost. */
    private double leastCost(Hypothesis tried, DecidedExcerpt decided, double toBeat) {
        VarianceLikelihood likelihood = new VarianceLikelihood(tried, decided);
        double[] variances = hypothesis.variances();
        FisherScoring climb = scoring.fork(variances);
        double cost = likelihood.at(variances).total();
        for (int step = 0; step < SHARING_STEPS && cost >= toBeat - CLEARLY; step++) {
            climb.step(likelihood::at, variances, floors(tried), ceilings());
            cost = likelihood.at(variances).total();
        }
        return cost;
    }

    /** Tells whether the shape of the noise is still changing. */
    private boolean fitColour(DecidedExcerpt decided) {
        int antennas = given.link().receiveAntennas();
        if (antennas == 1 || decided.countedVectors() < 4 * antennas) {
            return false;
        }
        NoiseColour colour = new NoiseColour(hypothesis, decided);
        double change = Math.abs(colour.gain - colourGain);
        colourGain = colour.gain;
        hypothesis = hypothesis.withColour(colour.gain > 0 ? colour.shape : new double[0]);
        if (colour.gain > 0 && change > 0.1 * colour.gain) {
            // The level that suits the old shape would not suit this one.
            double[] variances = hypothesis.variances();
            variances[place(SNR_DB)] = colour.meanVariance;
            hypothesis = hypothesis.with(variances);
        }
        return change > 0.01 * colour.gain;
    }

    /** The noise and the walks may fall only so far at once, as the decisions were made under them. */
    private double[] floors(Hypothesis from) {
        double[] variances = from.variances();
        double[] floors = new double[variances.length];
        floors[place(SNR_DB)] = Math.max(from.noise() / 10, 1e-8 * start[place(SNR_DB)]);
        for (Quantity walk : List.of(TX_PHASE_WALK, RX_PHASE_WALK)) {
            floors[place(walk)] = Math.max(variances[place(walk)] / 10, LEAST_WALK_RAD2);
        }
        return floors;
    }

    /** Far from the fit, a step of the scoring can overshoot by any amount. */
    private double[] ceilings() {
        double[] ceilings = hypothesis.variances();
        Arrays.setAll(ceilings, i -> Math.max(start[i], (i == place(SNR_DB) ? 100 : 10) * ceilings[i]));
        return ceilings;
    }

    /** Over the valid vectors for which it is positive. No wild vector moves it. */
    private double median(ToDoubleBiFunction<Vectors, Integer> value) {
        double[] values = frames.stream()
                .flatMap(List::stream)
                .flatMapToDouble(step -> IntStream.range(0, step.count)
                        .filter(step::isValid)
                        .mapToDouble(i -> value.applyAsDouble(step, i)))
                .filter(each -> each > 0)
                .sorted()
                .toArray();
        requireVectors(values.length);
        return values[values.length / 2];
    }

    private static void requireVectors(int count) {
        if (count < LEAST_VECTORS) {
            throw new IllegalArgumentException(
                    "learning needs at least " + LEAST_VECTORS + " valid vectors with a signal, found " + count);
        }
    }
}

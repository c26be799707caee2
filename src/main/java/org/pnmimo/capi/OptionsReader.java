package org.pnmimo.capi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.detect.Search;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.track.Learner;
import org.pnmimo.track.Quantity;
import org.pnmimo.track.Tracker;

/** Reads a {@code pnmimo_options}, in which zero stands for the default. */
final class OptionsReader {
    private record Deviation(Quantity quantity, int flag, Options degrees) {}

    private static final List<Deviation> DEVIATIONS = List.of(
            new Deviation(Quantity.TX_PHASE_NOISE, Header.TX_PHASE_NOISE, Options.TX_PHASE_NOISE_DEGREES),
            new Deviation(Quantity.RX_PHASE_NOISE, Header.RX_PHASE_NOISE, Options.RX_PHASE_NOISE_DEGREES),
            new Deviation(Quantity.TX_PHASE_WALK, Header.TX_PHASE_WALK, Options.TX_PHASE_WALK_DEGREES),
            new Deviation(Quantity.RX_PHASE_WALK, Header.RX_PHASE_WALK, Options.RX_PHASE_WALK_DEGREES));

    private final Struct<Options> options;

    OptionsReader(Struct<Options> options) {
        this.options = options;
    }

    Link link() {
        // The sizes are checked first, since they say how much of the caller's memory may be read.
        Link ideal = Link.of(
                integer(Options.STREAMS), integer(Options.RECEIVE_ANTENNAS), constellation(), PhaseNoise.none());
        int antennas = ideal.receiveAntennas();
        Link link = Link.of(ideal.streams(), antennas, ideal.constellation(), phaseNoise(ideal.streams() + antennas));
        return isSet(Options.NOISE_COVARIANCE)
                ? link.withNoiseCovariance(NoiseCovariance.of(reals(Options.NOISE_COVARIANCE, 2 * antennas * antennas)))
                : link;
    }

    boolean soft() {
        return isSet(Options.SOFT);
    }

    /** It holds no reference to the caller's memory, which may be gone by the time that it is applied. */
    Function<Link, Detector.Builder> detector() {
        List<Consumer<Detector.Builder>> settings = new ArrayList<>();
        set(settings, Optional.of(soft()), Detector.Builder::soft);
        set(settings, Optional.of(!isSet(Options.NO_BACKGROUND_WARM_UP)), Detector.Builder::backgroundWarmUp);
        set(settings, choice(Options.BACKEND, Backend.values()), Detector.Builder::backend);
        set(settings, choice(Options.PRECISION, Precision.values()), Detector.Builder::precision);
        set(settings, choice(Options.SEARCH, Search.values()), Detector.Builder::search);
        set(settings, choice(Options.LLR_SIGN, LlrSign.values()), Detector.Builder::llrSign);
        set(settings, given(Options.SURVIVORS).map(this::integer), Detector.Builder::survivors);
        set(settings, given(Options.ITERATIONS).map(this::integer), Detector.Builder::iterations);
        set(settings, given(Options.WINDOW).map(this::integer), Detector.Builder::window);
        set(settings, given(Options.THREADS).map(this::integer), Detector.Builder::threads);
        set(settings, given(Options.MAX_NODES).map(this::word), Detector.Builder::maxNodes);
        set(settings, given(Options.EXPECTED_VECTORS).map(this::word), Detector.Builder::expectedVectors);
        set(settings, given(Options.SNR_CEILING_DB).map(this::word).map(Memory::real), Detector.Builder::snrCeilingDb);
        set(settings, given(Options.LLR_CLIP).map(this::real), Detector.Builder::llrClip);
        String name = text(Options.DETECTOR).orElse("near-ml");
        return link -> {
            Detector.Builder builder = Detector.named(name, link);
            settings.forEach(setting -> setting.accept(builder));
            return builder;
        };
    }

    int vectorsPerStep() {
        return given(Options.VECTORS_PER_STEP).map(this::integer).orElse(1);
    }

    Optional<Tracker> tracker(Link link) {
        PhaseNoise walk = PhaseNoise.degrees(
                real(Options.TX_PHASE_WALK_DEGREES), real(Options.RX_PHASE_WALK_DEGREES), oscillators());
        if (!isSet(Options.TRACKING)) {
            if (real(Options.TX_PHASE_WALK_DEGREES) != 0 || real(Options.RX_PHASE_WALK_DEGREES) != 0) {
                throw new IllegalArgumentException("a walk needs tracking set");
            }
            return Optional.empty();
        }
        Tracker.Builder builder = Tracker.of(link, walk)
                .detector(detector())
                .vectorsPerStep(vectorsPerStep())
                .soft(soft());
        choice(Options.LLR_SIGN, LlrSign.values()).ifPresent(builder::llrSign);
        given(Options.DELAY_STEPS).map(this::integer).ifPresent(builder::delaySteps);
        given(Options.MAX_OFFSET_DEGREES).map(this::word).map(Memory::real).ifPresent(builder::maxOffsetDegrees);
        return Optional.of(builder.build());
    }

    /** Most detectors never learn, so the learner is built, and its limits apply, only when it is needed. */
    Supplier<Learner> learner(Link link) {
        long known = word(Options.KNOWN_DEVIATIONS);
        if (known >>> DEVIATIONS.size() != 0) {
            throw new IllegalArgumentException("known_deviations must hold pnmimo_deviation flags, found " + known);
        }
        // Each end's deviation is given by itself, so that the other's can be learnt.
        Link white = Link.of(link.streams(), link.receiveAntennas(), link.constellation(), PhaseNoise.none());
        Link bare = link.noiseCovariance().map(white::withNoiseCovariance).orElse(white);
        Learner.Builder builder = Learner.of(isSet(Options.PHASE_COVARIANCE_RAD2) ? link : bare)
                .tracking(isSet(Options.TRACKING))
                .oscillators(oscillators())
                .vectorsPerStep(vectorsPerStep())
                .detector(detector());
        Map<Quantity, Double> given = new EnumMap<>(Quantity.class);
        for (Deviation deviation : DEVIATIONS) {
            double degrees = real(deviation.degrees());
            if (degrees != 0 || (known & deviation.flag()) != 0) {
                given.put(deviation.quantity(), degrees);
            }
        }
        return () -> {
            given.forEach(builder::given);
            return builder.build();
        };
    }

    Optional<Likelihood> likelihood(Link link) {
        return choice(Options.LIKELIHOOD, Method.values()).map(method -> {
            Likelihood.Builder builder = Likelihood.of(method, link);
            choice(Options.BACKEND, Backend.values()).ifPresent(builder::backend);
            if (isSet(Options.DRAWS)) {
                builder.draws(integer(Options.DRAWS));
            }
            if (isSet(Options.SEED)) {
                builder.seed(Memory.word(word(Options.SEED)));
            }
            return builder.build();
        });
    }

    private Constellation constellation() {
        if (Stream.of(Options.QAM, Options.PSK, Options.POINTS)
                        .filter(this::isSet)
                        .count()
                != 1) {
            throw new IllegalArgumentException("give exactly one of qam, psk and points");
        }
        if (choice(Options.LABELS, new String[] {"3gpp", "matlab"}).equals(Optional.of("matlab"))) {
            if (!isSet(Options.QAM)) {
                throw new IllegalArgumentException("matlab's labels are for qam only");
            }
            return Constellation.matlabQam(integer(Options.QAM));
        }
        if (!isSet(Options.POINTS)) {
            return isSet(Options.QAM)
                    ? Constellation.qam(integer(Options.QAM))
                    : Constellation.psk(integer(Options.PSK));
        }
        // Any count that PSK takes is a valid one, and safe to read.
        int count = Constellation.psk(integer(Options.POINT_COUNT)).size();
        return Constellation.of(
                reals(Options.POINTS, 2 * count), IntStream.range(0, count).toArray());
    }

    private PhaseNoise phaseNoise(int size) {
        double transmit = real(Options.TX_PHASE_NOISE_DEGREES);
        double receive = real(Options.RX_PHASE_NOISE_DEGREES);
        if (!isSet(Options.PHASE_COVARIANCE_RAD2)) {
            return PhaseNoise.degrees(transmit, receive, oscillators());
        }
        if (transmit != 0 || receive != 0 || (isSet(Options.OSCILLATORS) && !isSet(Options.TRACKING))) {
            throw new IllegalArgumentException(
                    "give the phase noise either as phase_covariance_rad2, or in degrees with oscillators, not both");
        }
        double[] entries = reals(Options.PHASE_COVARIANCE_RAD2, size * size);
        double[][] rows = new double[size][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(entries, row * size, (row + 1) * size));
        return PhaseNoise.covariance(rows);
    }

    private Oscillators oscillators() {
        return choice(Options.OSCILLATORS, Oscillators.values()).orElse(Oscillators.INDEPENDENT);
    }

    private static <T> void set(
            List<Consumer<Detector.Builder>> settings, Optional<T> value, BiConsumer<Detector.Builder, T> setter) {
        value.ifPresent(present -> settings.add(builder -> setter.accept(builder, present)));
    }

    private Optional<Options> given(Options field) {
        return Optional.of(field).filter(this::isSet);
    }

    private <T> Optional<T> choice(Options field, T[] choices) {
        return text(field)
                .map(name -> Arrays.stream(choices)
                        .filter(choice -> choice.toString().equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(Struct.name(field) + " must be one of "
                                + Arrays.toString(choices) + ", found '" + name + "'")));
    }

    private Optional<String> text(Options field) {
        return isSet(field) ? Optional.of(Memory.ALL.getString(word(field))) : Optional.empty();
    }

    private double[] reals(Options field, int count) {
        return Memory.read(word(field), new double[count]);
    }

    private int integer(Options field) {
        long value = word(field);
        if (value != (int) value) {
            throw new IllegalArgumentException(Struct.name(field) + " is out of range, found " + value);
        }
        return (int) value;
    }

    private boolean isSet(Options field) {
        return word(field) != 0;
    }

    private double real(Options field) {
        return options.real(field);
    }

    private long word(Options field) {
        return options.word(field);
    }
}

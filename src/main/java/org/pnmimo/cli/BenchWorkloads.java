package org.pnmimo.cli;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.bench.Buffers;
import org.pnmimo.bench.Buffers.Wanted;
import org.pnmimo.bench.DetectorLoad;
import org.pnmimo.bench.Load;
import org.pnmimo.bench.SlotLoad;
import org.pnmimo.bench.Traffic;
import org.pnmimo.cli.shared.DetectorOptions;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.sim.SlotWorkload;
import org.pnmimo.sim.Workload;
import picocli.CommandLine.Option;

/** The flags of bench that say what is received, and in which buffers. */
final class BenchWorkloads {
    private static final int USUAL_BATCH = 1024;
    private static final int MAX_BATCH = 1_000_000;

    @Option(
            names = {"--workload", "--workloads"},
            completionCandidates = Names.class,
            split = ",",
            paramLabel = "NAME",
            description = "Any of ${COMPLETION-CANDIDATES} (default: uplink).")
    List<String> names = List.of(Workload.UPLINK.toString());

    @Option(names = "--planar", description = "Use buffers that hold each element of all vectors together.")
    boolean planar;

    @Option(names = "--batch", paramLabel = "N", description = "Vectors in each call (default: about 1024).")
    private @Nullable Integer batch;

    @Option(names = "--shared-channel", paramLabel = "N", description = "Vectors that share each H (default: 1).")
    int shared = 1;

    @Option(names = "--no-scores", description = "Ask for the symbols alone. Soft output never has scores.")
    private boolean noScores;

    @Option(names = "--byte-llrs", description = "With --soft: write the LLRs as bytes.")
    private boolean byteLlrs;

    @Option(names = "--noise-covariances", description = "Give each vector a noise covariance of its own.")
    private boolean noiseCovariances;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the vectors (default: 1).")
    private long seed = 1;

    void check(DetectorOptions options) {
        List<String> known = Names.all();
        for (String name : names) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException("unknown workload '" + name + "': expected one of " + known);
            }
        }
        BenchCommand.require(shared >= 1 && shared <= MAX_BATCH, "--shared-channel must be 1 to " + MAX_BATCH, shared);
        int size = batchSize();
        BenchCommand.require(size >= 1 && size <= MAX_BATCH, "--batch must be 1 to " + MAX_BATCH, size);
        BenchCommand.require(size % shared == 0, "--batch must be a multiple of --shared-channel " + shared, size);
        if (byteLlrs && !options.soft) {
            throw new IllegalArgumentException("--byte-llrs needs --soft");
        }
    }

    int batchSize() {
        return batch == null ? Math.ceilDiv(USUAL_BATCH, shared) * shared : batch;
    }

    /** A slot's receiver always gives LLRs. */
    static boolean isSlot(String name) {
        return slot(name).isPresent();
    }

    /** Draws a workload, and returns what makes a load of it, from a detector and its back end. */
    BiFunction<Function<Link, Detector.Builder>, Backend, Load> draw(String name, DetectorOptions options) {
        if (isSlot(name)) {
            SlotWorkload slots = slot(name).orElseThrow();
            return (detector, backend) ->
                    new SlotLoad(slots.draw(detector, backend, options.precision, seed), slots.vectors());
        }
        Workload workload = Workload.named(name);
        Wanted hard = noScores ? Wanted.SYMBOLS : Wanted.SYMBOLS_AND_SCORES;
        Wanted soft = byteLlrs ? Wanted.BYTE_LLRS : Wanted.LLRS;
        Buffers buffers = new Buffers(options.precision, planar, options.soft ? soft : hard);
        Traffic traffic = Traffic.draw(workload, Traffic.vectors(workload, batchSize()), shared, seed);
        Observations[] batches = traffic.batches(batchSize(), buffers);
        if (noiseCovariances) {
            traffic.addNoiseCovariances(batches);
        }
        return (detector, _) -> new DetectorLoad(detector.apply(traffic.link()).build(), traffic, batches, buffers);
    }

    private static Optional<SlotWorkload> slot(String name) {
        return Arrays.stream(SlotWorkload.values())
                .filter(workload -> workload.toString().equals(name))
                .findFirst();
    }

    static final class Names implements Iterable<String> {
        static List<String> all() {
            return Stream.concat(Stream.of(Workload.values()), Stream.of(SlotWorkload.values()))
                    .map(Object::toString)
                    .toList();
        }

        @Override
        public Iterator<String> iterator() {
            return all().iterator();
        }
    }
}

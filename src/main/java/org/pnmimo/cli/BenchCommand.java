package org.pnmimo.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.bench.Jvm;
import org.pnmimo.bench.Load;
import org.pnmimo.bench.Timing;
import org.pnmimo.bench.TimingRow;
import org.pnmimo.cli.shared.DetectorOptions;
import org.pnmimo.cli.shared.LapackOption;
import org.pnmimo.detect.Backends;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.sim.Platform;
import org.pnmimo.sim.Workload;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "bench",
        description = {
            "Time detectors on this machine, after warm-up.",
            "ns_per_vector is the median of whole passes over 20,480 vectors or more (2,048 for massive, and one slot for fr2 and its kin), and ns_low and"
                    + " ns_high are the extremes. The back ends take turns. superword says whether the JIT could vectorise plain loops."
        },
        footer = {
            "  pnmimo bench --workload uplink --detectors siw --ratios",
            "  pnmimo bench --workload coded --detectors lmmse-unbiased,fan --soft \\",
            "      --precision single --planar --backends native --latency",
            "  pnmimo bench --workload fr2 --precision single --backends native",
            "  pnmimo bench --backends vector --no-superword",
            "  pnmimo bench --workload dense,wide --detectors siw,near-ml --out times.csv",
            "  pnmimo bench --backends auto --shared-channel 14"
        })
final class BenchCommand implements Callable<Integer> {
    private static final Set<String> NOT_FOR_THE_CHILD = Set.of("--backends", "--format", "--out", "--no-superword");

    /** What differs between the rows that take turns. */
    private record Setting(Backend backend, int batchThreads) {}

    @Spec
    private CommandSpec spec;

    @Mixin
    private BenchWorkloads workloads;

    @Option(
            names = {"--detectors", "--detector"},
            split = ",",
            paramLabel = "NAME",
            description = "Default: siw, and fan for a slot.")
    private @Nullable List<String> detectors;

    @Option(
            names = {"--backends", "--backend"},
            split = ",",
            paramLabel = "NAME",
            description = "Any of ${COMPLETION-CANDIDATES} (default: scalar, vector and native, where they can run).")
    private @Nullable List<Backend> backends;

    @Option(names = "--no-superword", description = "Also time scalar in a JVM with -XX:-UseSuperWord.")
    private boolean noSuperword;

    @Option(names = "--threads", paramLabel = "N", description = "Detectors that run at once (default: 1).")
    private int threads = 1;

    @Option(
            names = "--batch-threads",
            split = ",",
            paramLabel = "N",
            description = "Threads that share each batch, with a row for each number (default: 1).")
    private @Nullable List<Integer> batchThreads;

    @Option(names = "--latency", description = "Add the time of one call: us_first, us_median, us_p99 and us_max.")
    private boolean latency;

    @Option(names = "--ratios", description = "Add each time over that of the detector's first row, turn by turn.")
    private boolean ratios;

    @Option(names = "--seconds", paramLabel = "S", description = "Time to measure each row for (default: 1).")
    private double seconds = 1;

    @Mixin
    private DetectorOptions options;

    @Mixin
    LapackOption lapack;

    @Mixin
    private TableOutput output;

    @Override
    public Integer call() throws IOException {
        workloads.check(options);
        require(threads >= 1 && threads <= 1024, "--threads must be 1 to 1024", threads);
        require(seconds > 0 && seconds <= 3600, "--seconds must be above 0 and at most 3600", seconds);
        output.check();
        // Refuse a wrong name, or a back end that cannot run, before any time is spent.
        List<Setting> settings = settings();
        for (String workload : workloads.names) {
            for (String detector : detectors(workload)) {
                settings.forEach(setting -> builder(workload, detector, setting, Workload.SISO.link())
                        .build());
            }
        }

        List<TimingRow> rows = new ArrayList<>();
        for (String workload : workloads.names) {
            var loads = workloads.draw(workload, options);
            for (String detector : detectors(workload)) {
                Function<Setting, Load> newLoad =
                        setting -> loads.apply(link -> builder(workload, detector, setting, link), setting.backend);
                rows.addAll(time(workload, detector, settings, newLoad));
            }
        }
        if (noSuperword) {
            rows.addAll(
                    TimingRow.parse(Jvm.output(Jvm.child(List.of(Jvm.NO_SUPERWORD), Main.class, childArguments()))));
        }
        output.write(TimingRow.table(rows), metadata());
        return ExitCode.OK;
    }

    private List<String> detectors(String workload) {
        return detectors != null ? detectors : List.of(BenchWorkloads.isSlot(workload) ? "fan" : "siw");
    }

    private List<TimingRow> time(
            String workload, String detector, List<Setting> settings, Function<Setting, Load> newLoad) {
        String name = detector + " on " + workload;
        PrintWriter err = spec.commandLine().getErr();
        err.println("timing " + name + (Jvm.autoVectorises() ? "" : " without superword"));
        List<List<Load>> receivers = settings.stream()
                .map(setting -> Stream.generate(() -> newLoad.apply(setting))
                        .limit(threads)
                        .toList())
                .toList();
        List<Timing> timings = Timing.measure(receivers, Duration.ofNanos((long) (seconds * 1e9)), latency);
        List<TimingRow> rows = new ArrayList<>();
        for (int i = 0; i < timings.size(); i++) {
            Timing timing = timings.get(i);
            if (!timing.settled()) {
                err.println("pnmimo: " + name + ", " + timing.backend() + " was timed before the JIT had settled");
            }
            TimingRow row = TimingRow.of(
                    workload, detector, timing, receivers.get(i).getFirst().vectors());
            row = batchThreads == null ? row : row.with("batch_threads", settings.get(i).batchThreads);
            rows.add(ratios ? row.withRatio(timing.ratio()) : row);
        }
        return rows;
    }

    private Detector.Builder builder(String workload, String detector, Setting setting, Link link) {
        return options.builder(detector, link)
                .soft(options.soft || BenchWorkloads.isSlot(workload))
                .backend(setting.backend)
                .threads(setting.batchThreads);
    }

    private List<Setting> settings() {
        List<Backend> chosen = backends != null
                ? backends
                : Stream.of(Backend.SCALAR, Backend.VECTOR, Backend.NATIVE)
                        .filter(backend -> Backends.whyUnavailable(backend).isEmpty())
                        .toList();
        List<Integer> counts = batchThreads == null ? List.of(1) : batchThreads;
        counts.forEach(count -> require(count >= 1 && count <= 1024, "--batch-threads must be 1 to 1024", count));
        return chosen.stream()
                .flatMap(backend -> counts.stream().map(count -> new Setting(backend, count)))
                .toList();
    }

    private List<String> childArguments() {
        List<String> arguments = new ArrayList<>(List.of("bench", "--backends=scalar", "--format=csv"));
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptionsSet()) {
            String name = option.longestName();
            if (NOT_FOR_THE_CHILD.contains(name)) {
                continue;
            }
            if (option.arity().max() == 0) {
                arguments.add(name);
            } else {
                option.originalStringValues().forEach(value -> arguments.add(name + "=" + value));
            }
        }
        return arguments;
    }

    private Map<String, Object> metadata() {
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("format", "pnmimo-bench");
        metadata.put("format_version", 1);
        metadata.put("version", Platform.version());
        metadata.put("cpu", Platform.cpu());
        metadata.put("jdk", Platform.jdk());
        metadata.put("vector_bits", Backends.vectorBits());
        Backends.instructionSet().ifPresent(name -> metadata.put("instruction_set", name));
        metadata.put("batch", workloads.batchSize());
        metadata.put("shared_channel", workloads.shared);
        metadata.put("precision", options.precision.toString());
        metadata.put("planar", workloads.planar);
        metadata.put("threads", threads);
        metadata.put("arguments", spec.commandLine().getParseResult().originalArgs());
        return metadata;
    }

    static void require(boolean holds, String rule, Number found) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", found " + found);
        }
    }
}

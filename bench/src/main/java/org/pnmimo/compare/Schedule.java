package org.pnmimo.compare;

import static org.pnmimo.sim.Workload.UPLINK;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pnmimo.compare.Probe.Kind;
import org.pnmimo.compare.Probe.Task;
import org.pnmimo.compare.Turns.Contestant;
import org.pnmimo.detect.Backends;
import org.pnmimo.model.Backend;
import org.pnmimo.sim.Platform;
import org.pnmimo.sim.Workload;

/** What a section measures, and in which JVMs. One process works at a time. */
final class Schedule {
    static final List<String> BACKENDS = List.of("scalar", "vector", "lapack");
    static final List<Integer> AUTO_BATCHES = List.of(1, 16, 4096);
    static final List<String> LATENCY_DETECTORS = List.of("siw", "siw+budget", "near-ml", "near-ml+budget");
    static final List<Workload> ALLOCATION_FORKS = List.of(UPLINK, Workload.BACKHAUL, Workload.TALL);
    static final int SHARED_RUN = 14;
    static final int SMALL_BATCH = 2048;

    private final String machine = "%s, %d cores, %d-bit vectors; %s"
            .formatted(
                    Platform.cpu(), Runtime.getRuntime().availableProcessors(), Backends.vectorBits(), Platform.jdk());

    private final Section section;
    private final Results results;
    private final List<Workload> workloads;
    private final boolean thorough;
    private final Peers peers;

    /** Uplink goes first: it makes the JIT's profile, and its many short calls warm the code soonest. */
    Schedule(Section section, Results results, List<Workload> workloads, boolean thorough) {
        this.section = section;
        this.results = results;
        this.workloads = Stream.concat(Stream.of(UPLINK).filter(workloads::contains), workloads.stream())
                .distinct()
                .toList();
        this.thorough = thorough;
        peers = new Peers(thorough);
    }

    /** A cell of the matrix. Its batches are short, so that a slow one still gives several samples. */
    static Cell matrixCell(Workload workload, String detector, String backend) {
        return Cell.of(workload, detector, backend).withBatch(workload == Workload.MASSIVE ? 64 : 128);
    }

    void run() throws IOException {
        switch (section) {
            case PEERS -> peers();
            case SIMD -> simd();
            case KERNELS -> kernels();
            case LATENCY -> latency();
            case AUTO -> auto();
            case BATCHES -> batches();
            case SIMULATE -> simulate();
            case WARM_UP -> warmUp();
            case ALLOCATION -> allocation();
            case MATRIX -> matrix();
            case STUDY -> study();
        }
    }

    private void peers() throws IOException {
        for (Workload workload : workloads) {
            try (ProbeJvm ours = new ProbeJvm(Flags.DEFAULT, thorough)) {
                keep(Turns.take(List.of(
                        () -> peers.eigen(workload, "siw"),
                        () -> ours.measure(Kind.TIME.of(Cell.of(workload, "siw", "auto"))),
                        () -> peers.itpp(workload),
                        () -> ours.measure(Kind.TIME.of(Cell.of(workload, "near-ml", "auto"))),
                        () -> ours.measure(Kind.TIME.of(Cell.of(workload, "naive-ml", "auto"))),
                        () -> peers.eigen(workload, "naive-ml"))));
            }
        }
    }

    private void simd() throws IOException {
        Function<String, Stream<Task>> siw =
                backend -> workloads.stream().map(workload -> Kind.TIME.of(Cell.of(workload, "siw", backend)));
        probe(siw.apply("scalar"));
        probe(Flags.NO_SUPERWORD, siw.apply("scalar"));
        for (int bits : Flags.WIDTHS) {
            if (bits <= Backends.vectorBits()) {
                probe(Flags.vectors(bits), siw.apply("vector"));
            }
        }
    }

    private void kernels() throws IOException {
        for (String backend : thorough ? available() : inJava()) {
            try (ProbeJvm ours = new ProbeJvm(Flags.DEFAULT, thorough)) {
                for (String kernel : Kernels.names()) {
                    Task task = Kind.KERNEL.of(Kernels.cell(kernel, backend));
                    boolean hasPeer = kernel.equals(Kernels.WHITEN) && backend.equals("vector");
                    keep(
                            hasPeer
                                    ? Turns.take(List.of(() -> ours.measure(task), peers::whitening))
                                    : ours.measure(task));
                }
            }
        }
    }

    private void latency() throws IOException {
        try (ProbeJvm ours = new ProbeJvm(Flags.DEFAULT, thorough)) {
            List<Contestant> contestants = new ArrayList<>(List.of(() -> peers.eigenLatency(UPLINK)));
            for (String name : LATENCY_DETECTORS) {
                contestants.add(() -> ours.measure(
                        Kind.LATENCY.of(Cell.of(UPLINK, name, "auto").withBatch(1))));
            }
            keep(Turns.take(contestants));
        }
    }

    /** auto shares a JVM with the back ends that it chooses from, as two JVMs can differ by more than the target. */
    private void auto() throws IOException {
        List<String> java = Stream.concat(inJava().stream(), Stream.of("auto")).toList();
        probe(autoCells(java).map(Kind.TIME::of));
        if (available().contains("lapack")) {
            probe(autoCells(List.of("lapack")).map(Kind.TIME_BRIEFLY::of));
        }
    }

    private Stream<Cell> autoCells(List<String> backends) {
        return workloads.stream()
                .flatMap(workload -> AUTO_BATCHES.stream()
                        .flatMap(batch -> backends.stream()
                                .map(backend ->
                                        Cell.of(workload, "siw", backend).withBatch(batch))));
    }

    private void batches() throws IOException {
        Stream<Cell> sizes = Stream.of(SMALL_BATCH, 10 * SMALL_BATCH).map(Cell.of(UPLINK, "siw", "auto")::withBatch);
        Stream<Cell> sharing = workloads.stream()
                .map(workload -> Cell.of(workload, "siw", "auto"))
                .flatMap(cell -> Stream.of(cell, cell.sharing(SHARED_RUN)));
        probe(Stream.concat(sizes, sharing).map(Kind.TIME::of));
    }

    private void simulate() throws IOException {
        Cell uplink = Cell.of(UPLINK, "siw", "auto");
        probe(workloads.stream()
                .map(workload -> Cell.of(workload, "siw", "auto"))
                .flatMap(cell -> Stream.of(Kind.TIME, Kind.SIMULATE, Kind.DRAW)
                        .filter(kind -> kind != Kind.SIMULATE || cell.equals(uplink))
                        .map(kind -> kind.of(cell))));
    }

    private void warmUp() throws IOException {
        for (Cell cell : List.of(
                Cell.of(UPLINK, "siw", "auto"), Cell.of(UPLINK, "near-ml", "auto"), Cell.of(UPLINK, "siw", "scalar"))) {
            probe(Stream.of(Kind.WARM_UP.of(cell)));
        }
    }

    /** Whether C2 boxes a vector depends on the order of compilation, so one JVM proves little. */
    private void allocation() throws IOException {
        for (Workload workload : ALLOCATION_FORKS) {
            probe(everyDetector(workload, "auto"));
        }
    }

    private void matrix() throws IOException {
        for (String backend : available()) {
            probe(workloads.stream().flatMap(workload -> everyDetector(workload, backend)));
        }
    }

    private void study() throws IOException {
        for (Workload workload : workloads) {
            keep(peers.eigen(workload, "naive-ml"));
            keep(peers.eigen(workload, "siw"));
            keep(peers.study(workload));
        }
    }

    private static Stream<Task> everyDetector(Workload workload, String backend) {
        return Cell.EVERY_DETECTOR.stream().map(name -> Kind.TIME_BRIEFLY.of(matrixCell(workload, name, backend)));
    }

    private static List<String> available() {
        return Stream.of(Backend.SCALAR, Backend.VECTOR, Backend.LAPACK)
                .filter(backend -> Backends.whyUnavailable(backend).isEmpty())
                .map(Backend::toString)
                .toList();
    }

    private static List<String> inJava() {
        return available().stream().filter(name -> !name.equals("lapack")).toList();
    }

    private void probe(Stream<Task> tasks) throws IOException {
        probe(Flags.DEFAULT, tasks);
    }

    private void probe(Flags flags, Stream<Task> tasks) throws IOException {
        try (ProbeJvm ours = new ProbeJvm(flags, thorough)) {
            for (Task task : tasks.toList()) {
                keep(flags, ours.measure(task));
            }
        }
    }

    private void keep(List<Reading> readings) throws IOException {
        keep(Flags.DEFAULT, readings);
    }

    private void keep(Flags flags, List<Reading> readings) throws IOException {
        readings.forEach(reading -> results.add(new Results.Row(section, flags.label(), machine, reading)));
        results.save();
    }
}

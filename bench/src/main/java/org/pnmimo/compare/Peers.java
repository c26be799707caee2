package org.pnmimo.compare;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.pnmimo.bench.Jvm;
import org.pnmimo.bench.Spread;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.sim.Workload;

/** Builds and runs the programs in peers/. */
final class Peers {
    static final String EIGEN = "eigen";
    static final String ITPP = "it++";
    static final String LAPACKE = "lapacke-loop";
    static final String STUDY = "study";
    static final String RADIUS = "start-radius";
    static final String GROWTH = "growth";

    private final boolean thorough;
    private final double seconds;
    private final Set<Workload> swept = EnumSet.noneOf(Workload.class);

    Peers(boolean thorough) {
        this.thorough = thorough;
        seconds = effort(Effort.TURN).seconds();
    }

    private Effort effort(Effort quick) {
        return thorough ? Effort.THOROUGH : quick;
    }

    /** Builds what is out of date, on all cores, so call it before any timing. */
    static void build(List<String> programs, String... variables) throws IOException {
        List<String> make = new ArrayList<>(
                List.of("make", "-s", "-C", Folders.peerSources().toString()));
        make.add("-j" + Runtime.getRuntime().availableProcessors());
        make.addAll(List.of(variables));
        programs.forEach(program -> make.add("../target/peers/" + program));
        Jvm.output(new ProcessBuilder(make));
    }

    static String sized(String program, Workload workload) {
        return program + "-" + workload.link().streams() + "x" + workload.link().receiveAntennas();
    }

    List<Reading> eigen(Workload workload, String detector) throws IOException {
        return contest(Cell.of(workload, detector, EIGEN), Reading.NS, sized(EIGEN, workload), List.of(detector));
    }

    List<Reading> eigenLatency(Workload workload) throws IOException {
        Cell cell = Cell.of(workload, "siw", EIGEN).withBatch(1);
        return contest(cell, Latency.METRICS.getFirst(), sized(EIGEN, workload), List.of("siw-latency"));
    }

    /** At the start radius and growth factor that a sweep found fastest. The sweep is repeated when IT++ is rebuilt. */
    List<Reading> itpp(Workload workload) throws IOException {
        Cell cell = Cell.of(workload, "naive-ml", ITPP);
        Path best = Folders.peers().resolve("itpp-" + workload + ".opening");
        if ((thorough && swept.add(workload))
                || !Files.exists(best)
                || Files.getLastModifiedTime(best)
                                .compareTo(Files.getLastModifiedTime(
                                        Folders.peers().resolve("itpp")))
                        < 0) {
            Files.writeString(
                    best,
                    Jvm.output(program(
                            "itpp",
                            Inputs.file(cell),
                            "sweep",
                            effort(Effort.NORMAL).seconds() / 5)));
        }
        List<String> opening = Files.readAllLines(best);
        List<Reading> readings = contest(cell, Reading.NS, "itpp", opening);
        readings.add(new Reading(cell, RADIUS, Spread.of(Double.parseDouble(opening.get(0))), 0));
        readings.add(new Reading(cell, GROWTH, Spread.of(Double.parseDouble(opening.get(1))), 0));
        return readings;
    }

    /** OpenBLAS picks its own kernel. Where the environment names one, that is tried too, and the faster counts. */
    List<Reading> whitening() throws IOException {
        Cell cell = Kernels.cell(Kernels.WHITEN, LAPACKE);
        ProcessBuilder whiten = program("whiten", Inputs.file(cell), seconds);
        Spread ns = numbers(whiten);
        String named = System.getenv("OPENBLAS_CORETYPE");
        if (named != null) {
            whiten.environment().put("OPENBLAS_CORETYPE", named);
            Spread other = numbers(whiten);
            ns = other.median() < ns.median() ? other : ns;
        }
        return List.of(new Reading(cell, Reading.NS, ns, 0));
    }

    /** The prototype draws its own vectors, and prints the best of three passes: naive-ml, siw, and then slower work. */
    List<Reading> study(Workload workload) throws IOException {
        Link link = workload.link();
        double[][] q = link.phaseCovarianceRad2();
        int vectors = Cell.of(workload, "siw", STUDY).vectors() / (workload == Workload.MASSIVE ? 8 : 1);
        ProcessBuilder study = program(
                sized(STUDY, workload),
                "time",
                link.constellation().size(),
                Math.toDegrees(Math.sqrt(q[0][0])),
                Math.toDegrees(Math.sqrt(q[link.streams()][link.streams()])),
                workload.snrDb(),
                vectors);
        study.command().addAll(0, List.of("stdbuf", "-oL"));
        Process process = study.start();
        List<Reading> readings = new ArrayList<>();
        try (BufferedReader lines = process.inputReader()) {
            for (String detector : List.of("naive-ml", "siw")) {
                String line = lines.readLine();
                if (line == null || !line.startsWith("eigen " + detector)) {
                    throw new IOException("expected the prototype's time of " + detector + ", found " + line);
                }
                Spread ns = Spread.of(Double.parseDouble(line.split(" +", -1)[2]));
                readings.add(new Reading(Cell.of(workload, detector, STUDY), Reading.NS, ns, vectors));
            }
        } finally {
            process.destroy();
        }
        return readings;
    }

    private List<Reading> contest(Cell cell, String metric, String name, List<String> options) throws IOException {
        Path points = Folders.scratch().resolve("peer.points");
        ProcessBuilder peer = program(name, Inputs.file(cell), seconds, points);
        peer.command().addAll(2, options);
        List<Reading> readings = new ArrayList<>(List.of(new Reading(cell, metric, numbers(peer), cell.vectors())));
        int[] symbols = symbols(points, cell.workload().link().constellation());
        new Referee(Folders.scratch()).judge(cell, symbols).ifPresent(readings::add);
        return readings;
    }

    private static int[] symbols(Path file, Constellation constellation) throws IOException {
        DoubleBuffer points = ByteBuffer.wrap(Files.readAllBytes(file))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        int[] symbols = new int[points.remaining() / 2];
        Arrays.setAll(symbols, i -> constellation.nearest(points.get(2 * i), points.get(2 * i + 1)));
        return symbols;
    }

    private static Spread numbers(ProcessBuilder peer) throws IOException {
        return Spread.of(
                Jvm.output(peer).lines().mapToDouble(Double::parseDouble).toArray());
    }

    private static ProcessBuilder program(String name, Object... arguments) throws IOException {
        ProcessBuilder program =
                new ProcessBuilder(Stream.concat(Stream.of(Folders.peers().resolve(name)), Stream.of(arguments))
                        .map(String::valueOf)
                        .toArray(String[]::new));
        program.environment().put("OPENBLAS_NUM_THREADS", "1");
        program.environment().keySet().removeAll(List.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
        return program;
    }
}

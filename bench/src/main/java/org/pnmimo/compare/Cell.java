package org.pnmimo.compare;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.pnmimo.bench.Traffic;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.Search;
import org.pnmimo.model.Backend;
import org.pnmimo.sim.Workload;

/**
 * One thing to time, written as in {@code uplink/siw+k-best/vector/1024/1}.
 *
 * @param detector a detector's name, perhaps with {@code +k-best}, {@code +lll}, {@code +soft} or {@code +budget}
 * @param backend one of ours, or a peer's name
 * @param shared the vectors that share a channel
 */
record Cell(Workload workload, String detector, String backend, int batch, int shared) {
    static final int BATCH = 1024;
    static final int TIGHT_BUDGET_NODES = 64;

    static final List<String> EVERY_DETECTOR = Stream.of(
                    Detector.names().stream(),
                    Stream.of("naive-ml+k-best", "siw+k-best", "naive-ml+lll", "siw+lll"),
                    Stream.of("lmmse+soft", "naive-ml+soft", "siw+soft", "aml+soft", "near-ml+soft"))
            .flatMap(names -> names)
            .toList();

    static Cell of(Workload workload, String detector, String backend) {
        return new Cell(workload, detector, backend, BATCH, 1);
    }

    static Cell parse(String text) {
        String[] parts = text.split("/", -1);
        if (parts.length != 5) {
            throw new IllegalArgumentException("expected workload/detector/backend/batch/shared, found " + text);
        }
        return new Cell(
                Workload.named(parts[0]), parts[1], parts[2], Integer.parseInt(parts[3]), Integer.parseInt(parts[4]));
    }

    Cell on(String backend) {
        return new Cell(workload, detector, backend, batch, shared);
    }

    Cell withBatch(int batch) {
        return new Cell(workload, detector, backend, batch, shared);
    }

    /** Runs of this many vectors share a channel, and a batch holds whole runs. */
    Cell sharing(int run) {
        return new Cell(workload, detector, backend, Math.ceilDiv(batch, run) * run, run);
    }

    int vectors() {
        return Traffic.vectors(workload, batch);
    }

    /** Whether rounding cannot change its decisions: LAPACK may order the columns of an approximate search otherwise. */
    boolean isReproducible() {
        return !backend.equals("lapack") || !(detector.endsWith("+k-best") || detector.endsWith("+lll"));
    }

    Detector build() {
        String[] parts = detector.split("\\+", 2);
        Detector.Builder builder =
                Detector.named(parts[0], workload.link()).backend(Backend.valueOf(backend.toUpperCase(Locale.ROOT)));
        return (switch (parts.length == 1 ? "" : parts[1]) {
                    case "" -> builder;
                    case "k-best" -> builder.search(Search.K_BEST);
                    case "lll" -> builder.search(Search.LLL);
                    case "soft" -> builder.soft(true);
                    case "budget" -> builder.maxNodes(TIGHT_BUDGET_NODES);
                    default -> throw new IllegalArgumentException("unknown variant of a detector: " + detector);
                })
                .build();
    }

    @Override
    public String toString() {
        return workload + "/" + detector + "/" + backend + "/" + batch + "/" + shared;
    }
}

package org.pnmimo.compare;

import java.util.List;
import org.pnmimo.bench.Spread;

/**
 * One measured quantity.
 *
 * @param vectors how many different vectors went into it
 */
record Reading(Cell cell, String metric, Spread value, int vectors) {
    static final String NS = "ns";
    static final String BYTES = "bytes";
    static final String DISAGREEMENTS = "disagreements";
    static final String FAILURES = "failures";

    static final List<String> COLUMNS = List.of(
            "workload",
            "detector",
            "backend",
            "batch",
            "shared",
            "metric",
            "median",
            "low",
            "high",
            "samples",
            "vectors");

    static Reading failure(Cell cell) {
        return new Reading(cell, FAILURES, Spread.of(1), 0);
    }

    static Reading parse(List<String> fields) {
        Spread value = new Spread(
                Double.parseDouble(fields.get(6)),
                Double.parseDouble(fields.get(7)),
                Double.parseDouble(fields.get(8)),
                Integer.parseInt(fields.get(9)));
        return new Reading(
                Cell.parse(String.join("/", fields.subList(0, 5))),
                fields.get(5),
                value,
                Integer.parseInt(fields.get(10)));
    }

    /** In the order of {@link #COLUMNS}. */
    List<String> fields() {
        return List.<Object>of(
                        cell.workload(),
                        cell.detector(),
                        cell.backend(),
                        cell.batch(),
                        cell.shared(),
                        metric,
                        value.median(),
                        value.low(),
                        value.high(),
                        value.samples(),
                        vectors)
                .stream()
                .map(String::valueOf)
                .toList();
    }
}

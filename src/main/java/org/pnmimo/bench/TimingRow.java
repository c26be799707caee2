package org.pnmimo.bench;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.pnmimo.io.results.Table;

/** A row of the bench command: its cells, in the order of their columns. */
public record TimingRow(Map<String, Object> cells) {
    private static final String FIRST_COLUMNS = "workload,detector,backend,";

    public static TimingRow of(String workload, String detector, Timing timing, int vectors) {
        TimingRow row = new TimingRow(new LinkedHashMap<>())
                .with("workload", workload)
                .with("detector", detector)
                .with("backend", timing.backend().toString())
                .with("superword", Jvm.autoVectorises() ? "on" : "off")
                .with("ns_per_vector", rounded(timing.nsPerVector().median(), 10))
                .with("ns_low", rounded(timing.nsPerVector().low(), 10))
                .with("ns_high", rounded(timing.nsPerVector().high(), 10))
                .with("samples", timing.nsPerVector().samples())
                .with("ver", timing.ver())
                .with("vectors", vectors);
        Latency latency = timing.latency();
        return latency == null
                ? row
                : row.with("us_first", rounded(latency.first(), 100))
                        .with("us_median", rounded(latency.median(), 100))
                        .with("us_p99", rounded(latency.p99(), 100))
                        .with("us_max", rounded(latency.max(), 100));
    }

    public TimingRow with(String column, Object cell) {
        Map<String, Object> more = new LinkedHashMap<>(cells);
        more.put(column, cell);
        return new TimingRow(more);
    }

    public TimingRow withRatio(Spread ratio) {
        return with("ratio", rounded(ratio.median(), 1000))
                .with("ratio_low", rounded(ratio.low(), 1000))
                .with("ratio_high", rounded(ratio.high(), 1000));
    }

    /** The rows have the same columns. */
    public static Table table(List<TimingRow> rows) {
        Table table = new Table(rows.getFirst().cells.keySet().toArray(String[]::new));
        rows.forEach(row -> table.add(row.cells.values().toArray()));
        return table;
    }

    /** Reads the CSV of another JVM's table, past whatever that JVM printed before it. */
    public static List<TimingRow> parse(String output) throws IOException {
        int header = output.indexOf(FIRST_COLUMNS);
        if (header < 0) {
            throw new IOException("the other JVM printed no table, but: " + output);
        }
        CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
        try (CSVParser rows = CSVParser.parse(output.substring(header), format)) {
            return rows.stream().map(TimingRow::read).toList();
        }
    }

    private static TimingRow read(CSVRecord row) {
        Map<String, Object> cells = new LinkedHashMap<>();
        row.toMap().forEach((column, text) -> cells.put(column, cell(column, text)));
        return new TimingRow(cells);
    }

    private static Object cell(String column, String text) {
        return switch (column) {
            case "workload", "detector", "backend", "superword" -> text;
            case "samples", "vectors", "batch_threads" -> Integer.valueOf(text);
            default -> Double.valueOf(text);
        };
    }

    private static double rounded(double value, double steps) {
        return Math.round(steps * value) / steps;
    }
}

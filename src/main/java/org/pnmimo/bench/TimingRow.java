package org.pnmimo.bench;

import java.io.IOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.pnmimo.io.results.Table;

/** A row of the bench command. */
public record TimingRow(
        String workload, String detector, String backend, boolean superword, Spread ns, double ver, int vectors) {
    private static final List<String> COLUMNS = List.of(
            "workload",
            "detector",
            "backend",
            "superword",
            "ns_per_vector",
            "ns_low",
            "ns_high",
            "samples",
            "ver",
            "vectors");

    public static Table table(List<TimingRow> rows) {
        Table table = new Table(COLUMNS.toArray(String[]::new));
        rows.forEach(row -> table.add(
                row.workload,
                row.detector,
                row.backend,
                row.superword ? "on" : "off",
                tenths(row.ns.median()),
                tenths(row.ns.low()),
                tenths(row.ns.high()),
                row.ns.samples(),
                row.ver,
                row.vectors));
        return table;
    }

    /** Reads the CSV of another JVM's table, past whatever that JVM printed before it. */
    public static List<TimingRow> parse(String output) throws IOException {
        int header = output.indexOf(String.join(",", COLUMNS));
        if (header < 0) {
            throw new IOException("the other JVM printed no table, but: " + output);
        }
        CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
        try (CSVParser rows = CSVParser.parse(output.substring(header), format)) {
            return rows.stream().map(TimingRow::of).toList();
        }
    }

    private static TimingRow of(CSVRecord row) {
        return new TimingRow(
                row.get("workload"),
                row.get("detector"),
                row.get("backend"),
                row.get("superword").equals("on"),
                new Spread(
                        Double.parseDouble(row.get("ns_per_vector")),
                        Double.parseDouble(row.get("ns_low")),
                        Double.parseDouble(row.get("ns_high")),
                        Integer.parseInt(row.get("samples"))),
                Double.parseDouble(row.get("ver")),
                Integer.parseInt(row.get("vectors")));
    }

    private static double tenths(double value) {
        return Math.round(10 * value) / 10.0;
    }
}

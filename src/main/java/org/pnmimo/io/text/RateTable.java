package org.pnmimo.io.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.pnmimo.io.array.Messages;

/** The error rates in a CSV file of {@code simulate}. */
public final class RateTable {
    private static final int MAX_MEGABYTES = 16;
    private static final List<String> COLUMNS = List.of("snr_db", "detector", "ver", "ver_low", "ver_high");

    /** A vector error rate, with its interval. */
    public record Point(String detector, double snrDb, double ver, double low, double high) {}

    private RateTable() {}

    public static List<Point> read(Path file) throws IOException {
        if (Files.size(file) > MAX_MEGABYTES << 20 || !Files.isRegularFile(file)) {
            throw new IllegalArgumentException(file + " must be a file of at most " + MAX_MEGABYTES + " MB");
        }
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\ufeff", "");
        List<CSVRecord> rows;
        try (CSVParser parser = CSVParser.parse(text, CSVFormat.DEFAULT)) {
            rows = parser.getRecords();
        } catch (UncheckedIOException malformed) {
            throw Messages.damaged(file, malformed);
        }
        List<String> header = rows.isEmpty() ? List.of() : rows.getFirst().toList();
        if (!header.containsAll(COLUMNS)) {
            throw new IllegalArgumentException(file + " must start as simulate writes it, with the columns "
                    + String.join(",", COLUMNS) + " between commas");
        }
        List<Point> points = new ArrayList<>();
        for (CSVRecord row : rows.subList(1, rows.size())) {
            if (!String.join("", row.toList()).isBlank()) {
                points.add(point(row, header, file));
            }
        }
        return points;
    }

    private static Point point(CSVRecord row, List<String> header, Path file) {
        try {
            List<String> cells = COLUMNS.stream()
                    .map(column -> row.get(header.indexOf(column)))
                    .toList();
            Point point = new Point(
                    cells.get(1),
                    Double.parseDouble(cells.get(0)),
                    Double.parseDouble(cells.get(2)),
                    Double.parseDouble(cells.get(3)),
                    Double.parseDouble(cells.get(4)));
            boolean ordered = 0 <= point.low && point.low <= point.ver && point.ver <= point.high && point.high <= 1;
            if (ordered && Double.isFinite(point.snrDb) && row.size() == header.size()) {
                return point;
            }
        } catch (NumberFormatException | ArrayIndexOutOfBoundsException _) {
            // The refusal below names the row.
        }
        throw new IllegalArgumentException("row " + row.getRecordNumber() + " of " + file + " must have a cell for each"
                + " column, a finite snr_db, and 0 <= ver_low <= ver <= ver_high <= 1");
    }
}

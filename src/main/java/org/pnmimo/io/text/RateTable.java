package org.pnmimo.io.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.pnmimo.io.array.Messages;

/** The error rates in a CSV file of {@code simulate}. */
public final class RateTable {
    private static final int MAX_MEGABYTES = 16;
    private static final List<String> COLUMNS = List.of("snr_db", "detector", "ver", "ver_low", "ver_high");

    /** A vector error rate, with its interval, and the GMI if there were LLRs. */
    public record Point(String detector, double snrDb, double ver, double low, double high, OptionalDouble gmi) {}

    private RateTable() {}

    public static List<Point> read(Path file) throws IOException {
        if (Files.size(file) > MAX_MEGABYTES << 20 || !Files.isRegularFile(file)) {
            throw new IllegalArgumentException(file + " must be a file of at most " + MAX_MEGABYTES + " MB");
        }
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\ufeff", "");
        String line = text.lines().filter(RateTable::namesColumns).findFirst().orElseThrow(() -> lacksColumns(file));
        // A spreadsheet may have saved it again, with its own delimiter and with decimal commas.
        char delimiter = line.contains(";") ? ';' : line.contains("\t") ? '\t' : ',';
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setTrim(true)
                .get();
        List<CSVRecord> rows;
        try (CSVParser parser = CSVParser.parse(text.substring(text.indexOf(line)), format)) {
            rows = parser.getRecords();
        } catch (UncheckedIOException malformed) {
            throw Messages.damaged(file, malformed);
        }
        List<String> header = rows.getFirst().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        if (!header.containsAll(COLUMNS)) {
            throw lacksColumns(file);
        }
        List<Point> points = rows.stream()
                .skip(1)
                .filter(row -> !String.join("", row.toList()).isBlank())
                .map(row -> point(row, header, file))
                .toList();
        if (points.isEmpty()) {
            throw new IllegalArgumentException(file + " has no row of results");
        }
        return points;
    }

    private static boolean namesColumns(String line) {
        return COLUMNS.stream().allMatch(line.toLowerCase(Locale.ROOT)::contains);
    }

    private static IllegalArgumentException lacksColumns(Path file) {
        return new IllegalArgumentException(file + " must have simulate's columns " + String.join(", ", COLUMNS));
    }

    private static Point point(CSVRecord row, List<String> header, Path file) {
        try {
            List<String> cells = COLUMNS.stream()
                    .map(column -> row.get(header.indexOf(column)).replace(',', '.'))
                    .toList();
            String gmi = header.contains("gmi") ? row.get(header.indexOf("gmi")).replace(',', '.') : "";
            Point point = new Point(
                    cells.get(1),
                    Double.parseDouble(cells.get(0)),
                    Double.parseDouble(cells.get(2)),
                    Double.parseDouble(cells.get(3)),
                    Double.parseDouble(cells.get(4)),
                    gmi.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(gmi)));
            boolean ordered = 0 <= point.low && point.low <= point.ver && point.ver <= point.high && point.high <= 1;
            if (ordered && Double.isFinite(point.snrDb) && row.size() == header.size()) {
                return point;
            }
        } catch (NumberFormatException | ArrayIndexOutOfBoundsException _) {
            // The refusal below names the row.
        }
        throw new IllegalArgumentException("result " + (row.getRecordNumber() - 1) + " in " + file
                + " must have a cell for each" + " column, a finite snr_db, and 0 <= ver_low <= ver <= ver_high <= 1");
    }
}

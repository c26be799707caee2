package org.pnmimo.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.pnmimo.bench.Spread;

/** The raw rows of all sections. They are saved as they come, and a section that runs again replaces only its own. */
final class Results {
    /** @param jvm the label of a {@link Flags} */
    record Row(Section section, String jvm, String machine, Reading reading) {}

    private static final String VERSION = "1";
    private static final List<String> HEADER = Stream.concat(
                    Stream.of("format", "section", "jvm", "machine"), Reading.COLUMNS.stream())
            .toList();

    private final Path file;
    private final List<Row> rows = new ArrayList<>();

    Results(Path file) throws IOException {
        this.file = file;
        if (!Files.exists(file)) {
            return;
        }
        try (CSVParser parser = CSVParser.parse(Files.readString(file), CSVFormat.DEFAULT)) {
            parser.stream().skip(1).map(CSVRecord::toList).forEach(fields -> rows.add(parse(fields)));
        }
    }

    List<Row> rows() {
        return rows;
    }

    void forget(Section section) {
        rows.removeIf(row -> row.section == section);
    }

    void add(Row row) {
        rows.add(row);
    }

    void save() throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".part");
        try (CSVPrinter out = new CSVPrinter(Files.newBufferedWriter(draft), CSVFormat.DEFAULT)) {
            out.printRecord(HEADER);
            for (Row row : rows) {
                out.printRecord(Stream.concat(
                        Stream.of(VERSION, row.section.toString(), row.jvm, row.machine),
                        row.reading.fields().stream()));
            }
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    Stream<Reading> readings(Section section, Flags flags, String metric) {
        return rows.stream()
                .filter(row -> row.section == section && row.jvm.equals(flags.label()))
                .map(Row::reading)
                .filter(reading -> reading.metric().equals(metric));
    }

    Optional<Spread> find(Section section, Flags flags, Cell cell, String metric) {
        return readings(section, flags, metric)
                .filter(reading -> reading.cell().equals(cell))
                .map(Reading::value)
                .findFirst();
    }

    /** The time per vector with the default flags. */
    Optional<Spread> ns(Section section, Cell cell) {
        return find(section, Flags.DEFAULT, cell, Reading.NS);
    }

    private Row parse(List<String> fields) {
        if (fields.size() != HEADER.size() || !fields.getFirst().equals(VERSION)) {
            throw new IllegalArgumentException(file + " holds no results of format " + VERSION + ": move it away");
        }
        return new Row(
                Section.named(fields.get(1)),
                fields.get(2),
                fields.get(3),
                Reading.parse(fields.subList(4, fields.size())));
    }
}

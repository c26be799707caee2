package org.pnmimo.io.results;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The ways to write a table. CSV and JSON keep every digit. */
public enum TableFormat {
    TABLE(".txt"),
    CSV(".csv"),
    JSON(".json");

    private static final MathContext SHOWN_DIGITS = new MathContext(5);
    private static final double SMALLEST_PLAIN = 1e-4;

    private final String extension;

    TableFormat(String extension) {
        this.extension = extension;
    }

    /** The format that a file's extension stands for. */
    public static Optional<TableFormat> of(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(format -> name.endsWith(format.extension))
                .findFirst();
    }

    /** The whole text. Only JSON has a place for the metadata, whose entries it puts before {@code rows}. */
    public String render(Table table, Map<String, ?> metadata) {
        return switch (this) {
            case TABLE -> aligned(table);
            case CSV -> csv(table);
            case JSON -> json(table, metadata);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static String aligned(Table table) {
        List<List<String>> lines = new ArrayList<>(List.of(table.columns()));
        table.rows()
                .forEach(row -> lines.add(row.stream().map(TableFormat::rounded).toList()));
        List<String> formats = new ArrayList<>();
        for (int i = 0; i < table.columns().size(); i++) {
            int column = i;
            int width =
                    lines.stream().mapToInt(line -> line.get(column).length()).reduce(1, Math::max);
            boolean numeric = table.rows().stream().anyMatch(row -> row.get(column) instanceof Number);
            formats.add((numeric ? "%" : "%-") + width + "s");
        }
        String format = String.join("  ", formats);
        StringBuilder text = new StringBuilder();
        lines.forEach(line ->
                text.append(format.formatted(line.toArray()).stripTrailing()).append('\n'));
        return text.toString();
    }

    private static String csv(Table table) {
        StringBuilder text =
                new StringBuilder(CSVFormat.DEFAULT.format(table.columns().toArray())).append('\n');
        for (List<@Nullable Object> row : table.rows()) {
            Object[] cells = row.stream().map(TableFormat::exact).toArray();
            text.append(CSVFormat.DEFAULT.format(cells)).append('\n');
        }
        return text.toString();
    }

    private static String json(Table table, Map<String, ?> metadata) {
        JsonArray rows = new JsonArray();
        for (List<@Nullable Object> row : table.rows()) {
            JsonObject object = new JsonObject();
            for (int i = 0; i < row.size(); i++) {
                Object cell = row.get(i);
                object.add(table.columns().get(i), Json.GSON.toJsonTree(cell instanceof Enum<?> ? exact(cell) : cell));
            }
            rows.add(object);
        }
        JsonObject root = Json.GSON.toJsonTree(metadata, Map.class).getAsJsonObject();
        root.add("rows", rows);
        return Json.GSON.toJson(root) + "\n";
    }

    private static String exact(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        return cell == null ? "" : cell.toString();
    }

    private static String rounded(@Nullable Object cell) {
        if (!(cell instanceof Double number)) {
            return cell == null ? "-" : cell.toString();
        }
        if (number != 0 && Math.abs(number) < SMALLEST_PLAIN) {
            return String.format(Locale.ROOT, "%.3e", number);
        }
        return BigDecimal.valueOf(number)
                .round(SHOWN_DIGITS)
                .stripTrailingZeros()
                .toPlainString();
    }
}

package org.pnmimo.io.results;

import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Backend;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Counts;
import org.pnmimo.sim.Platform;
import org.pnmimo.sim.Result;

/**
 * A campaign's results as they are stored.
 *
 * @param description the link and the channel, in one line
 * @param rows one for each SNR and detector
 */
public record ResultFile(String description, List<Row> rows) {
    private static final String FORMAT = "pnmimo-results";
    private static final int VERSION = 1;
    private static final List<String> COLUMNS = List.of(
            "snr_db",
            "detector",
            "trials",
            "vector_errors",
            "ver",
            "ver_low",
            "ver_high",
            "ser",
            "ber",
            "budget",
            "invalid");

    /** The vector error rate of one detector at one SNR, and its GMI if it gave LLRs. */
    public record Row(
            double snrDb,
            String detector,
            long trials,
            long vectorErrors,
            double ver,
            double verLow,
            double verHigh,
            OptionalDouble gmi) {}

    /** The columns of {@code simulate}; {@code gmi} is among them if any result has one. */
    public static Table table(List<Result> results) {
        boolean soft = results.stream().anyMatch(result -> result.gmi().isPresent());
        List<String> columns = new ArrayList<>(COLUMNS);
        if (soft) {
            columns.add("gmi");
        }
        Table table = new Table(columns.toArray(String[]::new));
        for (Result result : results) {
            Counts counts = result.counts();
            List<@Nullable Object> cells = new ArrayList<>(List.of(
                    result.snrDb(),
                    result.detector(),
                    counts.trials(),
                    counts.vectorErrors(),
                    result.ver(),
                    result.verLow(),
                    result.verHigh(),
                    result.ser(),
                    result.ber(),
                    counts.budget(),
                    counts.invalid()));
            if (soft) {
                cells.add(result.gmi().isPresent() ? result.gmi().getAsDouble() : null);
            }
            table.add(cells.toArray());
        }
        return table;
    }

    /** What JSON results say before their rows. */
    public static Map<String, Object> metadata(
            String description, Map<String, ?> settings, Backend backend, boolean complete) {
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("format", FORMAT);
        metadata.put("format_version", VERSION);
        metadata.put("version", Platform.version());
        metadata.put("revision", Campaign.revision());
        metadata.put("backend", backend.toString());
        metadata.put("cpu", Platform.cpu());
        metadata.put("jdk", Platform.jdk());
        metadata.put("description", description);
        metadata.put("complete", complete);
        metadata.put("settings", settings);
        return metadata;
    }

    /** Reads the JSON that {@code simulate} wrote. */
    public static ResultFile read(Path file) throws IOException {
        return Json.read(file, FORMAT, VERSION, root -> {
            List<Row> rows = new ArrayList<>();
            Json.field(root, "rows").getAsJsonArray().forEach(row -> rows.add(row(row)));
            return new ResultFile(Json.field(root, "description").getAsString(), List.copyOf(rows));
        });
    }

    private static Row row(JsonElement json) {
        JsonElement gmi = json.getAsJsonObject().get("gmi");
        Row row = new Row(
                Json.field(json, "snr_db").getAsDouble(),
                Json.field(json, "detector").getAsString(),
                Json.field(json, "trials").getAsLong(),
                Json.field(json, "vector_errors").getAsLong(),
                Json.field(json, "ver").getAsDouble(),
                Json.field(json, "ver_low").getAsDouble(),
                Json.field(json, "ver_high").getAsDouble(),
                gmi == null || gmi.isJsonNull() ? OptionalDouble.empty() : OptionalDouble.of(gmi.getAsDouble()));
        boolean ordered = 0 <= row.verLow && row.verLow <= row.ver && row.ver <= row.verHigh && row.verHigh <= 1;
        if (!ordered || !Double.isFinite(row.snrDb)) {
            throw new JsonParseException("impossible rates in " + row);
        }
        return row;
    }
}

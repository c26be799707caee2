package org.pnmimo.plot;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.Formats;
import org.pnmimo.io.results.ResultFile;
import org.pnmimo.io.text.RateTable;

/** Puts the stored results of several campaigns on one chart. */
public final class StoredResults {
    private static final int HEAD_BYTES = 256;

    /** One file's results. CSV has no description. */
    private record Curves(String description, List<RateTable.Point> points) {}

    private StoredResults() {}

    /** Of several files, each curve carries its file's name, since any setting may differ between them. */
    public static Picture draw(List<Path> files, @Nullable String title) throws IOException {
        List<Curves> results = new ArrayList<>();
        for (Path file : files) {
            results.add(read(file));
        }
        List<String> descriptions =
                results.stream().map(Curves::description).distinct().toList();
        String defaultTitle = descriptions.size() == 1 ? descriptions.getFirst() : "";
        ErrorRateChart chart = new ErrorRateChart(
                title != null ? title : defaultTitle.isEmpty() ? "Vector error rates" : defaultTitle);
        List<String> labels = labels(files);
        for (int i = 0; i < files.size(); i++) {
            for (RateTable.Point point : results.get(i).points) {
                String curve = files.size() == 1 ? point.detector() : point.detector() + ", " + labels.get(i);
                chart.add(curve, point.snrDb(), point.ver(), point.low(), point.high());
            }
            if (descriptions.size() > 1 && !results.get(i).description.isEmpty()) {
                chart.note(labels.get(i) + ": " + results.get(i).description);
            }
        }
        return chart.draw();
    }

    /** By its content, since results that were printed may have been saved under any name. */
    private static Curves read(Path file) throws IOException {
        String head = head(file).strip();
        if (head.matches("(?s)snr_db +detector .*")) {
            throw new IllegalArgumentException(
                    file + " is a rounded table for reading: give the .json or .csv that simulate --out writes");
        }
        if (!head.contains("{")
                && (head.contains("snr_db") || Formats.extension(file).equals("csv"))) {
            return new Curves("", RateTable.read(file));
        }
        ResultFile stored = ResultFile.read(file);
        return new Curves(
                stored.description(),
                stored.rows().stream()
                        .map(row -> new RateTable.Point(
                                row.detector(), row.snrDb(), row.ver(), row.verLow(), row.verHigh()))
                        .toList());
    }

    private static String head(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
        }
    }

    /** Bare names where those differ, and else whole paths. */
    private static List<String> labels(List<Path> files) {
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new IllegalArgumentException(file + " is listed twice");
            }
        }
        List<String> names = files.stream()
                .map(file -> String.valueOf(file.getFileName()).replaceFirst("(?i)\\.(json|csv)$", ""))
                .toList();
        return Set.copyOf(names).size() == files.size()
                ? names
                : files.stream().map(Path::toString).toList();
    }
}

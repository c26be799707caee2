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
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.Formats;
import org.pnmimo.io.results.ResultFile;
import org.pnmimo.io.text.RateTable;

/** Puts the stored results of several campaigns on one chart. */
public final class StoredResults {
    private static final int HEAD_BYTES = 256;

    /** One file's results. CSV has no description. */
    private record Curves(String description, List<RateTable.Point> points) {}

    private final List<Path> files;
    private final List<Curves> results = new ArrayList<>();
    private final List<String> labels;
    private final List<String> descriptions;

    /** Of several files, each curve carries its file's name, since any setting may differ between them. */
    public StoredResults(List<Path> files) throws IOException {
        this.files = files;
        for (Path file : files) {
            results.add(read(file));
        }
        labels = labels(files);
        descriptions = results.stream().map(Curves::description).distinct().toList();
    }

    public Picture errorRates(@Nullable String title) {
        ErrorRateChart chart = new ErrorRateChart(title(title, "Vector error rates"));
        forEach((curve, point) -> chart.add(curve, point.snrDb(), point.ver(), point.low(), point.high()), chart::note);
        return chart.draw();
    }

    /** Bounds have no LLRs, and are left out. */
    public Picture gmis(@Nullable String title) {
        for (int i = 0; i < files.size(); i++) {
            if (results.get(i).points.stream().allMatch(point -> point.gmi().isEmpty())) {
                throw new IllegalArgumentException(files.get(i) + " has no GMI: simulate with --soft or --ofdm");
            }
        }
        GmiChart chart = new GmiChart(title(title, "GMI"));
        forEach((curve, point) -> point.gmi().ifPresent(gmi -> chart.add(curve, point.snrDb(), gmi)), chart::note);
        return chart.draw();
    }

    private String title(@Nullable String given, String otherwise) {
        String shared = descriptions.size() == 1 ? descriptions.getFirst() : "";
        return given != null ? given : shared.isEmpty() ? otherwise : shared;
    }

    private void forEach(BiConsumer<String, RateTable.Point> curves, Consumer<String> notes) {
        for (int i = 0; i < files.size(); i++) {
            for (RateTable.Point point : results.get(i).points) {
                curves.accept(files.size() == 1 ? point.detector() : point.detector() + ", " + labels.get(i), point);
            }
            if (descriptions.size() > 1 && !results.get(i).description.isEmpty()) {
                notes.accept(labels.get(i) + ": " + results.get(i).description);
            }
        }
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
                                row.detector(), row.snrDb(), row.ver(), row.verLow(), row.verHigh(), row.gmi()))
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

package org.pnmimo.plot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.results.ResultFile;

/** Puts the stored results of several campaigns on one chart. */
public final class StoredResults {
    private StoredResults() {}

    /** Of several files, each curve carries its file's name, since any setting may differ between them. */
    public static Picture draw(List<Path> files, @Nullable String title) throws IOException {
        List<ResultFile> results = new ArrayList<>();
        for (Path file : files) {
            results.add(ResultFile.read(file));
        }
        List<String> descriptions =
                results.stream().map(ResultFile::description).distinct().toList();
        String defaultTitle = descriptions.size() == 1 ? descriptions.getFirst() : "Vector error rates";
        ErrorRateChart chart = new ErrorRateChart(title == null ? defaultTitle : title);
        List<String> labels = labels(files);
        for (int i = 0; i < files.size(); i++) {
            for (ResultFile.Row row : results.get(i).rows()) {
                String curve = files.size() == 1 ? row.detector() : row.detector() + ", " + labels.get(i);
                chart.add(curve, row.snrDb(), row.ver(), row.verLow(), row.verHigh());
            }
            if (descriptions.size() > 1) {
                chart.note(labels.get(i) + ": " + results.get(i).description());
            }
        }
        return chart.draw();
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
                .map(file -> String.valueOf(file.getFileName()).replaceFirst("(?i)\\.json$", ""))
                .toList();
        return Set.copyOf(names).size() == files.size()
                ? names
                : files.stream().map(Path::toString).toList();
    }
}

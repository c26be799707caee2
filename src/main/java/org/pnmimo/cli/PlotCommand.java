package org.pnmimo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.AtomicOutput;
import org.pnmimo.plot.ChartFile;
import org.pnmimo.plot.StoredResults;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "plot",
        description = "Draw the error rates or the GMI that simulate stored as JSON or CSV.",
        footer = {
            "  pnmimo plot uplink.json --out uplink.png",
            "  pnmimo plot matched.json mismatched.json --title Mismatch --out both.svg"
        })
final class PlotCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "RESULTS",
            description = "Files from simulate --out NAME.json or NAME.csv.")
    private List<Path> results;

    @Option(
            names = {"--out", "--plot"},
            required = true,
            paramLabel = "FILE",
            description = "The chart: .png or .svg.")
    private @Nullable Path out;

    @Option(names = "--title", paramLabel = "TEXT", description = "Default: the link's description.")
    private @Nullable String title;

    @Option(names = "--gmi", description = "Draw the GMI of a run with --soft or --ofdm, in place of the error rates.")
    private boolean gmi;

    @Override
    public Integer call() throws IOException {
        Path target = Objects.requireNonNull(out);
        AtomicOutput.requireDistinct(target, results);
        ChartFile chart = ChartFile.of(target);
        StoredResults stored = new StoredResults(results);
        chart.write(gmi ? stored.gmis(title) : stored.errorRates(title));
        return ExitCode.OK;
    }
}

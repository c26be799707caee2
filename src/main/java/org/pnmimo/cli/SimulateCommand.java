package org.pnmimo.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.AtomicOutput;
import org.pnmimo.io.results.Checkpoint;
import org.pnmimo.io.results.ResultFile;
import org.pnmimo.plot.ChartFile;
import org.pnmimo.plot.ErrorRateChart;
import org.pnmimo.plot.GmiChart;
import org.pnmimo.plot.Picture;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Counts;
import org.pnmimo.sim.Result;
import org.pnmimo.sim.Run;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code pnmimo simulate}. */
@Command(
        name = "simulate",
        description = "Measure error rates by simulation: a row for each SNR and detector, all on the same trials.",
        footer = {
            "  pnmimo simulate --tx 4 --rx 4 --qam 64 --tx-phase-noise 4 --snr 25:5:40",
            "  pnmimo simulate --channel los --spacing 0.7 --qam 256 --tx-phase-noise 1 \\",
            "      --snr 30:2:40 --detectors siw,near-ml,ml-bound --plot los.png",
            "  pnmimo simulate --tx 2 --qam 16 --tx-phase-noise 2 --snr 40:5:70 \\",
            "      --trials 1e9 --min-errors 200 --checkpoint run.ckpt --out run.json",
            "  pnmimo simulate --ofdm --tx 2 --qam 256 --spectrum 3gpp-c --carrier 30e9 \\",
            "      --subcarrier-spacing 120e3 --snr 20:4:40 --plot gmi.png"
        })
public final class SimulateCommand implements Callable<Integer> {
    private static final double MIN_SAVE_SECONDS = 0.001;
    private static final double MAX_SAVE_SECONDS = 86_400;

    private final RunExecutor engine;

    @Spec
    private CommandSpec command;

    @Mixin
    private SimulationOptions options = new SimulationOptions();

    @Mixin
    private TableOutput output = new TableOutput();

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Also draw the error rates, or with --ofdm the GMI, as .png or .svg.")
    private @Nullable Path plotFile;

    @Option(
            names = "--checkpoint",
            paramLabel = "FILE",
            description = "Keep the counts here, so that the same command carries on after any interruption.")
    private @Nullable Path checkpointFile;

    @Option(names = "--checkpoint-every", paramLabel = "SECONDS", description = "How often to save (default: 1).")
    private double saveSeconds = 1;

    SimulateCommand() {
        this((run, threads, _) -> run.execute(threads));
    }

    /** The command with its work done elsewhere. */
    public SimulateCommand(RunExecutor engine) {
        this.engine = engine;
    }

    /** The campaign that the command's arguments define, on a machine where its input files have other paths. */
    public static Campaign campaign(List<String> arguments, Function<Path, Path> localPath) throws IOException {
        SimulateCommand parsed = new SimulateCommand();
        Main.configure(new CommandLine(parsed))
                .registerConverter(Path.class, name -> localPath.apply(Path.of(name)))
                .parseArgs(arguments.toArray(String[]::new));
        return parsed.options.choose().campaign();
    }

    @Override
    public Integer call() throws IOException {
        checkOutputs();
        ChartFile chart = plotFile == null ? null : ChartFile.of(plotFile);
        SimulationOptions.Choice choice = options.choose();
        choice.warnings().forEach(warning -> err().println("pnmimo: warning: " + warning));
        try (Checkpoint checkpoint =
                checkpointFile == null ? null : Checkpoint.open(checkpointFile, choice.settings())) {
            Run run = checkpoint == null ? choice.campaign().start() : resume(choice.campaign(), checkpoint);
            Duration saveEvery = Duration.ofMillis(Math.round(1000 * saveSeconds));
            try (Supervisor supervisor = new Supervisor(run, choice.trials(), checkpoint, saveEvery, err())) {
                boolean saved;
                try {
                    engine.execute(run, options.threads(), options.files());
                } finally {
                    saved = supervisor.finish();
                    report(run, choice, checkpoint == null ? List.of() : checkpoint.spannedRevisions());
                }
                if (chart != null && run.isComplete()) {
                    chart.write(
                            choice.inSlots()
                                    ? gmis(run.results(), choice.description())
                                    : errorRates(run.results(), choice.description()));
                }
                return saved && run.isComplete() ? ExitCode.OK : ExitCode.SOFTWARE;
            }
        }
    }

    private void checkOutputs() throws IOException {
        if (!(saveSeconds >= MIN_SAVE_SECONDS && saveSeconds <= MAX_SAVE_SECONDS)) {
            throw new IllegalArgumentException(
                    "--checkpoint-every must be 0.001 to 86400 seconds, found " + saveSeconds);
        }
        output.check();
        List<Path> seen = new ArrayList<>();
        for (Path file : Stream.of(output.file, plotFile, checkpointFile)
                .filter(Objects::nonNull)
                .toList()) {
            AtomicOutput.requireWritable(file);
            AtomicOutput.requireDistinct(file, options.files());
            Path real = file.toFile().getCanonicalFile().toPath();
            if (seen.contains(real)) {
                throw new IllegalArgumentException(
                        "--out, --plot and --checkpoint need a file each, found " + file + " twice");
            }
            seen.add(real);
        }
    }

    private Run resume(Campaign campaign, Checkpoint checkpoint) throws IOException {
        Optional<List<Counts>> counts = checkpoint.load();
        Run run = counts.map(campaign::resume).orElseGet(campaign::start);
        if (counts.isEmpty()) {
            checkpoint.save(run.counts());
        } else {
            long trials = counts.get().stream().mapToLong(Counts::trials).max().orElse(0);
            err().println("pnmimo: carrying on from " + checkpointFile + ", after " + trials + " trials");
        }
        if (!checkpoint.spannedRevisions().isEmpty()) {
            err().println("pnmimo: warning: a detector of this run has changed since the checkpoint was begun, so the"
                    + " results span the revisions " + checkpoint.spannedRevisions()
                    + ". For those of one revision, start with a new checkpoint");
        }
        return run;
    }

    /** A partial table is printed, and never takes the place of a whole one in {@code --out}. */
    private void report(Run run, SimulationOptions.Choice choice, List<Integer> revisions) throws IOException {
        List<Result> results = run.results();
        Map<String, Object> metadata = ResultFile.metadata(
                choice.description(), choice.settings(), choice.campaign().backend(), run.isComplete());
        if (!revisions.isEmpty()) {
            metadata.put("revisions", revisions);
        }
        metadata.putAll(engine.metadata());
        if (run.isComplete()) {
            output.write(ResultFile.table(results), metadata);
        } else if (!results.isEmpty()) {
            output.print(ResultFile.table(results), metadata);
            err().println("pnmimo: stopped early, with these counts so far"
                    + (checkpointFile == null ? "" : "; the same command carries on"));
        }
        warnOfBudget(results);
        long invalid = results.stream().mapToLong(row -> row.counts().invalid()).sum();
        if (invalid > 0) {
            err().println("pnmimo: " + invalid + " vectors were too large to compute with: see the column invalid");
        }
    }

    private void warnOfBudget(List<Result> results) {
        List<Result> rows =
                results.stream().filter(row -> row.counts().budget() > 0).toList();
        if (!rows.isEmpty()) {
            long met = rows.stream().mapToLong(row -> row.counts().budget()).sum();
            long trials = rows.stream().mapToLong(row -> row.counts().trials()).sum();
            List<String> names = rows.stream().map(Result::detector).distinct().toList();
            err().println("pnmimo: warning: " + met + " of " + trials + " decisions by " + String.join(", ", names)
                    + " met the node budget, so those rates may be too high (see the column budget)."
                    + " Raise --max-nodes, or try fixed work: --detectors fan or lmmse-unbiased");
        }
    }

    private static Picture gmis(List<Result> results, String title) {
        GmiChart chart = new GmiChart(title);
        results.forEach(row -> chart.add(row.detector(), row.snrDb(), row.gmi().orElseThrow()));
        return chart.draw();
    }

    private static Picture errorRates(List<Result> results, String title) {
        ErrorRateChart chart = new ErrorRateChart(title);
        results.forEach(row -> chart.add(row.detector(), row.snrDb(), row.ver(), row.verLow(), row.verHigh()));
        return chart.draw();
    }

    private PrintWriter err() {
        return command.commandLine().getErr();
    }
}

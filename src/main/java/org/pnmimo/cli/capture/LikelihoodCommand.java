package org.pnmimo.cli.capture;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pnmimo.check.ResidualCheck;
import org.pnmimo.check.Tally;
import org.pnmimo.cli.shared.RunOptions;
import org.pnmimo.cli.shared.StatusLine;
import org.pnmimo.cli.shared.WholeNumber;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.ChunkWorker;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.output.OutputColumns;
import org.pnmimo.io.output.ResultArrays;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "likelihood",
        description = {
            "Score the symbols x of a capture by their log-likelihood.",
            "A flag overrides the file. Without --out, the scores are printed."
        },
        footer = {
            "  pnmimo likelihood capture.npz --method importance --out scores.npz",
            "  pnmimo likelihood capture.npz --sent decisions.npz --method laplace",
            "  pnmimo likelihood siso.mat --method monte-carlo --draws 1e6 --format csv"
        })
public final class LikelihoodCommand implements Callable<Integer> {
    /** A link must have a constellation, though a score depends on x alone. */
    private static final Constellation ANY_CONSTELLATION = Constellation.qam(4);

    @Spec
    private CommandSpec command = CommandSpec.create();

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "approximate (default), laplace, monte-carlo, importance or, for 1 x 1, exact.")
    private Method method = Method.APPROXIMATE;

    @Option(
            names = "--draws",
            paramLabel = "N",
            converter = WholeNumber.class,
            description = "Draws for each vector, in monte-carlo and importance (default: ${DEFAULT-VALUE}).")
    private long draws = Likelihood.DEFAULT_DRAWS;

    @Mixin
    private ArrayOutput output = new ArrayOutput();

    @Mixin
    private CaptureOptions input = new CaptureOptions();

    @Mixin
    private RunOptions run = new RunOptions();

    @Override
    public Integer call() throws IOException {
        if (draws != (int) draws) {
            throw new IllegalArgumentException("--draws must be 2 to " + Integer.MAX_VALUE + ", found " + draws);
        }
        output.check(input.files(null));
        try (StatusLine status = StatusLine.of(command);
                StoredCapture capture = input.open(null, false, status)) {
            if (!capture.hasSent()) {
                throw new IllegalArgumentException("there is nothing to score: save x in the capture, or give --sent");
            }
            Optional<Constellation> points = input.constellation(capture);
            double offsetDb = input.snrOffsetDb(capture, false, status);
            score(
                    capture,
                    input.stream(
                            capture,
                            CaptureOptions.link(capture, points.orElse(ANY_CONSTELLATION)),
                            offsetDb,
                            Set.of()),
                    points.isPresent(),
                    status);
        }
        return ExitCode.OK;
    }

    private void score(StoredCapture capture, CaptureStream stream, boolean knowsPoints, StatusLine status)
            throws IOException {
        Likelihood.Builder likelihoods = Likelihood.of(method, stream.link())
                .backend(run.backend)
                .draws((int) draws)
                .seed(run.seed);
        Tally invalid = new Tally();
        Tally dominated = new Tally();
        try (ResultArrays<Scores> results = OutputColumns.scores(output.file, capture.grid())) {
            // The draws of a vector depend on its number, which the library counts from a chunk's first.
            stream.runInOrder(
                    run.threads,
                    room -> worker(likelihoods.build(), Scores.allocate(room), invalid, dominated, results),
                    done -> status.reading("vectors", done, capture.vectors()));
            if (knowsPoints) {
                ResidualCheck.warning(stream, status).ifPresent(status::warn);
            }
            status.clear();
            SequencedMap<String, @Nullable Object> row = new LinkedHashMap<>();
            row.put("method", method);
            row.put("tx", capture.streams());
            row.put("rx", capture.receiveAntennas());
            row.put("vectors", capture.vectors());
            row.put("invalid", invalid.count());
            output.finish(results, row);
        }
        if (dominated.count() > 0) {
            status.warn("a few draws carry the whole sum in " + dominated.describe(capture.vectors())
                    + ", so those scores and their standard errors are likely too low; raise --draws"
                    + (method == Method.MONTE_CARLO ? ", or use --method importance" : ""));
        }
        ArrayOutput.requireValid(invalid, capture.vectors());
    }

    private static ChunkWorker worker(
            Likelihood likelihood, Scores scores, Tally invalid, Tally dominated, ResultArrays<Scores> results) {
        return chunk -> {
            likelihood.score(chunk.observations(), chunk.sent(), chunk.vector(0), scores);
            for (int vector = 0; vector < scores.count(); vector++) {
                if (scores.status(vector) == Status.INVALID) {
                    invalid.add(chunk.vector(vector));
                } else if (scores.isDominatedByFewDraws(vector)) {
                    dominated.add(chunk.vector(vector));
                }
            }
            results.write(chunk, scores);
        };
    }
}

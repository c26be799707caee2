package org.pnmimo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.io.Capture;
import org.pnmimo.io.CaptureStream;
import org.pnmimo.io.DecisionSummary;
import org.pnmimo.io.Outputs;
import org.pnmimo.io.ResidualCheck;
import org.pnmimo.io.ResultArrays;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "detect",
        description = {
            "Decide which symbols a capture holds.",
            "A flag overrides the file. If the capture has the sent symbols x, the summary gives error rates."
                    + " With neither x nor --out, the decisions are printed."
        },
        footer = {
            "  pnmimo detect capture.npz --out decisions.npz",
            "  pnmimo detect capture.mat --detector siw --qam 64 --snr 35 \\",
            "      --tx-phase-noise 4 --soft --out decisions.mat",
            "  pnmimo detect --channel H.cf32 --received y.cf32 --tx 2 --rx 4 \\",
            "      --qam 256 --snr 32 --covariance Q.csv --out decisions.h5"
        })
final class DetectCommand implements Callable<Integer> {
    @Option(
            names = "--detector",
            paramLabel = "NAME",
            description = "near-ml (default), aml, siw, selection, naive-ml, lmmse, lmmse-unbiased or zf.")
    private String name = "near-ml";

    @Mixin
    private ArrayOutput output = new ArrayOutput();

    @Mixin
    private CaptureOptions input = new CaptureOptions();

    @Mixin
    private DetectorOptions tuning = new DetectorOptions();

    @Option(
            names = "--priors",
            paramLabel = "FILE",
            description = "Prior LLRs of shape (N, nt, bits), in place of the capture's prior_llr.")
    private @Nullable Path priors;

    @Mixin
    private RunOptions run = new RunOptions();

    @Override
    public Integer call() throws IOException {
        output.check(input.files(priors));
        try (Capture capture = input.open(priors)) {
            Constellation points = input.constellation(capture)
                    .orElseThrow(() -> new IllegalArgumentException(
                            "no constellation: give --qam, --psk or --constellation, or save qam in the capture"));
            detect(capture, input.stream(capture, points, true));
        }
        return ExitCode.OK;
    }

    private void detect(Capture capture, CaptureStream stream) throws IOException {
        Detector.Builder detectors =
                tuning.builder(name, stream.link()).backend(run.backend).soft(tuning.soft || capture.hasPriors());
        SequencedMap<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("detector", name);
        row.put("backend", detectors.build().backend());
        row.put("tx", capture.streams());
        row.put("rx", capture.receiveAntennas());
        row.put("vectors", capture.vectors());
        DecisionSummary summary = new DecisionSummary(stream);
        boolean ratesOnly = output.file == null && capture.hasSent() && !tuning.soft;
        try (ResultArrays<Decisions> results =
                ratesOnly ? null : Outputs.decisions(output.file, capture.vectors(), stream.link(), tuning.soft)) {
            ResidualCheck.warning(stream).ifPresent(output::warn);
            try (Progress progress = Progress.onTerminal("detect")) {
                stream.run(
                        run.threads,
                        room -> worker(detectors.build(), Decisions.allocate(stream.link(), room), summary, results),
                        progress::show);
            }
            row.putAll(summary.cells());
            if (results == null) {
                output.print(row);
            } else {
                output.finish(results, row);
            }
        }
        if (summary.offConstellation().count() > 0) {
            output.warn("x is not on the constellation (" + stream.link().constellation() + ") in "
                    + summary.offConstellation().describe(capture.vectors())
                    + ", which the error rates leave out; check the order, and that the mean energy is 1");
        }
        ArrayOutput.requireValid(summary.invalid(), capture.vectors());
    }

    private static CaptureStream.Worker worker(
            Detector detector,
            Decisions decisions,
            DecisionSummary summary,
            @Nullable ResultArrays<Decisions> results) {
        return chunk -> {
            detector.detect(chunk.observations(), decisions);
            summary.add(chunk, decisions);
            if (results != null) {
                results.write(chunk, decisions);
            }
        };
    }
}

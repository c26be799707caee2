package org.pnmimo.cli.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.ofdm.SlotDetection;
import org.pnmimo.cli.ofdm.SlotOptions;
import org.pnmimo.cli.shared.DetectorOptions;
import org.pnmimo.cli.shared.RunOptions;
import org.pnmimo.cli.shared.StatusLine;
import org.pnmimo.detect.Detector;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.model.Link;
import org.pnmimo.ofdm.SlotReceiver;
import org.pnmimo.plot.ChartFile;
import org.pnmimo.track.Learner;
import org.pnmimo.track.LinkFit;
import org.pnmimo.track.Tracker;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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
            "  pnmimo detect ofdm.npz --axes frt,sfr --track --learn --plot link.png",
            "  pnmimo detect slot.npz --ofdm --learn --soft --out llr.npz",
            "  pnmimo detect --channel H.cf32 --received y.cf32 --tx 2 --rx 4 \\",
            "      --qam 256 --snr 32 --covariance Q.csv --out decisions.h5"
        })
public final class DetectCommand implements Callable<Integer> {
    /** The others' errors would pass for noise, so a learner does not use them. */
    private static final Set<String> FIT_TO_LEARN = Set.of("near-ml", "fan", "aml", "siw");

    @Spec
    private CommandSpec command = CommandSpec.create();

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            description =
                    "near-ml (default), fan (default with --ofdm or a QAM for each stream), aml, siw, selection, naive-ml,"
                            + " lmmse, lmmse-unbiased or zf.")
    private @Nullable String detector;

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
    private @Nullable String priors;

    @Mixin
    private TrackingOptions tracking = new TrackingOptions();

    @Mixin
    private SlotOptions slots = new SlotOptions();

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Draw the constellations and the phases, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--evm",
            description = "Add each stream's error vector magnitude, in percent, with the phases removed.")
    private boolean evm;

    @Mixin
    private RunOptions run = new RunOptions();

    @Override
    public Integer call() throws IOException {
        slots.check(List.of(), List.of("--track", "--block", "--delay", "--max-offset", "--priors", "--snr-ceiling"));
        tracking.check();
        List<Path> inputs = Stream.concat(input.files(priors).stream(), slots.files().stream())
                .toList();
        output.check(inputs);
        ChartFile picture = plot == null ? null : CapturePlot.file(plot, inputs);
        try (StatusLine status = StatusLine.of(command);
                StoredCapture capture = input.open(priors, slots.ofdm, status)) {
            if (slots.ofdm) {
                receive(capture, picture, status);
            } else {
                detect(capture, picture, status);
            }
        }
        return ExitCode.OK;
    }

    private void receive(StoredCapture capture, @Nullable ChartFile picture, StatusLine status) throws IOException {
        String name = Objects.requireNonNullElse(detector, "fan");
        boolean hasSnr = !tracking.learn || slots.isGiven("--snr");
        CaptureStream stream =
                input.slotStream(capture, input.link(capture), !hasSnr, input.snrOffsetDb(capture, false, status));
        SlotDetection detection = new SlotDetection(
                new SlotDetection.Request(name, tuning.soft, tracking.learn, hasSnr, evm, run.threads),
                slots,
                capture,
                stream,
                status);
        SlotReceiver.Builder receivers = detection
                .receiver(input.linkOptions())
                .detector(link -> tuning.builder(name, link))
                .precision(tuning.precision)
                .backend(run.backend);
        detection.run(receivers, output, picture);
    }

    private void detect(StoredCapture capture, @Nullable ChartFile picture, StatusLine status) throws IOException {
        Link bare = input.link(capture);
        String name = Objects.requireNonNullElse(detector, searcher(bare));
        double offsetDb = input.snrOffsetDb(capture, tuning.snrCeilingDb != null, status);
        FrameLayout frames = tracking.frames(capture);
        Function<Link, Detector.Builder> detectors = link -> detector(name, link, capture, frames, offsetDb);
        LinkFit fit = tracking.learn
                ? learn(name, input.streamToLearn(capture, bare, offsetDb, frames != null), frames, detectors, status)
                : null;
        CaptureStream stream;
        if (fit != null) {
            stream = input.fittedStream(capture, fit, offsetDb);
        } else if (frames != null) {
            stream = input.streamToTrack(capture, bare, offsetDb);
        } else {
            stream = input.stream(capture, bare, offsetDb, Set.of(CaptureStream.Extra.PRIORS));
        }
        Detection detection = new Detection(name, stream, output, tuning.soft, evm, run.threads, status);
        if (fit != null) {
            detection.learnt(
                    Learning.cells(fit, input.snrDb(fit.link(), offsetDb), frames != null, output.isForPrograms()));
        }
        if (frames == null) {
            detection.detect(detectors, picture);
            return;
        }
        Tracker.Builder tracker =
                fit != null ? Tracker.of(fit) : Tracker.of(stream.link(), tracking.walk(input.linkOptions(), bare));
        tracking.give(tracker, frames, stream.hasChannels());
        detection.track(
                frames,
                tracker.detector(detectors)
                        .precision(tuning.precision)
                        .soft(tuning.soft)
                        .llrSign(tuning.llrSign),
                picture);
    }

    /** The best detector that takes the link. */
    private static String searcher(Link link) {
        return link.hasMixedQams() ? "fan" : "near-ml";
    }

    private Detector.Builder detector(
            String name, Link link, StoredCapture capture, @Nullable FrameLayout frames, double offsetDb) {
        long threads = frames == null ? run.threads : Math.clamp(frames.count(), 1, run.threads);
        Detector.Builder builder = tuning.builder(name, link)
                .backend(run.backend)
                .soft(tuning.soft || capture.hasPriors())
                .expectedVectors(Math.ceilDiv(capture.vectors(), threads));
        return tuning.snrCeilingDb == null ? builder : builder.snrCeilingDb(tuning.snrCeilingDb + offsetDb);
    }

    private LinkFit learn(
            String name,
            CaptureStream stream,
            @Nullable FrameLayout frames,
            Function<Link, Detector.Builder> detectors,
            StatusLine status)
            throws IOException {
        // A bad flag should not wait for the learning.
        detectors.apply(stream.link()).build();
        String learning = FIT_TO_LEARN.contains(name) ? name : searcher(stream.link());
        Learner.Builder learner = input.learner(stream.link(), status)
                .detector(link ->
                        Detector.named(learning, link).backend(run.backend).maxNodes(tuning.maxNodes));
        tracking.give(learner, stream.hasChannels());
        LinkFit fit = Learning.fit(stream, learner, frames);
        Learning.tell(fit, status);
        return fit;
    }
}

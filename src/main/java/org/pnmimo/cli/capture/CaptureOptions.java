package org.pnmimo.cli.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.shared.LinkOptions;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.capture.CaptureFiles;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.ChannelPower;
import org.pnmimo.io.capture.Noise;
import org.pnmimo.io.capture.PhaseOverride;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.Learner;
import org.pnmimo.track.LinkFit;
import org.pnmimo.track.Quantity;
import org.pnmimo.track.loop.PhaseSpace;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that name a capture and say what its files do not. A flag overrides the file. */
public final class CaptureOptions {
    private static final double FAR_FROM_UNIT_DB = 10;
    private static final Set<CaptureStream.Extra> PILOTED =
            Set.of(CaptureStream.Extra.PILOTS, CaptureStream.Extra.WITHOUT_CHANNELS);

    @Parameters(
            arity = "0..1",
            paramLabel = "CAPTURE",
            description =
                    "A .npz, .mat, .h5 or .csv file with H and y, and perhaps x, pilots, qam, snr_db, noise_var, Q or S.")
    private @Nullable String capture;

    @Option(
            names = "--channel",
            paramLabel = "FILE",
            description = "H in a file of its own. Any FILE may be FILE:NAME.")
    private @Nullable String channel;

    @Option(
            names = "--received",
            paramLabel = "FILE",
            description = "y in a file of its own, also SigMF, .cf32 or .sc16.")
    private @Nullable String received;

    @Option(names = "--sent", paramLabel = "FILE", description = "x, the sent points, in a file of its own.")
    private @Nullable String sent;

    @Option(names = "--tx", paramLabel = "N", description = "Streams, where the shapes do not tell.")
    private @Nullable Integer streams;

    @Option(names = "--rx", paramLabel = "N", description = "Receive antennas, where the shapes do not tell.")
    private @Nullable Integer receiveAntennas;

    @Option(
            names = "--batch-axis",
            paramLabel = "END",
            description = "The axis that counts the vectors, where the shapes do not tell: first or last.")
    private @Nullable BatchAxis batchAxis;

    @Option(
            names = "--axes",
            paramLabel = "H,Y",
            description = "A letter for each axis, as in frt,sfr: r antennas, t streams, s time, f subcarriers.")
    private @Nullable String axes;

    @Option(names = "--snr", paramLabel = "DB", description = "SNR of each stream, for all vectors.")
    private @Nullable Double snrDb;

    @Option(names = "--relative-snr", description = "Count the mean |H|^2 into --snr and --snr-ceiling.")
    private boolean relativeSnr;

    @Option(
            names = "--channel-error",
            paramLabel = "DB|FILE",
            description = "Error variance of each entry of an estimated H, or none (default: err_var, with h_hat).")
    private @Nullable String channelError;

    @Option(names = "--labels", paramLabel = "NAME", description = "Of QAM: 3gpp (default), or matlab as in qammod.")
    private String labels = "3gpp";

    @Mixin
    private LinkOptions link = new LinkOptions();

    /** Read once, when the capture is opened. */
    private @Nullable Constellation flagsPoints;

    /** Every file that will be read. */
    public List<Path> files(@Nullable String priors) {
        List<Path> files = new ArrayList<>(captureFiles(priors).all());
        files.addAll(link.files());
        return files;
    }

    public LinkOptions linkOptions() {
        return link;
    }

    /** {@code slots} says that it holds OFDM slots. */
    public StoredCapture open(@Nullable String priors, boolean slots, Reporter reporter) throws IOException {
        LayoutFlags flags = new LayoutFlags(streams, receiveAntennas, batchAxis, axes);
        flagsPoints = link.constellation().orElse(null);
        return StoredCapture.open(captureFiles(priors), slots ? flags.forSlots() : flags, flagsPoints, reporter);
    }

    /** The capture's sizes and its constellations, with no phase noise. */
    public Link link(StoredCapture stored) throws IOException {
        int[] qams = flagsPoints == null ? stored.qams().orElse(new int[0]) : new int[0];
        Constellation points = qams.length > 1
                ? Constellation.qam(Arrays.stream(qams).max().orElseThrow())
                : constellation(stored)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "no constellation: give --qam, --psk or --constellation, or save qam in the capture"));
        Link bare = link(stored, points);
        Link mixed = qams.length > 1 ? bare.withQams(qams) : link.withQams(bare);
        if (mixed.hasMixedQams() && !labels.equalsIgnoreCase("3gpp")) {
            throw new IllegalArgumentException("a QAM for each stream takes only --labels 3gpp, found " + labels);
        }
        return mixed.hasMixedQams() ? mixed : bare;
    }

    static Link link(StoredCapture stored, Constellation points) {
        return Link.of(stored.streams(), stored.receiveAntennas(), points, PhaseNoise.none());
    }

    /** The constellation of the flags, or else of the file. */
    Optional<Constellation> constellation(StoredCapture stored) throws IOException {
        boolean matlab = labels.equalsIgnoreCase("matlab");
        if (!matlab && !labels.equalsIgnoreCase("3gpp")) {
            throw new IllegalArgumentException("--labels must be 3gpp or matlab, found " + labels);
        }
        if (matlab && (link.psk != null || link.constellationFile != null)) {
            throw new IllegalArgumentException("--labels is for QAM: leave it out with --psk and --constellation");
        }
        Optional<Constellation> points = flagsPoints != null ? Optional.of(flagsPoints) : stored.constellation();
        return matlab ? points.map(qam -> Constellation.matlabQam(qam.size())) : points;
    }

    /** What to add to an SNR of the flags, in dB. Without {@code --relative-snr} it is 0, with a warning if that is far off. */
    public double snrOffsetDb(StoredCapture stored, boolean hasCeiling, Reporter reporter) throws IOException {
        if (snrDb == null && !hasCeiling) {
            if (relativeSnr) {
                reporter.warn("--relative-snr has no effect without --snr or --snr-ceiling");
            }
            return 0;
        }
        double powerDb = relativeSnr ? ChannelPower.meanDb(stored, reporter) : ChannelPower.sampledDb(stored);
        if (!Double.isFinite(powerDb)) {
            return 0;
        }
        if (!relativeSnr && Math.abs(powerDb) > FAR_FROM_UNIT_DB) {
            reporter.warn(String.format(
                    Locale.ROOT,
                    "the mean |H|^2 is %.0f dB, so %s the received SNR %s %.0f dB; for the received SNR itself, add --relative-snr",
                    powerDb,
                    snrDb == null ? "--snr-ceiling means" : hasCeiling ? "--snr and --snr-ceiling mean" : "--snr means",
                    powerDb < 0 ? "plus" : "less",
                    Math.abs(powerDb)));
        }
        return relativeSnr ? -powerDb : 0;
    }

    CaptureStream stream(StoredCapture stored, Link bare, double snrOffsetDb, Set<CaptureStream.Extra> extras)
            throws IOException {
        return new CaptureStream(stored, white(stored, bare), noise(stored, snrOffsetDb), extras);
    }

    /** The capture with its pilots, as a tracker takes it. */
    CaptureStream streamToTrack(StoredCapture stored, Link bare, double snrOffsetDb) throws IOException {
        return new CaptureStream(
                stored, white(stored, bare), noise(stored, snrOffsetDb).withOneCovariance(), PILOTED);
    }

    /** The capture with its pilots, as the slot receiver takes it. */
    public CaptureStream slotStream(StoredCapture stored, Link bare, boolean learns, double snrOffsetDb)
            throws IOException {
        Noise noise =
                learns ? Noise.unknown(stored) : noise(stored, snrOffsetDb).withOneCovariance();
        return new CaptureStream(stored, bare, noise, PILOTED);
    }

    /** The capture as a learner takes it: with no noise and no Q but those of the flags. */
    CaptureStream streamToLearn(StoredCapture stored, Link bare, double snrOffsetDb, boolean tracks)
            throws IOException {
        if (link.listsOscillators()) {
            throw new IllegalArgumentException("--learn takes no --tx-oscillators or --rx-oscillators without --ofdm:"
                    + " give --oscillators, or let it find the sharing");
        }
        return new CaptureStream(
                stored,
                link.covarianceFile == null ? bare : PhaseSpace.with(bare, link.phaseNoise()),
                givesNoise() ? noise(stored, snrOffsetDb).withOneCovariance() : Noise.unknown(stored),
                tracks ? PILOTED : Set.of(CaptureStream.Extra.PILOTS));
    }

    /** A learner that knows what the flags give. */
    Learner.Builder learner(Link unfitted, Reporter reporter) {
        Learner.Builder learner = Learner.of(unfitted);
        if (link.oscillators != null) {
            learner.oscillators(link.oscillators);
        }
        if (link.covarianceFile != null || link.transmitDegrees != null) {
            learner.given(Quantity.TX_PHASE_NOISE, Objects.requireNonNullElse(link.transmitDegrees, 0.0));
        }
        if (link.covarianceFile != null || link.receiveDegrees != null) {
            learner.given(Quantity.RX_PHASE_NOISE, Objects.requireNonNullElse(link.receiveDegrees, 0.0));
        }
        if (channelError != null && !givesNoise()) {
            reporter.warn(
                    "--channel-error has no effect, as the learnt noise takes it in; to keep it apart, give --snr");
        }
        return learner;
    }

    /** The capture with the link that was learnt. */
    CaptureStream fittedStream(StoredCapture stored, LinkFit fit, double snrOffsetDb) throws IOException {
        LinkFit.Estimate snr = fit.estimates().get(Quantity.SNR_DB);
        Noise noise = snr == null ? noise(stored, snrOffsetDb).withOneCovariance() : Noise.learnt(stored, snr.value());
        return new CaptureStream(stored, fit.link(), noise, EnumSet.allOf(CaptureStream.Extra.class));
    }

    /** The SNR of {@code --snr}, or else of the link's S. */
    @Nullable
    Double snrDb(Link used, double snrOffsetDb) {
        return snrDb != null
                ? Double.valueOf(snrDb + snrOffsetDb)
                : used.noiseCovariance().map(NoiseCovariance::snrDb).orElse(null);
    }

    private boolean givesNoise() {
        return snrDb != null || link.noiseCovarianceFile != null;
    }

    private Link white(StoredCapture stored, Link bare) throws IOException {
        return PhaseSpace.with(bare, phaseNoise(stored, bare));
    }

    private Noise noise(StoredCapture stored, double snrOffsetDb) throws IOException {
        return Noise.of(stored, snrDb == null ? null : snrDb + snrOffsetDb, errorVariance());
    }

    /** The variance that {@code --channel-error} gives, unless it names a file. */
    private @Nullable Double errorVariance() {
        if (channelError == null) {
            return null;
        }
        if (channelError.matches("(?i)none|-inf(inity)?")) {
            return 0.0;
        }
        if (!channelError.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
            return null;
        }
        return StrictMath.pow(10, Double.parseDouble(channelError) / 10);
    }

    private PhaseNoise phaseNoise(StoredCapture stored, Link bare) throws IOException {
        boolean replaced = link.covarianceFile != null || (link.transmitDegrees != null && link.receiveDegrees != null);
        Optional<double[][]> q = replaced ? Optional.empty() : stored.phaseCovarianceRad2();
        int sending = bare.streams();
        if (q.isEmpty()) {
            return link.phaseNoise(sending, bare.receiveAntennas());
        }
        PhaseNoise saved = PhaseNoise.covariance(q.get());
        if (!link.describesOscillators()) {
            return saved;
        }
        Link checked = PhaseSpace.with(bare, saved);
        if (link.listsOscillators()) {
            return link.sharing(
                    Objects.requireNonNullElse(link.transmitDegrees, PhaseOverride.meanDegrees(q.get(), 0, sending)),
                    Objects.requireNonNullElse(
                            link.receiveDegrees, PhaseOverride.meanDegrees(q.get(), sending, q.get().length)),
                    sending,
                    bare.receiveAntennas());
        }
        return new PhaseOverride(link.transmitDegrees, link.receiveDegrees, link.oscillators).applyTo(checked);
    }

    private CaptureFiles captureFiles(@Nullable String priors) {
        return new CaptureFiles(
                source(capture),
                source(channel),
                source(received),
                source(sent),
                source(priors),
                link.noiseCovarianceFile == null ? null : ArraySource.of(link.noiseCovarianceFile),
                errorVariance() == null ? source(channelError) : null);
    }

    private static @Nullable ArraySource source(@Nullable String flag) {
        return flag == null ? null : ArraySource.parse(flag);
    }
}

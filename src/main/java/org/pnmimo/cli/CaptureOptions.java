package org.pnmimo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.BatchAxis;
import org.pnmimo.io.Capture;
import org.pnmimo.io.CaptureFiles;
import org.pnmimo.io.CaptureStream;
import org.pnmimo.io.LayoutFlags;
import org.pnmimo.io.PhaseOverride;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.PhaseNoise;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that name a capture and say what its files do not. A flag overrides the file. */
final class CaptureOptions {
    @Parameters(
            arity = "0..1",
            paramLabel = "CAPTURE",
            description = "A .npz, .mat, .h5 or .csv file with H and y, and perhaps x, qam, snr_db, noise_var, Q or S.")
    private @Nullable Path capture;

    @Option(names = "--channel", paramLabel = "FILE", description = "H in a file of its own, also .npy or .cf32.")
    private @Nullable Path channel;

    @Option(names = "--received", paramLabel = "FILE", description = "y in a file of its own.")
    private @Nullable Path received;

    @Option(names = "--sent", paramLabel = "FILE", description = "x, the sent points, in a file of its own.")
    private @Nullable Path sent;

    @Option(names = "--tx", paramLabel = "N", description = "Streams, where the shapes do not tell.")
    private @Nullable Integer streams;

    @Option(names = "--rx", paramLabel = "N", description = "Receive antennas, where the shapes do not tell.")
    private @Nullable Integer receiveAntennas;

    @Option(
            names = "--batch-axis",
            paramLabel = "END",
            description = "The axis that counts the vectors, where the shapes do not tell: first or last.")
    private @Nullable BatchAxis batchAxis;

    @Option(names = "--snr", paramLabel = "DB", description = "SNR of each stream, for all vectors.")
    private @Nullable Double snrDb;

    @Mixin
    private LinkOptions link = new LinkOptions();

    /** Every file that will be read. */
    List<Path> files(@Nullable Path priors) {
        List<Path> files = new ArrayList<>(captureFiles(priors).all());
        files.addAll(link.files());
        return files;
    }

    Capture open(@Nullable Path priors) throws IOException {
        return Capture.open(captureFiles(priors), new LayoutFlags(streams, receiveAntennas, batchAxis));
    }

    /** The constellation of the flags, or else of the file. */
    Optional<Constellation> constellation(Capture stored) throws IOException {
        Optional<Constellation> given = link.constellation();
        return given.isPresent() ? given : stored.constellation();
    }

    CaptureStream stream(Capture stored, Constellation points, boolean withPriors) throws IOException {
        Link white = Link.of(stored.streams(), stored.receiveAntennas(), points, phaseNoise(stored, points));
        Optional<NoiseCovariance> given = link.noiseCovariance();
        Optional<NoiseCovariance> noise = given.isPresent() ? given : stored.noiseCovariance();
        return new CaptureStream(stored, noise.map(white::withNoiseCovariance).orElse(white), snrDb, withPriors);
    }

    private PhaseNoise phaseNoise(Capture stored, Constellation points) throws IOException {
        boolean replaced = link.covarianceFile != null || (link.transmitDegrees != null && link.receiveDegrees != null);
        Optional<double[][]> q = replaced ? Optional.empty() : stored.phaseCovarianceRad2();
        if (q.isEmpty()) {
            return link.phaseNoise();
        }
        PhaseNoise saved = PhaseNoise.covariance(q.get());
        if (!link.describesOscillators()) {
            return saved;
        }
        return new PhaseOverride(link.transmitDegrees, link.receiveDegrees, link.oscillators)
                .applyTo(Link.of(stored.streams(), stored.receiveAntennas(), points, saved));
    }

    private CaptureFiles captureFiles(@Nullable Path priors) {
        return new CaptureFiles(capture, channel, received, sent, priors);
    }
}

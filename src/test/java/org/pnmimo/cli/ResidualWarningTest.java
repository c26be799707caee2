package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pnmimo.cli.CaptureRun.capture;
import static org.pnmimo.cli.CaptureRun.run;
import static org.pnmimo.cli.CaptureRun.trials;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.io.NumpyArrays;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.sim.Trials;

class ResidualWarningTest {
    private static final String WARNING = "residuals";

    @TempDir
    Path folder;

    private String messages(NumpyArrays arrays, boolean withSent, String flags) throws IOException {
        Path file = (withSent ? arrays : arrays.without("x")).save(folder.resolve("capture.npz"));
        CaptureRun result = run("detect @ --detector lmmse --out @" + flags, file, folder.resolve("out.npz"));
        assertThat(result.code()).as(result.err()).isZero();
        return result.err();
    }

    @ParameterizedTest
    @CsvSource({
        "4,4,64,4,0,35,200", "4,4,64,4,0,60,200", "1,1,1024,1,1,45,200", "1,1,16,8,8,120,200", "3,2,16,2,2,30,200",
        "2,2,4,0,0,-20,200", "2,8,256,2,0,30,200", "2,2,32,3,3,30,20", "2,3,16,4,2,25,1", "2,2,64,0,0,120,5"
    })
    void aCorrectCaptureDrawsNoWarning(int nt, int nr, int qam, double tx, double rx, double snrDb, int vectors)
            throws IOException {
        Link link = Link.of(nt, nr, Constellation.qam(qam), PhaseNoise.independentDegrees(tx, rx));
        NumpyArrays arrays = capture(link, trials(link, vectors, snrDb), snrDb);
        assertThat(messages(arrays, true, "")).isEmpty();
        assertThat(messages(arrays, false, "")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"4,64,4,0,35,true", "4,64,4,0,35,false", "2,16,3,2,30,true", "2,16,3,2,30,false", "2,1024,1,1,45,false"
    })
    void eachCommonMistakeDrawsAWarning(int size, int qam, double tx, double rx, double snrDb, boolean withSent)
            throws IOException {
        Link link = Link.of(size, size, Constellation.qam(qam), PhaseNoise.independentDegrees(tx, rx));
        Trials trials = trials(link, 200, snrDb);

        double[] transposed = new double[trials.channels().length];
        Arrays.setAll(transposed, at -> {
            int entry = at / 2 % (size * size);
            return trials.channels()[at + 2 * (entry % size * size + entry / size - entry)];
        });
        assertThat(messages(capture(link, trials, snrDb).complex("H", transposed, 200, size, size), withSent, ""))
                .contains(WARNING, "transposed");

        double gain = Math.sqrt(2.0 * (qam - 1) / 3);
        double[] loud = Arrays.stream(trials.received()).map(y -> gain * y).toArray();
        assertThat(messages(capture(link, trials, snrDb).complex("y", loud, 200, size), withSent, ""))
                .contains(WARNING, "unit mean energy");

        String radians = " --tx-phase-noise " + Math.toRadians(tx) + " --rx-phase-noise " + Math.toRadians(rx);
        assertThat(messages(capture(link, trials, snrDb), withSent, radians)).contains(WARNING, "radians");

        double[][] squareDegrees = link.phaseCovarianceRad2();
        Arrays.stream(squareDegrees).forEach(row -> Arrays.setAll(row, at -> Math.toDegrees(Math.toDegrees(row[at]))));
        assertThat(messages(capture(link, trials, snrDb).matrix("Q", squareDegrees), withSent, ""))
                .contains(WARNING, "degrees^2");
    }

    @Test
    void anSnrThatIsFarTooLowDrawsAWarning() throws IOException {
        Link link = Link.of(2, 4, Constellation.qam(16), PhaseNoise.none());
        assertThat(messages(capture(link, trials(link, 200, 35), 15), false, ""))
                .contains("far smaller");
    }
}

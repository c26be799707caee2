package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.testing.BundledLapack;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

class LapackTest {
    @BeforeEach
    @AfterEach
    void useTheBundledLibrary() {
        System.setProperty("pnmimo.lapack", BundledLapack.path().toString());
    }

    @Test
    void lapackGivesScalarsDecisionsAndScores() {
        for (Link link : List.of(Capture.link(4, 4, 256, 2, 2), Capture.link(7, 20, 64, 2, 0))) {
            Observations observations = Capture.rayleigh(link, 38, 300, 1).observations();
            for (Detector.Builder builder : Variants.all(link)) {
                Detector detector = builder.backend(Backend.LAPACK).build();
                assertThat(detector.backend()).isEqualTo(Backend.LAPACK);
                Outcome lapack = Outcome.of(detector, observations);
                Outcome scalar = Outcome.of(builder.backend(Backend.SCALAR), observations);
                assertThat(lapack.symbols()).isEqualTo(scalar.symbols());
                double[] expected = scalar.scores();
                double[] found = lapack.scores();
                for (int v = 0; v < expected.length; v++) {
                    assertThat(found[v]).isCloseTo(expected[v], withinPercentage(1e-7));
                }
                assertThat(found)
                        .as("another order of summation shows that LAPACK ran")
                        .isNotEqualTo(expected);
            }
        }
    }

    @Test
    void aMissingLibraryIsNamed() {
        System.setProperty("pnmimo.lapack", "no-such-lapack.so");
        assertThat(Backends.whyUnavailable(Backend.LAPACK)).get().asString().contains("no-such-lapack.so");
        assertThatThrownBy(() -> Detector.siw(Capture.link(2, 2, 4, 1, 1))
                        .backend(Backend.LAPACK)
                        .build())
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageContaining("lapack back end cannot run");
    }

    @Test
    void aLibraryWithoutLapackeSaysWhatToInstall() {
        String other = Path.of(System.getProperty("java.home"), "lib", System.mapLibraryName("java"))
                .toString();
        System.setProperty("pnmimo.lapack", other);
        assertThat(Backends.whyUnavailable(Backend.LAPACK))
                .get()
                .asString()
                .contains("LAPACKE_dpotrf_work", "apt install");
    }
}

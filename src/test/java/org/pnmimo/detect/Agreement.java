package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

/** Vector against scalar, bit for bit, at this JVM's width. {@link VectorWidthsTest} runs it at the others. */
class VectorAgreementTest {
    private static final boolean QUICK = Boolean.getBoolean("pnmimo.test.quick");
    private static final int LANES = Backends.vectorBits() / Double.SIZE;
    private static final Link DENSE = Capture.link(4, 4, 64, 3, 2);
    private static final List<Link> LINKS = List.of(
            DENSE,
            Capture.link(1, 1, 1024, 1, 1),
            Capture.link(3, 6, 256, 2, 0),
            Capture.link(8, 17, 64, 1, 1),
            Capture.link(3, 2, 16, 0, 3),
            Link.of(3, 3, Constellation.psk(16), PhaseNoise.degrees(3, 3, Oscillators.COMMON)),
            Capture.link(2, 2, 32, 3, 3)
                    .withNoiseCovariance(NoiseCovariance.of(new double[] {1, 0, 0.3, 0.4, 0.3, -0.4, 2, 0})));

    @SuppressWarnings("JUnitMethodInvoked") // A JVM with other flags runs them without JUnit.
    public static void main(String[] args) {
        VectorAgreementTest test = new VectorAgreementTest();
        test.detectorsAgreeAroundTheSizeOfATile();
        test.detectorsAgreeOnALargeBatch();
        test.detectorsAgreeWhenTheBudgetRunsOut();
        test.floatsAgreeOverWholeTilesOfEveryLink();
        test.likelihoodsAgree();
        System.out.println("agreed at " + Backends.vectorBits());
    }

    @Test
    void detectorsAgreeAroundTheSizeOfATile() {
        for (Link link : LINKS) {
            for (int count : new int[] {1, LANES - 1, 2 * LANES + 1}) {
                Observations observations =
                        Capture.rayleigh(link, 28, count, count).observations();
                for (Detector.Builder builder : Variants.inBothPrecisions(link)) {
                    assertAgreement(builder, observations, count > LANES);
                }
            }
        }
    }

    @Test
    void detectorsAgreeOnALargeBatch() {
        Observations observations =
                Capture.rayleigh(DENSE, 32, QUICK ? 300 : 10_000, 1).observations();
        for (Detector.Builder builder : Variants.inBothPrecisions(DENSE)) {
            assertAgreement(builder, observations, false);
        }
    }

    @Test
    void floatsAgreeOverWholeTilesOfEveryLink() {
        for (Link link : LINKS) {
            Observations observations = Capture.rayleigh(link, 28, 70, 4).observations();
            for (Detector.Builder builder : Variants.single(link)) {
                assertAgreement(builder, observations, true);
            }
            for (String name : List.of("siw", "aml", "near-ml")) {
                assertAgreement(Detector.named(name, link).precision(Precision.SINGLE), observations, false);
            }
        }
    }

    @Test
    void detectorsAgreeWhenTheBudgetRunsOut() {
        Observations observations = Capture.rayleigh(DENSE, 25, 100, 2).observations();
        for (int budget : new int[] {1, 12, 60}) {
            for (Detector.Builder builder : Variants.all(DENSE)) {
                assertAgreement(builder.maxNodes(budget), observations, true);
            }
        }
    }

    @Test
    void likelihoodsAgree() {
        for (Link link : LINKS) {
            Capture capture = Capture.rayleigh(link, 25, LANES + 1, 3);
            for (Method method : Method.values()) {
                if (method != Method.EXACT || link.streams() == 1) {
                    Scores scalar = score(method, Backend.SCALAR, capture);
                    Scores vector = score(method, Backend.VECTOR, capture);
                    for (int v = 0; v < capture.count; v++) {
                        assertThat(new double[] {vector.score(v), vector.standardError(v)})
                                .isEqualTo(new double[] {scalar.score(v), scalar.standardError(v)});
                    }
                }
            }
        }
    }

    private static void assertAgreement(Detector.Builder builder, Observations observations, boolean soft) {
        Detector detector = builder.soft(soft).backend(Backend.VECTOR).build();
        assertThat(detector.backend()).isEqualTo(Backend.VECTOR);
        assertThat(LANES).isGreaterThan(1);
        Outcome vector = Outcome.of(detector, observations);
        Outcome scalar = Outcome.of(builder.backend(Backend.SCALAR), observations);
        assertThat(vector.symbols()).isEqualTo(scalar.symbols());
        assertThat(vector.statuses()).isEqualTo(scalar.statuses());
        // Arrays of doubles are equal when their bits are.
        assertThat(vector.scores()).isEqualTo(scalar.scores());
        if (soft) {
            assertThat(vector.llrs()).isEqualTo(scalar.llrs());
        }
    }

    private static Scores score(Method method, Backend backend, Capture capture) {
        Scores scores = Scores.allocate(capture.count);
        Likelihood.of(method, capture.link)
                .backend(backend)
                .draws(100)
                .build()
                .score(capture.observations(), capture.sentPoints(), scores);
        return scores;
    }
}

package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Status;
import org.pnmimo.testing.BruteForce;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

/** Links on which searches are long, and what becomes of them at the budget. */
class HardLinkTest {
    private static final List<String> SEARCHING = List.of("naive-ml", "selection", "siw", "aml", "near-ml");

    @Test
    void aSearchThatMeetsItsBudgetIsNoWorseThanLmmse() {
        List<Link> links = List.of(
                Capture.link(4, 2, 256, 2, 2),
                Capture.link(5, 5, 64, 4, 0),
                Link.of(3, 3, Constellation.psk(16), PhaseNoise.degrees(8, 8, Oscillators.COMMON)));
        for (Link link : links) {
            Capture capture = Capture.rayleigh(link, 25, 12, 1);
            Outcome lmmse = Outcome.of(scalar("lmmse", link), capture.observations());
            for (String name : SEARCHING) {
                Outcome cut = Outcome.of(scalar(name, link).maxNodes(3), capture.observations());
                assertThat(cut.statuses()).contains(Status.BUDGET);
                for (int v = 0; v < capture.count; v++) {
                    if (cut.statuses()[v] == Status.BUDGET) {
                        BruteForce judge = new BruteForce(capture, v);
                        assertThat(judge.approximate(cut.symbols(v)))
                                .as(name)
                                .isGreaterThanOrEqualTo(judge.approximate(lmmse.symbols(v)));
                    }
                }
            }
        }
    }

    @Test
    void withNoNodesAtAllTheGreedyPathStillHalvesTheErrorsOfLmmse() {
        Capture capture = Capture.rayleigh(Capture.link(4, 4, 256, 2, 2), 45, 300, 2);
        long linear = Outcome.of(scalar("lmmse", capture.link), capture.observations())
                .vectorErrors(capture.sent);
        long greedy = Outcome.of(scalar("aml", capture.link).maxNodes(1), capture.observations())
                .vectorErrors(capture.sent);
        assertThat(2 * greedy).isLessThan(linear);
    }

    /** One stream is unobserved, so each of its 4096 points is taken from a list of 4096. Few more are ever scored. */
    @Test
    void scanningALongListCountsTowardsTheBudget() {
        Capture capture = Capture.rayleigh(Capture.link(2, 1, 4096, 0, 0), 60, 1, 3);
        Detector.Builder builder = scalar("aml", capture.link);
        assertThat(Outcome.of(builder, capture.observations()).statuses()).containsOnly(Status.OK);
        assertThat(Outcome.of(builder.maxNodes(100_000), capture.observations()).statuses())
                .containsOnly(Status.BUDGET);
    }

    /** Beyond four streams the sphere search keeps partial sums from node to node, which the tree does not. */
    @Test
    void withoutPhaseNoiseTheSphereAndTheTreeAgreeOnManyStreams() {
        for (int streams : new int[] {5, 8, 11}) {
            Capture capture = Capture.rayleigh(Capture.link(streams, streams, 16, 0, 0), 9, 20, streams);
            Outcome sphere = Outcome.of(scalar("naive-ml", capture.link), capture.observations());
            assertThat(sphere.statuses()).containsOnly(Status.OK);
            assertThat(sphere.symbols())
                    .isEqualTo(Outcome.of(scalar("aml", capture.link), capture.observations())
                            .symbols());
        }
    }

    /** One lane always searches depth first. The smaller budgets make the sweep give up on some vectors, or on all. */
    @Test
    void packedNodesGiveTheLlrsOfTheDepthFirstSearchToTheBit() {
        List<Link> links = List.of(
                Capture.link(4, 4, 64, 4, 0),
                Link.of(3, 3, Constellation.qam(64), PhaseNoise.degrees(4, 4, Oscillators.COMMON)),
                Capture.link(3, 3, 32, 3, 3));
        for (Link link : links) {
            Capture capture = Capture.rayleigh(link, 20, 21, 4);
            for (String name : List.of("siw", "aml", "near-ml")) {
                for (long budget : new long[] {Detector.DEFAULT_MAX_NODES, 20_000, 300}) {
                    Detector.Builder builder = scalar(name, link).soft(true).maxNodes(budget);
                    Outcome depthFirst = Outcome.of(builder, capture.observations());
                    for (Backend backend :
                            TestedBackends.exact().stream().skip(1).toList()) {
                        Outcome packed = Outcome.of(builder.backend(backend), capture.observations());
                        assertThat(packed.llrs()).as(name).isEqualTo(depthFirst.llrs());
                        assertThat(packed.statuses()).as(name).isEqualTo(depthFirst.statuses());
                    }
                }
            }
        }
    }

    private static Detector.Builder scalar(String name, Link link) {
        return Detector.named(name, link).backend(Backend.SCALAR);
    }
}

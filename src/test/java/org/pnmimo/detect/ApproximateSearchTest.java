package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pnmimo.model.Link;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

class ApproximateSearchTest {
    @Test
    void kBestIsExactOnceItKeepsEveryPath() {
        Capture capture = Capture.rayleigh(Capture.link(2, 2, 16, 4, 4), 12, 500, 1);
        Detector.Builder exact = Detector.siw(capture.link);
        Detector.Builder wide = Detector.siw(capture.link).search(Search.K_BEST).survivors(64);
        assertThat(Outcome.of(wide, capture.observations()).symbols())
                .isEqualTo(Outcome.of(exact, capture.observations()).symbols());
    }

    @Test
    void cheapSearchesRecoverMostOfTheGapBetweenLmmseAndTheSphere() {
        Link link = Capture.link(6, 6, 64, 0, 0);
        Capture capture = Capture.rayleigh(link, 22, 3000, 2);
        long linear = errors(Detector.lmmse(link), capture);
        long exact = errors(Detector.naiveMl(link), capture);
        long greedy = errors(Detector.naiveMl(link).search(Search.K_BEST).survivors(1), capture);
        assertThat(errors(Detector.naiveMl(link).search(Search.K_BEST), capture))
                .isLessThan(exact + (linear - exact) / 20);
        assertThat(errors(Detector.naiveMl(link).search(Search.LLL), capture))
                .isLessThan(exact + (linear - exact) / 5)
                .isLessThan(greedy);
    }

    private static long errors(Detector.Builder builder, Capture capture) {
        return Outcome.of(builder, capture.observations()).vectorErrors(capture.sent);
    }
}

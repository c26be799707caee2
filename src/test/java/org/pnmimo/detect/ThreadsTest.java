package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

class ThreadsTest {
    private static final Link LINK = Capture.link(2, 3, 16, 3, 2);

    @Test
    void anyNumberOfThreadsGivesTheSameBits() {
        SplittableRandom random = new SplittableRandom(1);
        for (Detector.Builder builder : Variants.inBothPrecisions(LINK)) {
            Detector alone = builder.soft(true).build();
            Detector shared = builder.threads(random.nextInt(2, 6)).build();
            for (int run : new int[] {1, 3, 100}) {
                int channels = random.nextInt(65, 1500) / run + 1;
                Capture capture =
                        new Capture(LINK, 14, Capture.rayleighChannels(LINK, channels, run), channels * run, run);
                capture.received[random.nextInt(capture.received.length)] = Double.NaN;
                Outcome expected = Outcome.of(alone, capture.observations());
                Outcome found = Outcome.of(shared, capture.observations());
                assertThat(found.statuses()).isEqualTo(expected.statuses());
                assertThat(found.symbols()).isEqualTo(expected.symbols());
                assertThat(found.scores()).isEqualTo(expected.scores());
                assertThat(found.llrs()).isEqualTo(expected.llrs());
            }
        }
    }

    /** Batches of changing sizes follow one another at once, so a helper often wakes in the wrong one. */
    @Test
    void everyBatchIsWholeWhenTheCallReturns() {
        Observations batch = Capture.rayleigh(LINK, 14, 400, 2).observations();
        Detector.Builder builder = Detector.zf(LINK).precision(Precision.SINGLE);
        int[] expected = Outcome.of(builder, batch).symbols();
        Detector shared = builder.threads(4).build();
        for (int call = 0; call < 2000; call++) {
            int count = 1 + call * 37 % 400;
            int[] symbols = new int[count * LINK.streams()];
            shared.detect(batch.count(count), Decisions.into(LINK, count).symbols(symbols));
            assertThat(symbols).isEqualTo(Arrays.copyOf(expected, symbols.length));
        }
    }

    @Test
    void helpersAreDaemonsThatEndWhenIdleAndComeBack() throws InterruptedException {
        Observations batch = Capture.rayleigh(LINK, 14, 1000, 3).observations();
        Detector shared = Detector.siw(LINK).threads(3).build();
        Set<Thread> others = helpers();
        int[] first = Outcome.of(shared, batch).symbols();
        Set<Thread> started = helpers();
        started.removeAll(others);
        assertThat(started).hasSize(2).allMatch(Thread::isDaemon);
        for (Thread helper : started) {
            assertThat(helper.join(Duration.ofMinutes(1))).isTrue();
        }
        others = helpers();
        assertThat(Outcome.of(shared, batch).symbols()).isEqualTo(first);
        Set<Thread> again = helpers();
        again.removeAll(others);
        assertThat(again).hasSize(2);
    }

    @Test
    void memoryThatIsConfinedToOneThreadIsRefusedAndSharedMemoryIsNot() {
        Capture capture = Capture.rayleigh(LINK, 14, 500, 4);
        Detector shared = Detector.lmmse(LINK).threads(2).build();
        ValueLayout.OfDouble number = ValueLayout.JAVA_DOUBLE;
        try (Arena confined = Arena.ofConfined();
                Arena open = Arena.ofShared()) {
            MemorySegment h = open.allocateFrom(number, capture.channels);
            Observations good = Observations.of(LINK, h, open.allocateFrom(number, capture.received), number)
                    .snrDb(14);
            Observations bad = Observations.of(LINK, h, confined.allocateFrom(number, capture.received), number)
                    .snrDb(14);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Outcome.of(shared, bad))
                    .withMessageContainingAll("memory of y is confined", "Arena.ofShared()");
            assertThatIllegalArgumentException()
                    .isThrownBy(
                            () -> shared.detect(good, Decisions.into(LINK, 500).scores(confined.allocate(number, 500))))
                    .withMessageContaining("memory of the scores is confined");
            assertThat(Outcome.of(shared, good).scores())
                    .isEqualTo(Outcome.of(Detector.lmmse(LINK), bad).scores());
        }
    }

    @Test
    void theNumberOfThreadsIsChecked() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Detector.zf(LINK).threads(0))
                .withMessage("the threads must be 1 to 1024, found 0");
    }

    private static Set<Thread> helpers() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("pnmimo helper"))
                .collect(Collectors.toCollection(HashSet::new));
    }
}

package org.pnmimo.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.pnmimo.check.ZeroForcing;

class TrackingChartTest {
    @Test
    void removingThePhasesGivesBackTheSentSymbols() {
        // H = [1 1; 0 j], x = (1, 2j), the second stream and the second antenna a quarter turn each.
        double[] channel = {1, 0, 1, 0, 0, 0, 0, 1};
        double[] phases = {0, Math.PI / 2, 0, Math.PI / 2};
        assertThat(ZeroForcing.equalise(ZeroForcing.turned(channel, 2, phases, 1), new double[] {-1, 0, 2, 0}))
                .containsExactly(new double[] {1, 0, 0, 2}, within(1e-6));
    }

    @Test
    void aLongStreamIsThinnedEvenlyAndItsLostStepsAreNoted(@TempDir Path folder) throws IOException {
        TrackingChart chart = new TrackingChart(1, 1);
        for (int step = 0; step < 10_000; step++) {
            double[] phases = {1e-3 * step, 0};
            double[] y = {step == 0 ? Double.NaN : Math.cos(phases[0]), Math.sin(phases[0])};
            chart.addVector(new double[] {1, 0}, y, phases);
            chart.addStep(phases, step >= 100 && step < 200);
        }
        Picture picture = chart.draw();
        assertThat(((XYChart) picture.panels().getFirst())
                        .getSeriesMap()
                        .get("phases removed")
                        .getXData())
                .hasSizeBetween(1000, 2000)
                .containsOnly(new double[] {1}, within(1e-6));
        double[] steps = ((XYChart) picture.panels().getLast())
                .getSeriesMap()
                .get("tx 0")
                .getXData();
        assertThat(steps).hasSize(625).startsWith(0, 16, 32).endsWith(9984);
        assertThat(picture.notes()).anyMatch(note -> note.contains("lost in 100 of 10000"));
        ChartFile.of(folder.resolve("track.png")).write(picture);
        assertThat(folder.resolve("track.png")).isNotEmptyFile();
    }
}

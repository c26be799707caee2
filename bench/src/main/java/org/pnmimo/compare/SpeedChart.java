package org.pnmimo.compare;

import java.awt.Color;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.pnmimo.plot.Graph;
import org.pnmimo.plot.Picture;
import org.pnmimo.sim.Workload;

/** How many times faster our siw is than each peer, by workload. */
final class SpeedChart {
    /** The colours differ in lightness too. */
    private record Rival(String label, String detector, String peer, int colour) {}

    private static final List<Rival> RIVALS = List.of(
            new Rival("IT++ sphere decoder", "naive-ml", Peers.ITPP, 0x004C78),
            new Rival("Eigen siw", "siw", Peers.EIGEN, 0xE69F00),
            new Rival("Eigen naive-ml", "naive-ml", Peers.EIGEN, 0xBFE1F6));

    private SpeedChart() {}

    /** Empty unless some workload has run against every peer. */
    static Optional<Picture> of(Results results) {
        List<Workload> measured = Stream.of(Workload.values())
                .filter(workload -> RIVALS.stream()
                        .allMatch(rival -> speedUp(results, workload, rival).isPresent()))
                .toList();
        if (measured.isEmpty()) {
            return Optional.empty();
        }
        CategoryChart chart = new CategoryChart(900, 440);
        chart.setTitle("siw in Java against detectors in C++, on one thread");
        chart.setYAxisTitle("times faster");
        Graph.applyStyle(chart.getStyler());
        chart.getStyler().setLegendPosition(LegendPosition.OutsideS).setLegendLayout(LegendLayout.Horizontal);
        chart.getStyler().setLabelsVisible(true).setLabelsPosition(0.5).setDecimalPattern("0.#");
        chart.getStyler().setLabelsFont(chart.getStyler().getLegendFont()).setPlotGridVerticalLinesVisible(false);
        for (Rival rival : RIVALS) {
            List<Double> speedUps = measured.stream()
                    .map(workload -> speedUp(results, workload, rival).orElseThrow())
                    .toList();
            chart.addSeries(
                            rival.label,
                            measured.stream().map(Workload::toString).toList(),
                            speedUps)
                    .setFillColor(new Color(rival.colour));
        }
        List<String> machines = results.rows().stream()
                .filter(row -> row.section() == Section.PEERS)
                .map(Results.Row::machine)
                .distinct()
                .toList();
        return Optional.of(new Picture(List.of(chart), machines));
    }

    private static Optional<Double> speedUp(Results results, Workload workload, Rival rival) {
        return Targets.speedUp(results, workload, "siw", rival.detector, rival.peer)
                .map(ratio -> Math.round(10 * ratio.median()) / 10.0);
    }
}

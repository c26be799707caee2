package org.pnmimo.plot.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.pnmimo.io.results.TableFormat;
import org.pnmimo.likelihood.Method;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

class FiguresTest {
    @Test
    void withoutPhaseNoiseALevelSetIsACircle() {
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());
        List<Point> contour = new Contours(link, 30, Method.EXACT, Backend.SCALAR).around(new Point(0.6, -0.8), -10);

        assertThat(contour)
                .hasSize(Contours.RAYS)
                .allSatisfy(y -> assertThat(Math.hypot(y.re() - 0.6, y.im() + 0.8))
                        .isCloseTo(Math.sqrt(10 / 1000.0), within(1e-6)));
    }

    @Test
    void cornersOf64QamStayBelowThePapersLevel() throws IOException {
        // Their peak is −½ ln(1 + 2γ(σt² + σr²)|x|²) = −1.64.
        List<String> drawn = rows("level-sets", 1).stream()
                .filter(row -> row.get("qam").equals("64"))
                .map(row -> row.get("symbol"))
                .distinct()
                .toList();

        assertThat(drawn).hasSize(60).doesNotContain("15", "31", "47", "63");
    }

    @Test
    void inTheScalarExampleSiwCorrectsTheNearestPoint() throws IOException {
        List<CSVRecord> rows = rows("scalar-example", 1);

        assertThat(place(rows, "siw")).isEqualTo(place(rows, "sent x")).isNotEqualTo(place(rows, "naive-ml"));
    }

    @Test
    void wienerMagnitudeFollowsTheClosedFormAtSmallPhases() throws IOException {
        assertThat(rows("wiener", 10_000).subList(0, 6)).allSatisfy(row -> {
            double s = Double.parseDouble(row.get("s_rad2"));
            double expectedDb = 10 * Math.log10(s * s / 180);
            assertThat(Double.parseDouble(row.get("magnitude_variance_db"))).isCloseTo(expectedDb, within(0.5));
            assertThat(Double.parseDouble(row.get("approximation_db"))).isCloseTo(expectedDb, within(0.5));
        });
    }

    @Test
    void everyErrorRateFigureHasNearMl() throws IOException {
        List<String> names = List.copyOf(Figures.named(List.of("siso", "los", "uplink", "uniform", "iterations"))
                .keySet());

        assertThat(names).hasSize(13);
        for (String name : names) {
            assertThat(rows(name, 20)).extracting(row -> row.get("detector")).contains("siw", "near-ml");
        }
    }

    private static List<String> place(List<CSVRecord> rows, String part) {
        return rows.stream()
                .filter(row -> row.get("part").equals(part))
                .findFirst()
                .orElseThrow()
                .toList()
                .subList(1, 3);
    }

    private static List<CSVRecord> rows(String name, long trials) throws IOException {
        Figure figure = Objects.requireNonNull(Figures.named(List.of(name)).get(name));
        Figure.Drawing drawing = figure.draw(new Figure.Options(trials, 1, Backend.SCALAR, 1));
        String csv = TableFormat.CSV.render(drawing.table(), Map.of());
        try (CSVParser parser =
                CSVParser.parse(csv, CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.getRecords();
        }
    }
}

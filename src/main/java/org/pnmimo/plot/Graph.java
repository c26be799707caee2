package org.pnmimo.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;

/** One pair of axes with its lines, in the project's style. */
public final class Graph {
    static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);

    private final XYChart chart;

    public Graph(String title, String xTitle, String yTitle, int widthPixels, int heightPixels) {
        chart = new XYChart(widthPixels, heightPixels);
        chart.setTitle(title);
        chart.setXAxisTitle(xTitle);
        chart.setYAxisTitle(yTitle);
        applyStyle(chart.getStyler());
    }

    /** Gives any chart the project's fonts and colours. */
    public static void applyStyle(AxesChartStyler style) {
        style.setLocale(Locale.ROOT);
        style.setChartBackgroundColor(Color.WHITE);
        style.setChartTitleFont(FONT.deriveFont(Font.BOLD));
        style.setAxisTitleFont(FONT);
        style.setAxisTickLabelsFont(FONT);
        style.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
        style.setLegendFont(FONT);
        style.setLegendBorderColor(Color.WHITE);
        style.setLegendSeriesLineLength(44);
        style.setMarkerSize(9);
        style.setPlotGridLinesColor(new Color(0xE4E4E4));
        style.setPlotGridLinesStroke(new BasicStroke(1));
    }

    public Graph xRange(double from, double to) {
        chart.getStyler().setXAxisMin(from).setXAxisMax(to);
        return this;
    }

    public Graph yRange(double from, double to) {
        chart.getStyler().setYAxisMin(from).setYAxisMax(to);
        return this;
    }

    /** A logarithmic axis over the whole decades around two positive values. */
    public Graph logYRange(double lowest, double highest) {
        double top = Math.ceil(Math.log10(highest));
        double bottom = Math.min(Math.floor(Math.log10(lowest)), top - 1);
        chart.getStyler().setYAxisLogarithmic(true).setYAxisLogarithmicDecadeOnly(true);
        return yRange(Math.pow(10, bottom), Math.pow(10, top));
    }

    /** The same for the other axis. */
    public Graph logXRange(double lowest, double highest) {
        chart.getStyler().setXAxisLogarithmic(true).setXAxisLogarithmicDecadeOnly(true);
        return xRange(Math.pow(10, Math.floor(Math.log10(lowest))), Math.pow(10, Math.ceil(Math.log10(highest))));
    }

    public Graph withoutLegend() {
        chart.getStyler().setLegendVisible(false);
        return this;
    }

    public Graph markerPixels(int size) {
        chart.getStyler().setMarkerSize(size);
        return this;
    }

    public Graph legendBelow() {
        chart.getStyler().setLegendPosition(LegendPosition.OutsideS).setLegendLayout(LegendLayout.Horizontal);
        return this;
    }

    /** Draws a line that the legend names. */
    public Graph draw(String name, Pen pen, PenPath trace) {
        add(name, pen, trace);
        return this;
    }

    /** Draws a line that the legend leaves out. */
    public Graph draw(Pen pen, PenPath trace) {
        add("unnamed " + chart.getSeriesMap().size(), pen, trace).setShowInLegend(false);
        return this;
    }

    XYChart chart() {
        return chart;
    }

    private XYSeries add(String name, Pen pen, PenPath trace) {
        XYSeries series = chart.addSeries(name, trace.xs(), trace.ys());
        series.setLineColor(pen.colour()).setLineStyle(pen.stroke());
        series.setMarker(pen.marker()).setMarkerColor(pen.colour());
        return series;
    }
}

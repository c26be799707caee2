package org.pnmimo.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.util.List;
import org.knowm.xchart.internal.chartpart.Chart;

/** Charts side by side, over some lines of notes. */
public record Picture(List<Chart<?, ?>> panels, List<String> notes) {
    private static final int NOTE_PIXELS = 18;
    private static final int MARGIN_PIXELS = 12;

    public static Picture of(List<Graph> graphs, String... notes) {
        return new Picture(graphs.stream().<Chart<?, ?>>map(Graph::chart).toList(), List.of(notes));
    }

    int width() {
        return panels.stream().mapToInt(Chart::getWidth).sum();
    }

    int height() {
        return panelHeight() + notes.size() * NOTE_PIXELS + MARGIN_PIXELS;
    }

    void paint(Graphics2D canvas) {
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, width(), height());
        int left = 0;
        for (Chart<?, ?> panel : panels) {
            canvas.translate(left, 0);
            panel.paint(canvas, panel.getWidth(), panel.getHeight());
            canvas.translate(-left, 0);
            left += panel.getWidth();
        }
        canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        canvas.setColor(Color.DARK_GRAY);
        canvas.setFont(Graph.FONT.deriveFont(12f));
        for (int line = 0; line < notes.size(); line++) {
            canvas.drawString(notes.get(line), MARGIN_PIXELS, panelHeight() + (line + 1) * NOTE_PIXELS);
        }
    }

    private int panelHeight() {
        return panels.stream().mapToInt(Chart::getHeight).max().orElse(0);
    }
}

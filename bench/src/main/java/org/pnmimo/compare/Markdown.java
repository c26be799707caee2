package org.pnmimo.compare;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.pnmimo.bench.Spread;

/** A report as it grows. */
final class Markdown {
    static final String ABSENT = "–";

    private final StringBuilder text = new StringBuilder();

    /** Three significant digits, without an exponent. */
    static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    static String median(Optional<Spread> value) {
        return value.map(spread -> number(spread.median())).orElse(ABSENT);
    }

    static String range(Spread value) {
        return number(value.low()) + " to " + number(value.high());
    }

    void paragraph(String paragraph) {
        text.append(paragraph).append("\n\n");
    }

    /** Leaves out the rows with nothing after their label, and the whole table if that is all of them. */
    void table(String title, List<String> header, List<List<String>> rows) {
        List<List<String>> lines = new ArrayList<>(List.of(header, Collections.nCopies(header.size(), "---")));
        rows.stream()
                .filter(row -> !row.stream().skip(1).allMatch(ABSENT::equals))
                .forEach(lines::add);
        if (lines.size() > 2) {
            paragraph("### " + title);
            lines.forEach(
                    line -> text.append("| ").append(String.join(" | ", line)).append(" |\n"));
            text.append('\n');
        }
    }

    @Override
    public String toString() {
        return text.toString();
    }
}

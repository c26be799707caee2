package org.pnmimo.cli;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** The value of {@code --snr}: numbers and {@code from:step:to} ranges, separated by commas. */
final class SnrList {
    private static final int MAX_VALUES = 1000;
    private static final int MAX_SCALE = 30;

    private SnrList() {}

    /** Steps are decimal, so that 0:0.1:1 holds 0.3 itself and ends at 1. */
    static double[] parse(String text) {
        List<BigDecimal> values = new ArrayList<>();
        for (String item : text.split(",", -1)) {
            String[] parts = item.split(":", -1);
            if (parts.length != 1 && parts.length != 3) {
                throw malformed(text);
            }
            BigDecimal from = number(parts[0], text);
            BigDecimal step = parts.length == 1 ? BigDecimal.ONE : number(parts[1], text);
            BigDecimal to = number(parts[parts.length - 1], text);
            if (step.signum() == 0 || from.compareTo(to) == step.signum()) {
                throw new IllegalArgumentException("--snr " + item + " never gets there: a range is from:step:to");
            }
            for (BigDecimal value = from; value.compareTo(to) != step.signum(); value = value.add(step)) {
                if (values.size() == MAX_VALUES) {
                    throw new IllegalArgumentException("--snr takes at most " + MAX_VALUES + " values");
                }
                values.add(value);
            }
        }
        return values.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    }

    private static BigDecimal number(String part, String text) {
        try {
            BigDecimal number = new BigDecimal(part.strip());
            if (number.scale() > MAX_SCALE || number.scale() < -MAX_SCALE) {
                throw malformed(text);
            }
            return number;
        } catch (NumberFormatException _) {
            throw malformed(text);
        }
    }

    private static IllegalArgumentException malformed(String text) {
        return new IllegalArgumentException(
                "--snr takes decibels, as in 30, or 25,30,40, or 25:5:40 (from:step:to), found '" + text + "'");
    }
}

package org.pnmimo.cli.shared;

import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A flag's list of whole numbers with commas between them. A list of picocli's would add up over repeated flags. */
record WholeNumbers(List<Integer> values) {
    static final class Converter implements ITypeConverter<WholeNumbers> {
        @Override
        public WholeNumbers convert(String text) {
            try {
                return new WholeNumbers(Arrays.stream(text.split(",", -1))
                        .map(part -> Integer.valueOf(part.strip()))
                        .toList());
            } catch (NumberFormatException _) {
                throw new TypeConversionException(
                        "expected a whole number, or several with commas between them, found '" + text + "'");
            }
        }
    }

    /** The numbers, if there is one for each of {@code count} things. */
    int[] oneForEach(int count, String things, String flag) {
        if (values.size() != count) {
            throw new IllegalArgumentException("%s must have a number for each of the %d %s, found %d"
                    .formatted(flag, count, things, values.size()));
        }
        return values.stream().mapToInt(Integer::intValue).toArray();
    }
}
